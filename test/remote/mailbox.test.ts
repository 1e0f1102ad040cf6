import { expect, onTestFinished, test, vi } from 'vitest';
import { Mailbox } from '../../src/remote/mailbox.js';

// Another thread can run between any two steps of a read or a write. These tests put it at the worst ones.
function bothEnds() {
  const writer = Mailbox.withRoomFor('');
  onTestFinished(() => vi.restoreAllMocks());
  return { writer, reader: new Mailbox(writer.buffer) };
}

test('a read in the middle of a write gives nothing, and the next gives the whole text', () => {
  const { writer, reader } = bothEnds();
  writer.write('old');
  const { store } = Atomics;
  const reads = [];
  vi.spyOn(Atomics, 'store').mockImplementationOnce((...args) => {
    reads.push(reader.read());
    return store(...args);
  });
  writer.write('a longer text');
  expect([...reads, reader.read(), reader.read()]).toEqual([undefined, 'a longer text', undefined]);
});

test('a write in the middle of a read makes the reader start again', () => {
  const { writer, reader } = bothEnds();
  writer.write('old');
  const { load } = Atomics;
  vi.spyOn(Atomics, 'load')
    .mockImplementationOnce(load)
    .mockImplementationOnce((...args) => {
      const oldLength = load(...args);
      writer.write('a longer text');
      return oldLength;
    });
  expect(reader.read()).toBe('a longer text');
});
