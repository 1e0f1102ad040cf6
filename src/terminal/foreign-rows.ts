import type { OutputStream } from '../support/safe-write.js';
import { clearAhead, clearBelow, MAX_HEIGHT } from './frames.js';
import { readSize } from './size.js';
import { ProgramOutput } from './watch/program-output.js';
import { startsWithText } from './watch/splitter.js';

/**
 * Another program draws inline rows right below the cursor, and cannot see our writes. So each of those takes the rows
 * away first, and its next frame brings them back. Returns what undoes it.
 */
export function clearForeignRows(stream: OutputStream, device: number): () => void {
  const output = new ProgramOutput(stream, device);
  const before = (text: string, canWrite: boolean): void => {
    const { columns, lines } = readSize(stream);
    output.tracker.cursor.resize(columns);
    const program = output.tracker.state(lines);
    const ahead = startsWithText(text) ? clearAhead(program) : '';
    if (canWrite) output.write(clearBelow(MAX_HEIGHT, program) + ahead + program.resumeWrap);
  };
  output.start({ before, after() {} });
  return () => output.stop();
}
