import { cellWidth, truncate } from '../text/cells.js';
import type { Part, Scene } from './scene.js';

/** The width of an elastic part on an unlimited line, and the width that is worth shortening a description for. */
const NATURAL_WIDTH = 10;
/** A description keeps this many cells for as long as the bar can give way. */
const READABLE_DESC = 20;
/** A description up to this long is never shortened. */
const SHORT_DESC = 10;
const MAX_LINE_WIDTH = 10_000;

interface Slot {
  readonly part: Part;
  text: string;
  width: number;
  isElastic: boolean;
}

function drawSlot(slot: Slot, scene: Scene, room: number): void {
  slot.text = slot.part.draw(scene, room);
  slot.width = cellWidth(slot.text);
}

// Array methods, not loops: V8 recompiles a function that loops, which was a quarter of what idle bars cost.
const widthOf = (slots: readonly Slot[]): number => slots.reduce((sum, slot) => sum + slot.width, 0);
const elasticOf = (slots: readonly Slot[]): Slot[] => slots.filter((slot) => slot.isElastic);

/** The cells that elastic slots need when each gets at least `width`. */
function reserved(elastic: readonly Slot[], width: number): number {
  return elastic.reduce((sum, { part: { minWidth = 0 } }) => sum + (minWidth > 0 ? Math.max(minWidth, width) : 0), 0);
}

/** The cells that the row needs, before it is stretched. */
function needed(slots: readonly Slot[], elasticWidth: number): number {
  return widthOf(slots) + reserved(elasticOf(slots), elasticWidth);
}

function shortenDesc(slots: readonly Slot[], scene: Scene, excess: number, floor: number): void {
  const shown = Math.min(scene.descRoom, Math.max(scene.descWidth, scene.labelWidth));
  if (excess <= 0 || shown <= floor) return;
  scene.descRoom = Math.max(floor, shown - excess);
  for (const slot of slots) if (slot.part.showsDesc) drawSlot(slot, scene, scene.columns);
}

function shedByPriority(slots: readonly Slot[], scene: Scene): void {
  const optional = slots.filter((slot) => slot.part.priority !== undefined).reverse();
  for (const slot of optional.sort((a, b) => (a.part.priority as number) - (b.part.priority as number))) {
    const excess = needed(slots, 0) - scene.columns;
    if (excess <= 0) return;
    const room = slot.isElastic ? 0 : slot.width - excess;
    if (room > 0) drawSlot(slot, scene, room);
    if (room <= 0 || slot.width > room) Object.assign(slot, { text: '', width: 0, isElastic: false });
  }
}

function fit(slots: readonly Slot[], scene: Scene): void {
  shortenDesc(slots, scene, needed(slots, NATURAL_WIDTH) - scene.columns, READABLE_DESC);
  shedByPriority(slots, scene);
  const floor = scene.descWidth > SHORT_DESC ? 1 : scene.descWidth;
  shortenDesc(slots, scene, needed(slots, 0) - scene.columns, floor);
}

function stretch(elastic: Slot[], scene: Scene, free: number): void {
  let room = free;
  // Those that need most go first, so that what they take beyond an equal share comes from the rest.
  if (elastic.length > 1) elastic.sort((a, b) => (b.part.minWidth ?? 0) - (a.part.minWidth ?? 0));
  elastic.forEach((slot, index) => {
    const waiting = elastic.length - index;
    const { minWidth = 0, spare = 0 } = slot.part;
    const share = Number.isFinite(room) ? Math.max(minWidth, Math.ceil(room / waiting) - spare) : NATURAL_WIDTH;
    drawSlot(slot, scene, Math.min(Math.max(share, minWidth), MAX_LINE_WIDTH));
    room -= share;
  });
}

/**
 * Lays parts out in `scene.columns` cells. On a narrow row a long description gives way first, then the parts
 * with a priority, then the rest of the description. What still does not fit is cut from the right.
 */
export function layOut(parts: readonly Part[], scene: Scene): string {
  const room = Math.min(scene.columns, MAX_LINE_WIDTH);
  const slots = parts.map((part): Slot => {
    const text = part.elastic === true ? '' : part.draw(scene, room);
    return { part, text, width: cellWidth(text), isElastic: part.elastic === true };
  });
  let elastic = elasticOf(slots);
  let used = widthOf(slots);
  if (used + reserved(elastic, NATURAL_WIDTH) > scene.columns) {
    fit(slots, scene);
    elastic = elasticOf(slots);
    used = widthOf(slots);
  }
  stretch(elastic, scene, scene.columns - used);
  const row = slots.reduce((text, slot) => text + slot.text, '');
  return used + widthOf(elastic) > scene.columns ? truncate(row, scene.columns) : row;
}
