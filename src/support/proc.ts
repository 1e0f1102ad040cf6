// What Linux tells of processes. Without /proc, and of a process that has gone, each answer is undefined.
import { builtins } from './builtins.js';
import { hasProc } from './runtime.js';

const SIGTTOU_BIT = 1 << 21;

export interface ProcessStat {
  readonly name: string;
  /** True while its parent, which may be blocked, has yet to ask for its status. */
  readonly hasEnded: boolean;
  readonly parent: number;
  readonly group: number;
  readonly terminal: number;
  readonly foregroundGroup: number;
  /** A shell that hands the terminal to its jobs must keep SIGTTOU from stopping it. */
  readonly controlsJobs: boolean;
}

function ask<Answer>(question: (fs: typeof import('node:fs')) => Answer): Answer | undefined {
  try {
    return hasProc() ? question(builtins.fs()) : undefined;
  } catch {
    return undefined;
  }
}

export const readProc = (path: string): string | undefined => ask((fs) => fs.readFileSync(`/proc/${path}`, 'utf8'));

export const listProc = (path: string): string[] | undefined => ask((fs) => fs.readdirSync(`/proc/${path}`));

export const followProc = (path: string): string | undefined => ask((fs) => fs.readlinkSync(`/proc/${path}`));

export function readStat(id: number | 'self'): ProcessStat | undefined {
  const text = readProc(`${id}/stat`);
  if (text === undefined) return undefined;
  // The name is in parentheses, and may hold spaces and parentheses of its own.
  const nameEnd = text.lastIndexOf(')');
  const fields = text.slice(nameEnd + 2).split(' ', 32);
  return {
    name: text.slice(text.indexOf('(') + 1, nameEnd),
    hasEnded: fields[0] === 'Z',
    parent: Number(fields[1]),
    group: Number(fields[2]),
    terminal: Number(fields[4]),
    foregroundGroup: Number(fields[5]),
    controlsJobs: ((Number(fields[30]) | Number(fields[31])) & SIGTTOU_BIT) !== 0,
  };
}
