// The program that the scenes run. It is also its own worker and child, so that it can be bundled into one file.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { resolve } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { Manager, range } from 'footlights';
import { showInChat } from 'footlights/chat';
import { connect, connectCounter } from 'footlights/worker';

const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
const short = () => new Manager({ defaults: { format: '{desc} {n}/{total}' } });

const scenes = {
  async nested() {
    for (const outer of range(3, { desc: 'outer' })) {
      for (const _ of range(20, { desc: '漢字 ' })) await sleep(10);
      console.log(`log ${outer}`);
    }
  },
  hot() {
    let slow = 0;
    const counter = new Manager().counter({ format: 'slow {slow}', fields: { slow: () => slow } });
    for (let step = 0; step < 5e7; step++) counter.update();
    while (slow < 15) {
      block(100);
      slow++;
      counter.update();
    }
  },
  blocked() {
    const counter = new Manager().counter({ desc: '漢字', format: '{spinner} {desc} {elapsed}', leave: false });
    block(3000);
    counter.close();
  },
  thread() {
    const manager = short();
    const shared = manager.counter(5, 'shared').share();
    const port = manager.createPort();
    new Worker(resolve(process.argv[1]), { workerData: { port, shared }, transferList: [port] });
  },
  worker() {
    const progress = connect(workerData.port);
    progress.counter(1000, 'worker').update(777);
    connectCounter(workerData.shared).update(5);
    progress.log('from the worker');
    block(700);
  },
  fork: () => short().attach(fork(process.argv[1], ['child'])),
  child() {
    const progress = connect();
    progress.log('from the child');
    for (const _ of progress.track([1, 2, 3], { desc: 'child' }));
  },
  async chat() {
    let said;
    const server = createServer(async (request, response) => {
      said = (await json(request)).blocks[0].elements[0].elements[0].text;
      response.setHeader('connection', 'close').end(JSON.stringify({ ok: true, channel: 'C1', ts: '1' }));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const baseUrl = `http://127.0.0.1:${server.address().port}`;
    const manager = new Manager({ mode: 'off' });
    const message = showInChat(manager, { service: 'slack', token: 'token', channel: 'C1', baseUrl });
    manager.counter({ desc: '漢字', total: 3, initial: 3 }).close();
    await message.stop();
    server.close();
    console.log(said);
  },
  async resize() {
    const counter = new Manager().counter({ format: '{ncols} wide' });
    for (const end = Date.now() + 1500; Date.now() < end; await sleep(20)) counter.update();
  },
  async interrupt() {
    const status = new Manager({ handleSignals: true }).status('starting');
    while (process.listenerCount('SIGINT') === 0) await sleep(10);
    status.text = 'armed';
    await sleep(60_000);
  },
  async busy() {
    const counter = new Manager().counter({ format: 'busy {n}' });
    await sleep(300);
    for (;;) counter.update();
  },
  async kill() {
    short().counter(2, 'killed');
    await sleep(300);
    process.kill(process.pid, 'SIGKILL');
  },
};

scenes[isMainThread ? process.argv[2] : 'worker']();
