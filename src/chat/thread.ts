// The script of the thread that talks to the service.
import { builtins } from '../support/builtins.js';
import { Editor } from './editor.js';
import type { FromThread, ThreadData, ToThread } from './protocol.js';

const threads = builtins.threads();
const { destination, port, finished } = threads.workerData as ThreadData;
const tell = (message: FromThread): void => port.postMessage(message);
const editor = new Editor(destination, (cause) => tell({ kind: 'problem', cause }));

port.on('message', (first: ToThread) => {
  // Several may have come while the thread started, and only the newest content is worth a request.
  const messages = [first];
  for (let next = threads.receiveMessageOnPort(port); next; next = threads.receiveMessageOnPort(port)) {
    messages.push(next.message);
  }
  const show = messages.findLast((message) => message.kind === 'show');
  const finish = messages.findLast((message) => message.kind === 'finish');
  if (show) editor.show(show.content);
  if (!finish) return;
  editor.finish(finish.withinMs, () => {
    Atomics.store(finished, 0, finish.ticket);
    Atomics.notify(finished, 0);
    tell({ kind: 'finished' });
  });
});

// In a thread, this ends the thread alone.
port.on('close', () => editor.leave(() => process.exit()));
