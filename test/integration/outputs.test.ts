import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { showInChat } from '../../src/chat.js';
import { mockService } from '../chat/mock-services.js';
import { inFile, testManager, withSteps } from '../support/fakes.js';
import { jobs, rowsIn, runJob } from '../support/jobs.js';
import { open } from './browser.js';

/** Runs in the page: the rows as a list of lines, from what a person sees of each. */
function readRows(updates) {
  const view = mount(main);
  for (const counters of updates) view.update(counters);
  const lines = [...main.querySelectorAll('[role=listitem]')].map((row) => {
    const textOf = (...names) => names.map((name) => row.querySelector(`.footlights-${name}`).textContent).join(' ');
    const rest = textOf('percentage', 'counts', 'rate', 'time', 'note');
    return `${'  '.repeat(row.ariaLevel - 1)}${textOf('mark', 'label')}  ${rest.replaceAll('\n', ' ')}`;
  });
  view.unmount();
  return lines;
}

/** Runs in the page: the same for the table of a notebook's cell. */
function readTable(html) {
  const rows = new DOMParser().parseFromString(html.replace(/<div style/g, ' $&'), 'text/html').querySelectorAll('tr');
  return [...rows].map(({ cells: [head, ...cells] }) => {
    const depth = Math.round(Number.parseFloat(head.style.paddingLeft) / 1.2);
    return `${'  '.repeat(depth)}${head.textContent}  ${cells.map((cell) => cell.textContent.replaceAll('\n', ' ')).join(' ')}`;
  });
}

async function inNotebook(job) {
  const outputs = [];
  vi.stubGlobal('Deno', { jupyter: { broadcast: (_type, { data }) => outputs.push(data) } });
  const made = testManager({});
  vi.unstubAllGlobals();
  await runJob(job, made);
  return outputs.at(-1);
}

test('a terminal, a log, a page, a chat message and a notebook have the same rows, outcomes and figures', async () => {
  const [page, blank] = [await open(), await open({}, 'about:blank')];
  const marks = new Set();
  const agree = async (job) => {
    const terminal = withSteps({ columns: 200, rows: 80 });
    const updates = [];
    const { flush } = terminal.manager.subscribe((counters) => updates.push(JSON.parse(JSON.stringify(counters))));
    const mock = await mockService('telegram');
    const chat = showInChat(terminal.manager, { ...mock.options, intervalMs: 1000 });
    await runJob(job, terminal);
    flush();
    await chat.stop();
    const log = inFile();
    await runJob(job, log);
    const notebook = await inNotebook(job);

    const expected = rowsIn(terminal.screen.lines);
    const others = {
      log: log.file.lines,
      page: await page.evaluate(readRows, updates),
      chat: mock.message.split('\n'),
      notebook: await blank.evaluate(readTable, notebook['text/html']),
      'notebook as text': notebook['text/plain'].split('\n'),
    };
    for (const [name, lines] of Object.entries(others)) expect(rowsIn(lines), name).toEqual(expected);
    for (const text of Object.values(expected)) marks.add(text[0]);
  };
  await fc.assert(fc.asyncProperty(jobs, agree), { seed: 26, numRuns: 25, endOnFailure: true });
  expect([...marks].sort()).toEqual([...'✓✗!■↓'].sort());
});
