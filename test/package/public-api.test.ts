import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COUNTER_RULES, STATUS_RULES, TRACK_RULES } from '../../src/api/options.js';
import { FLAGS } from '../../src/cli/flags.js';
import { VALUE_FIELDS } from '../../src/format/compile/built-in-values.js';
import { WIDGET_FIELDS } from '../../src/format/compile/widget-to-part.js';
import { SPINNERS } from '../../src/format/widgets/spinner.js';
import { Manager, presets, widgets } from '../../src/index.js';
import { MANAGER_RULES } from '../../src/manager/options.js';
import { REPORT_RULES } from '../../src/report/rules.js';
import { MAP_RULES } from '../../src/track/map.js';
import { STREAM_RULES } from '../../src/track/streams.js';
import { Writer } from '../../src/writer.js';
import { ROOT } from '../support/programs.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const beyondCounter = (rules) => Object.keys(rules).filter((name) => !(name in COUNTER_RULES));

function exportsOf(entry) {
  const source = read(`src/${entry}.ts`);
  const lists = source.match(/(?<=^export (type )?\{)[^}]*/gm);
  const declared = new Set(source.match(/(?<=^export \w+ )\w+/gm));
  return [...lists.flatMap((list) => list.match(/\w+(?=\s*(,|$))/g)), ...declared];
}

function membersOf(object) {
  const prototype = Object.getPrototypeOf(object);
  if (prototype === Object.prototype) return [];
  // A name that can only be assigned is there to warn that assigning it does nothing.
  const names = Object.entries(Object.getOwnPropertyDescriptors(prototype))
    .filter(([name, { get, set }]) => name !== 'constructor' && (get || !set))
    .map(([name]) => name);
  return [...names, ...membersOf(prototype)];
}

function publicNames() {
  const manager = new Manager({ mode: 'off' });
  const names = {
    footlights: exportsOf('index'),
    'footlights/worker': exportsOf('worker'),
    'footlights/writer': exportsOf('writer'),
    'footlights/html': exportsOf('html'),
    'footlights/server': exportsOf('server'),
    'footlights/chat': exportsOf('chat'),
    Manager: membersOf(manager),
    Counter: membersOf(manager.counter()),
    Status: membersOf(manager.status('')),
    Writer: membersOf(new Writer()),
    Snapshot: Object.keys(manager.counter().snapshot()),
    'manager options': Object.keys(MANAGER_RULES),
    'counter options': Object.keys(COUNTER_RULES),
    'status options': Object.keys(STATUS_RULES),
    'report options': Object.keys(REPORT_RULES),
    'track options': beyondCounter(TRACK_RULES),
    'trackMap options': beyondCounter(MAP_RULES),
    'stream options': beyondCounter(STREAM_RULES),
    fields: Object.keys({ ...VALUE_FIELDS, ...WIDGET_FIELDS }),
    spinners: Object.keys(SPINNERS),
    presets: Object.keys(presets),
    widgets: Object.keys(widgets),
    environment: read('src/manager/options.ts').match(/FOOTLIGHTS_\w+/g),
    flags: Object.keys(FLAGS).map((name) => `--${name}`),
  };
  manager.stop();
  return names;
}

test('the public API is the listed one', async () => {
  const lines = Object.entries(publicNames()).flatMap(([group, names]) =>
    names.toSorted().map((name) => `${group}: ${name}\n`),
  );
  await expect(lines.join('')).toMatchFileSnapshot('public-api.txt');
});

test('every public name is in the docs', () => {
  const pages = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
  const code = pages.flatMap((name) => read(`docs/${name}`).match(/```[\s\S]*?```|`[^`]+`/g)).join(' ');
  const words = new Set(code.match(/(--)?\w+/g));
  expect(
    Object.values(publicNames())
      .flat()
      .filter((name) => !words.has(name)),
  ).toEqual([]);
});
