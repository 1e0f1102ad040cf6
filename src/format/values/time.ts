const two = (value: number): string => (value < 10 ? `0${value}` : String(value));

/** 01:05, or 2:01:05 from an hour on. */
export function clockTime(seconds: number): string {
  const whole = Math.floor(seconds);
  const hours = Math.floor(whole / 3600);
  return `${hours > 0 ? `${hours}:` : ''}${two(Math.floor(whole / 60) % 60)}:${two(whole % 60)}`;
}

/** 5s, 1m 5s, 2h 1m 5s, 3d 2h 1m 5s. */
export function wordTime(seconds: number): string {
  const whole = Math.floor(seconds);
  let text = `${whole % 60}s`;
  if (whole >= 60) text = `${Math.floor(whole / 60) % 60}m ${text}`;
  if (whole >= 3600) text = `${Math.floor(whole / 3600) % 24}h ${text}`;
  return whole >= 86400 ? `${Math.floor(whole / 86400)}d ${text}` : text;
}

/** The two largest units: 5s, 1m 05s, 2h 01m, 3d 02h. */
export function shortTime(seconds: number): string {
  const whole = Math.floor(seconds);
  if (whole < 60) return `${whole}s`;
  const minutes = Math.floor(whole / 60);
  if (minutes < 60) return `${minutes}m ${two(whole % 60)}s`;
  const hours = Math.floor(minutes / 60);
  return hours < 24 ? `${hours}h ${two(minutes % 60)}m` : `${Math.floor(hours / 24)}d ${two(hours % 24)}h`;
}

/** As `shortTime`, with tenths under ten seconds. */
export function finalTime(seconds: number): string {
  return seconds < 10 ? `${(Math.floor(seconds * 10) / 10).toFixed(1)}s` : shortTime(seconds);
}

export const DATE_AND_TIME = '%Y-%m-%d %H:%M:%S';

const named =
  (options: Intl.DateTimeFormatOptions) =>
  (date: Date): string =>
    date.toLocaleString('en-US', options);

export const DATE_CODES: Readonly<Record<string, (date: Date) => string>> = {
  Y: (date) => String(date.getFullYear()),
  y: (date) => two(date.getFullYear() % 100),
  m: (date) => two(date.getMonth() + 1),
  d: (date) => two(date.getDate()),
  H: (date) => two(date.getHours()),
  I: (date) => two(date.getHours() % 12 || 12),
  M: (date) => two(date.getMinutes()),
  S: (date) => two(date.getSeconds()),
  f: (date) => String(date.getMilliseconds() * 1000).padStart(6, '0'),
  p: (date) => (date.getHours() < 12 ? 'AM' : 'PM'),
  a: named({ weekday: 'short' }),
  A: named({ weekday: 'long' }),
  b: named({ month: 'short' }),
  B: named({ month: 'long' }),
  F: (date) => dateTime(date, '%Y-%m-%d'),
  T: (date) => dateTime(date, '%H:%M:%S'),
  '%': () => '%',
};

/** Local time, by strftime codes. */
export function dateTime(date: Date, pattern: string): string {
  return pattern.replace(/%(.)/g, (match, code: string) => DATE_CODES[code]?.(date) ?? match);
}
