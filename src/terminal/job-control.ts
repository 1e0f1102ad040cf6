// Who else has a claim on the terminal. Only Linux tells, through /proc.
import { builtins } from '../support/builtins.js';
import { hasProc } from '../support/runtime.js';
import { isPiped } from '../support/standard-streams.js';

/** A pager at the end of our pipeline has its stdout on the terminal just as `tee` has, so only its name tells. */
const PAGERS = /^(less|more|most|pager|moar|moor|ov|lnav|fzf|sk|vi|view|vim(\.\w+)?|nvim|nano|editor|emacs|hx|micro)$/;
/** The commands of a pipeline start together, so their ids are close. */
const NEARBY_IDS = 200;
const SIGTTOU_BIT = 1 << 21;

interface ProcessStat {
  readonly name: string;
  readonly hasEnded: boolean;
  readonly parent: number;
  readonly group: number;
  readonly terminal: number;
  readonly foregroundGroup: number;
  /** A shell that hands the terminal to its jobs must keep SIGTTOU from stopping it. */
  readonly controlsJobs: boolean;
}

let buffer: Buffer | undefined;

export function readStat(id: number | 'self'): ProcessStat | undefined {
  if (!hasProc()) return undefined;
  try {
    const fs = builtins.fs();
    buffer ??= Buffer.allocUnsafeSlow(1024);
    const descriptor = fs.openSync(`/proc/${id}/stat`, 'r');
    const text = buffer.toString('latin1', 0, fs.readSync(descriptor, buffer));
    fs.closeSync(descriptor);
    const nameEnd = text.lastIndexOf(')');
    const fields = text.slice(nameEnd + 2).split(' ', 32);
    const [, parent = 0, group = 0, , terminal = 0, foregroundGroup = 0] = fields.slice(0, 6).map(Number);
    const controlsJobs = ((Number(fields[30]) | Number(fields[31])) & SIGTTOU_BIT) !== 0;
    const name = text.slice(text.indexOf('(') + 1, nameEnd);
    return { name, hasEnded: fields[0] === 'Z', parent, group, terminal, foregroundGroup, controlsJobs };
  } catch {
    return undefined;
  }
}

function processGroup(): number | undefined {
  return readStat('self')?.group;
}

export function isInBackground(device: number | undefined): boolean {
  const self = device === undefined ? undefined : readStat('self');
  if (!self || self.terminal !== device || self.foregroundGroup <= 0 || self.foregroundGroup === self.group)
    return false;
  // `timeout` in a script makes a group of its own, which is still part of the script's job.
  const leader = readStat(self.group);
  const starter = leader && readStat(leader.parent);
  return starter?.group !== self.foregroundGroup || starter.controlsJobs;
}

/** The process group that stands for the shell's job which this process is part of. */
export function jobOf(device: number): number | undefined {
  const self = readStat('self');
  if (!self || self.group === self.foregroundGroup) return self?.group;
  return self.terminal === device && !isInBackground(device) ? self.foregroundGroup : self.group;
}

function findPager(): boolean {
  const group = isPiped(1) ? processGroup() : undefined;
  if (group === undefined) return false;
  const isNear = (id: number): boolean => [group, process.pid].some((from) => id > from && id - from < NEARBY_IDS);
  const nearby = builtins.fs().readdirSync('/proc').map(Number).filter(isNear).map(readStat);
  return nearby.some((stat) => stat?.group === group && PAGERS.test(stat.name));
}

let hasPager: boolean | undefined;

/** True when this pipeline ends in a pager, which takes the whole screen to be its own. */
export function feedsPager(): boolean {
  try {
    hasPager ??= findPager();
  } catch {
    hasPager = false;
  }
  return hasPager;
}
