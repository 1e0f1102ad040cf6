// Records a real run of examples/release as docs/demo.svg, an animation that needs no script.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import xterm from '@xterm/headless';
import { spawn } from 'node-pty';

const [COLUMNS, ROWS, CELL_WIDTH, CELL_HEIGHT, MARGIN] = [88, 18, 9, 20, 14];
/** A longer run is recorded at fewer frames a second, so that the file stays small. */
const MAX_FRAMES = 64;
const SAMPLE_MS = 100;
const HOLD_MS = 4000;
const PALETTE = [
  '#484f58',
  '#ff7b72',
  '#3fb950',
  '#d29922',
  '#58a6ff',
  '#bc8cff',
  '#39c5cf',
  '#e6edf3',
  '#3d444d',
  '#8b949e',
];
const [PLAIN, DIM] = [7, 9];
const BAR_PARTS = { '━': 'bar', '╸': 'tip', '─': 'track' };

const screen = new xterm.Terminal({ cols: COLUMNS, rows: ROWS, allowProposedApi: true });
const toXml = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
const x = (column) => column * CELL_WIDTH;

/** Stretches of one colour. Bars become rectangles, which look the same in every font. */
function drawRow(line) {
  const runs = [];
  for (let column = 0; column < COLUMNS; column++) {
    const cell = line.getCell(column);
    const fill = cell.isDim() ? DIM : cell.isFgDefault() ? PLAIN : cell.getFgColor();
    const character = cell.getChars() || ' ';
    const kind = character === ' ' ? 'gap' : (BAR_PARTS[character] ?? 'text');
    const last = runs.at(-1);
    if (last?.fill === fill && last.kind === kind) last.text += character;
    else runs.push({ column, fill, kind, text: character });
  }
  const draw = ({ column, fill, kind, text }) => {
    const paint = fill === PLAIN ? '' : ` class="c${fill}"`;
    if (kind === 'gap') return '';
    if (kind === 'text') return `<text x="${x(column)}"${paint}>${toXml(text)}</text>`;
    const [top, thickness] = kind === 'track' ? [-6, 1] : [-7, 4];
    return `<path d="M${x(column)} ${top}v${thickness}h${x(kind === 'tip' ? 0.5 : text.length)}v-${thickness}"${paint}/>`;
  };
  return runs.map(draw).join('');
}

function drawScreen() {
  const buffer = screen.buffer.active;
  return Array.from({ length: ROWS }, (_, row) => drawRow(buffer.getLine(buffer.baseY + row)));
}

/** A row is defined once, however many frames show it. */
const rowIds = new Map();
function useRow(drawing, row) {
  if (drawing === '') return '';
  if (!rowIds.has(drawing)) rowIds.set(drawing, `r${rowIds.size.toString(36)}`);
  return `<use href="#${rowIds.get(drawing)}" y="${MARGIN + (row + 0.75) * CELL_HEIGHT}"/>`;
}

const command = 'node release.js';
const cwd = fileURLToPath(new URL('../examples/release', import.meta.url));
const env = { PATH: process.env.PATH, LANG: 'C.UTF-8' };
const pty = spawn('sh', ['-c', `echo '$ ${command}'; ${command}`], {
  name: 'xterm-256color',
  cols: COLUMNS,
  rows: ROWS,
  cwd,
  env,
});
pty.onData((data) => screen.write(data));

const samples = [];
const startedAt = performance.now();
const timer = setInterval(() => samples.push(drawScreen()), SAMPLE_MS);
const { exitCode } = await new Promise((resolve) => pty.onExit(resolve));
await new Promise((resolve) => screen.write('', resolve));
clearInterval(timer);
const ending = Array.from({ length: ROWS }, (_, row) => screen.buffer.active.getLine(screen.buffer.active.baseY + row));
if (exitCode !== 1 || !ending.some((line) => line.translateToString().includes('✗ sh smoke-test.sh'))) {
  throw new Error(`${command} did not get as far as its failing step. It needs make and python3.`);
}
const count = Math.min(MAX_FRAMES, samples.length);
const frameMs = Math.round((performance.now() - startedAt) / count);
const screens = Array.from({ length: count }, (_, index) => samples[Math.floor((index * samples.length) / count)]);
const frames = [...screens, drawScreen()].map((rows) => rows.map(useRow).join(''));

// The frames lie side by side, and the strip steps left. Where nothing animates, a frame from the middle shows.
const [width, height] = [Math.ceil(COLUMNS * CELL_WIDTH) + 2 * MARGIN, ROWS * CELL_HEIGHT + 2 * MARGIN];
const still = Math.floor(count * 0.5);
const totalMs = count * frameMs + HOLD_MS;
const endsAt = ((100 * count * frameMs) / totalMs).toFixed(2);
writeFileSync(
  new URL('../docs/demo.svg', import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" fill="${PALETTE[PLAIN]}" font-size="15" font-family="Menlo,Consolas,'DejaVu Sans Mono',monospace">
<title>Log lines scroll above one tree of rows from a script, make, Node and Python, and a failed command tells why</title>
<style>${PALETTE.map((color, index) => `.c${index}{fill:${color}}`).join('')}
@keyframes play{from{transform:translateX(0)}${endsAt}%,to{transform:translateX(${-width * count}px)}}
@media (prefers-reduced-motion:no-preference){#strip{animation:play ${totalMs}ms steps(${count}) infinite}}</style>
<defs>${Array.from(rowIds, ([drawing, id]) => `<g id="${id}">${drawing}</g>`).join('\n')}</defs>
<rect width="${width}" height="${height}" rx="8" fill="#0d1117"/>
<svg width="${width}" height="${height}"><g id="strip" transform="translate(${-width * still})">${frames.map((frame, index) => `<g transform="translate(${index * width + MARGIN})">${frame}</g>`).join('\n')}</g></svg>
</svg>
`,
);
