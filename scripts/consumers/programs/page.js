// Counts in every way that a page can, and then shows what a subscriber heard.
import { formatLine, getManager, range, step, trackAll, trackMap, trackResponse, trackWebStream } from 'footlights';
import { mount } from 'footlights/html';

mount(document.body, getManager());

const lastSeen = new Map();
getManager().subscribe((counters) => {
  for (const { desc, count, state, parentId } of counters)
    lastSeen.set(desc, `${parentId === null ? '' : '  '}${desc} ${count} ${state}`);
});

await step('日本語', async () => {
  for (const _ of range(3_000_000, { desc: 'loop' }));
});
await trackAll([Promise.resolve(), new Promise((resolve) => setTimeout(resolve, 10))], { desc: 'promises' });
await trackMap([1, 2, 3], async (item) => item, { desc: 'map', concurrency: 2 });
await trackResponse(new Response('12345'), { desc: 'response' }).text();
const text = new Blob(['漢字']).stream().pipeThrough(new TextDecoderStream());
await trackWebStream(text, { desc: 'text' }).pipeTo(new WritableStream());
getManager().log('logged');

// Nothing stops the manager: its timer alone has to bring the last figures.
while ([...lastSeen.values()].some((line) => line.endsWith('running')) || !lastSeen.has('text')) {
  await new Promise((resolve) => setTimeout(resolve, 10));
}
const lines = [...lastSeen.values(), formatLine({ desc: '日本語', format: '[{desc:8}]' }), typeof SharedArrayBuffer];
document.body.append(Object.assign(document.createElement('pre'), { textContent: lines.join('\n') }));
