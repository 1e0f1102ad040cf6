// Records a real run of an example as docs/demo.svg, an animation that needs no script.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import xterm from '@xterm/headless';
import { spawn } from 'node-pty';

const [COLUMNS, ROWS, CELL_WIDTH, CELL_HEIGHT, MARGIN] = [88, 12, 8.4, 19, 14];
const FRAME_MS = 100;
const HELD_FRAMES = 20;
const PALETTE = ['#484f58', '#ff7b72', '#3fb950', '#d29922', '#58a6ff', '#bc8cff', '#39c5cf', '#e6edf3', '#3d444d'];

const screen = new xterm.Terminal({ cols: COLUMNS, rows: ROWS, allowProposedApi: true });
const toXml = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
const x = (column) => (column * CELL_WIDTH).toFixed(1);

/** Stretches of one colour. Bars become rectangles, which look the same in every font. */
function drawRow(line) {
  const runs = [];
  for (let column = 0; column < COLUMNS; column++) {
    const cell = line.getCell(column);
    const fill = cell.isDim() ? '#8b949e' : PALETTE[cell.isFgDefault() ? 7 : cell.getFgColor()];
    const character = cell.getChars() || ' ';
    const kind = character === ' ' ? 'gap' : '━╸'.includes(character) ? 'bar' : 'text';
    const last = runs.at(-1);
    if (last?.fill === fill && last.kind === kind) last.text += character;
    else runs.push({ column, fill, kind, text: character });
  }
  const draw = ({ column, fill, kind, text }) => {
    if (kind === 'bar') return `<rect x="${x(column)}" y="-7" width="${x(text.length)}" height="4" fill="${fill}"/>`;
    return kind === 'gap' ? '' : `<text x="${x(column)}" fill="${fill}">${toXml(text)}</text>`;
  };
  return runs.map(draw).join('');
}

const rowIds = new Map();
function drawFrame() {
  const buffer = screen.buffer.active;
  return Array.from({ length: ROWS }, (_, row) => {
    const drawing = drawRow(buffer.getLine(buffer.baseY + row));
    if (drawing === '') return '';
    if (!rowIds.has(drawing)) rowIds.set(drawing, `r${rowIds.size}`);
    return `<use href="#${rowIds.get(drawing)}" y="${MARGIN + (row + 0.75) * CELL_HEIGHT}"/>`;
  }).join('');
}

const command = 'node examples/downloads.js';
const cwd = fileURLToPath(new URL('..', import.meta.url));
const env = { PATH: process.env.PATH, LANG: 'C.UTF-8' };
const pty = spawn('sh', ['-c', `echo '$ ${command}'; ${command}`], {
  name: 'xterm-256color',
  cols: COLUMNS,
  rows: ROWS,
  cwd,
  env,
});
pty.onData((data) => screen.write(data));

const frames = [];
const timer = setInterval(() => frames.push(drawFrame()), FRAME_MS);
const { exitCode } = await new Promise((resolve) => pty.onExit(resolve));
await new Promise((resolve) => screen.write('', resolve));
clearInterval(timer);
if (exitCode !== 0) throw new Error(`${command} failed.`);
const last = drawFrame();
while (frames.at(-1) === last) frames.pop();
frames.push(...Array(HELD_FRAMES).fill(last));

// The frames lie side by side, and the strip steps left. Where nothing animates, a frame from the middle shows.
const [width, height] = [Math.ceil(COLUMNS * CELL_WIDTH) + 2 * MARGIN, ROWS * CELL_HEIGHT + 2 * MARGIN];
const still = Math.floor((frames.length - HELD_FRAMES) * 0.6);
writeFileSync(
  new URL('../docs/demo.svg', import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-size="14" font-family="Menlo,Consolas,'DejaVu Sans Mono',monospace">
<title>Log lines scroll above a bar for all downloads and a bar for each one in flight</title>
<style>@keyframes play{from{transform:translateX(0)}to{transform:translateX(${-width * frames.length}px)}}
@media (prefers-reduced-motion:no-preference){#strip{animation:play ${frames.length * FRAME_MS}ms steps(${frames.length}) infinite}}</style>
<defs>${Array.from(rowIds, ([drawing, id]) => `<g id="${id}">${drawing}</g>`).join('\n')}</defs>
<rect width="${width}" height="${height}" rx="8" fill="#0d1117"/>
<g id="strip" transform="translate(${-width * still})">${frames.map((frame, index) => `<g transform="translate(${index * width + MARGIN})">${frame}</g>`).join('\n')}</g>
</svg>
`,
);
