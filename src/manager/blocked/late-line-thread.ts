// The script of the thread that writes plain lines which the main thread is too blocked to write.
import { builtins } from '../../support/builtins.js';
import { writeFully } from '../../terminal/descriptors.js';
import { type LineOrder, PENDING, WRITING, WRITTEN } from './line-order.js';

builtins.threads().parentPort?.on('message', ({ descriptor, text, delayMs, state }: LineOrder) => {
  setTimeout(() => {
    if (Atomics.compareExchange(state, 0, PENDING, WRITING) !== PENDING) return;
    writeFully(descriptor, text);
    Atomics.store(state, 0, WRITTEN);
    Atomics.notify(state, 0);
  }, delayMs);
});
