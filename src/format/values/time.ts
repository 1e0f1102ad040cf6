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

const UNIT_SECONDS: Readonly<Record<string, number>> = { d: 86_400, H: 3600, M: 60, S: 1 };
export const DURATION_CODES: readonly string[] = ['d', 'H', 'M', 'S', 'T', '-H', '-M', '-S', '%'];

/** Each unit takes what the larger ones in the pattern leave, so two hours are `120:00` by `%M:%S`. */
export function patternTime(seconds: number, pattern: string): string {
  const spelled = pattern.replace(/%./g, (code) => (code === '%T' ? '%H:%M:%S' : code));
  const sizes = Array.from(spelled.matchAll(/%-?(.)/g), ([, code = '']) => UNIT_SECONDS[code] ?? 0);
  return spelled.replace(/%(-?)(.)/g, (_match, isBare: string, code: string) => {
    const size = UNIT_SECONDS[code];
    if (size === undefined) return code;
    const value = Math.floor((seconds % Math.min(...sizes.filter((other) => other > size))) / size);
    return isBare || code === 'd' ? String(value) : two(value);
  });
}

export const DATE_AND_TIME = '%Y-%m-%d %H:%M:%S';

const named =
  (options: Intl.DateTimeFormatOptions) =>
  (date: Date): string =>
    date.toLocaleString('en-US', options);

/** A locale has letters only for the zones near it, and `GMT+2` for the others. */
const ZONE_LOCALES = ['en-US', 'en-GB', 'en-IN', 'en-AU', 'en-ZA', 'ja'];
let lastZone: { key: string; name: string } | undefined;

/** `+0530`. */
const zoneOffset = (date: Date): string => date.toTimeString().slice(12, 17);

/** `CEST`, or the offset for a zone that has no letters. Looking it up is too slow for every frame. */
function zoneName(date: Date): string {
  const key = date.toTimeString().slice(12);
  if (lastZone?.key !== key) {
    const nameIn = (locale: string): string =>
      date.toLocaleTimeString(locale, { timeZoneName: 'short' }).split(' ').at(-1) ?? '';
    lastZone = { key, name: ZONE_LOCALES.map(nameIn).find((name) => /^[A-Z]+$/.test(name)) ?? zoneOffset(date) };
  }
  return lastZone.name;
}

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
  Z: zoneName,
  z: zoneOffset,
  '%': () => '%',
};

/** Local time, by strftime codes. */
export function dateTime(date: Date, pattern: string): string {
  return pattern.replace(/%(.)/g, (match, code: string) => DATE_CODES[code]?.(date) ?? match);
}
