import { Writer as WriterClass } from './writer/writer.js';

export { type Styled, styled, type TextStyle } from './writer/styled.js';
export { escapeText, type Writer as FullWriter, type WriterOptions } from './writer/writer.js';

type LaterMember = 'write' | 'block';

/** A writer or a stand-in for one, which needs no `write` or `block`. `new Writer()` gives a `FullWriter`. */
export interface Writer extends Omit<WriterClass, LaterMember>, Partial<Pick<WriterClass, LaterMember>> {}

/** Writes lines, for the text above the bars. */
export const Writer: typeof WriterClass = WriterClass;
