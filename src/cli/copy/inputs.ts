// In all of these, the path `-` is stdin.
import type { BigIntStats } from 'node:fs';
import { builtins } from '../../support/builtins.js';
import { readProc } from '../../support/proc.js';
import { cannotRead } from '../errors.js';

const SECTOR_BYTES = 512;

/** With `bigint`, since Windows has inode numbers that a double cannot tell apart. */
function statsOf(path: string): BigIntStats {
  const fs = builtins.fs();
  try {
    if (path !== '-') fs.accessSync(path, fs.constants.R_OK);
    const stats = path === '-' ? fs.fstatSync(0, { bigint: true }) : fs.statSync(path, { bigint: true });
    if (stats.isDirectory()) throw new Error('it is a directory');
    return stats;
  } catch (error) {
    throw new Error(cannotRead(path, error));
  }
}

/** Throws for an input that cannot be read, before any other has been. */
export function checkInputs(paths: readonly string[]): void {
  for (const path of paths) statsOf(path);
}

/** Whether the input is a file that one of the `outputs` descriptors writes to. */
export function isOwnOutput(input: BigIntStats, outputs: readonly number[]): boolean {
  const isInput = ({ ino, dev }: BigIntStats): boolean => ino === input.ino && dev === input.dev;
  return input.isFile() && outputs.some((output) => isInput(builtins.fs().fstatSync(output, { bigint: true })));
}

/** Another command may have read the start of a redirected file. Only Linux tells how much. */
export function unreadBytes(path: string, size: number): number {
  if (path !== '-') return size;
  const position = /^pos:\s*(\d+)/m.exec(readProc('self/fdinfo/0') ?? '')?.[1];
  return Math.max(0, size - Number(position ?? 0));
}

/** `stat` gives a block device no size, and Node cannot seek, so its last sector is found by bisection. */
export function deviceSize(descriptor: number): number {
  const sector = Buffer.alloc(SECTOR_BYTES);
  const hasSectors = (count: number): boolean =>
    builtins.fs().readSync(descriptor, sector, 0, SECTOR_BYTES, (count - 1) * SECTOR_BYTES) > 0;
  let step = 1;
  while (hasSectors(step)) step *= 2;
  let sectors = 0;
  for (step /= 2; step >= 1; step /= 2) if (hasSectors(sectors + step)) sectors += step;
  return sectors * SECTOR_BYTES;
}

/** NaN when it is not known. */
function sizeOf(path: string, stats: BigIntStats): number {
  if (!stats.isBlockDevice()) return stats.isFile() ? Number(stats.size) : Number.NaN;
  const fs = builtins.fs();
  let descriptor = 0;
  try {
    if (path !== '-') descriptor = fs.openSync(path, 'r');
    return deviceSize(descriptor);
  } catch {
    return Number.NaN;
  } finally {
    if (descriptor !== 0) fs.closeSync(descriptor);
  }
}

/** The bytes to come, if all inputs are files or block devices. Files in /proc claim to be empty. */
export function totalSize(paths: readonly string[], outputs: readonly number[]): number | undefined {
  let total = 0;
  for (const [index, path] of paths.entries()) {
    const stats = statsOf(path);
    const isStdinAgain = path === '-' && paths.indexOf(path) < index;
    if (!isStdinAgain && !isOwnOutput(stats, outputs)) total += unreadBytes(path, sizeOf(path, stats));
  }
  return total > 0 ? total : undefined;
}
