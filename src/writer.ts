export { type Styled, styled, type TextStyle } from './writer/styled.js';
export { escapeText, Writer, type WriterOptions } from './writer/writer.js';
