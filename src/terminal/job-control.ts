// Who else has a claim on the terminal. Only Linux tells, through /proc.
import { listProc, readStat } from '../support/proc.js';
import { isPiped } from '../support/standard-streams.js';

/** A pager at the end of our pipeline has its stdout on the terminal just as `tee` has, so only its name tells. */
const PAGERS = /^(less|more|most|pager|moar|moor|ov|lnav|fzf|sk|vi|view|vim(\.\w+)?|nvim|nano|editor|emacs|hx|micro)$/;
/** The commands of a pipeline start together, so their ids are close. */
const NEARBY_IDS = 200;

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
  const group = isPiped(1) ? readStat('self')?.group : undefined;
  if (group === undefined) return false;
  const isNear = (id: number): boolean => [group, process.pid].some((from) => id > from && id - from < NEARBY_IDS);
  const nearby = (listProc('') ?? []).map(Number).filter(isNear).map(readStat);
  return nearby.some((stat) => stat?.group === group && PAGERS.test(stat.name));
}

let hasPager: boolean | undefined;

/** True when this pipeline ends in a pager, which takes the whole screen to be its own. */
export function feedsPager(): boolean {
  hasPager ??= findPager();
  return hasPager;
}
