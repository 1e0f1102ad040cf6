import { builtins } from '../support/builtins.js';
import { readProcessStat } from './process-stat.js';
import { isPiped } from './program-output.js';

const FULL_SCREEN_READERS = /^(less|more|most|pager|moar|moor|ov|lnav|fzf|sk|vi|view|vim(\.\w+)?|nvim|nano)$/;
/** The commands of a pipeline start together, so their ids are close. */
const NEARBY_IDS = 200;

let answer: boolean | undefined;

function search(): boolean {
  const group = isPiped(1) ? readProcessStat()?.group : undefined;
  if (group === undefined) return false;
  const fs = builtins.fs();
  const isNear = (id: number): boolean => [group, process.pid].some((from) => id > from && id - from < NEARBY_IDS);
  return fs.readdirSync('/proc').some((id) => {
    try {
      if (!isNear(Number(id))) return false;
      const [, name = '', itsGroup] =
        /\((.*)\) \S+ \d+ (\d+)/s.exec(fs.readFileSync(`/proc/${id}/stat`, 'latin1')) ?? [];
      return Number(itsGroup) === group && FULL_SCREEN_READERS.test(name);
    } catch {
      return false;
    }
  });
}

/** True when this pipeline ends in a pager, which takes the whole screen to be its own. Known on Linux only. */
export function feedsPager(): boolean {
  try {
    answer ??= search();
  } catch {
    answer = false;
  }
  return answer;
}
