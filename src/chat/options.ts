import { checkOptions, isRecord, numberRule, oneOf, type Rules, refuse, rule } from '../support/checks.js';

interface CommonOptions {
  /** The least time between two edits, 1,000 or more. Default 3,000. */
  intervalMs?: number;
}

interface BotOptions extends CommonOptions {
  /** Which service the bot belongs to. */
  service: 'slack' | 'discord' | 'telegram';
  /** The bot's token. */
  token: string;
  /** The ID of the channel, or of the Telegram chat. */
  channel: string | number;
  /** Takes the place of the address of the service's API. */
  baseUrl?: string;
}

interface WebhookOptions extends CommonOptions {
  /** Only Discord's webhooks can edit their messages. */
  service: 'discord';
  /** The whole URL of a Discord webhook. It may have a `thread_id`. */
  webhookUrl: string;
}

/** Where the message goes: a bot's token and a channel, or a Discord webhook. */
export type ChatOptions = BotOptions | WebhookOptions;

/** The checked options. A webhook's URL is the `baseUrl`, with no channel. */
export interface Destination {
  readonly service: BotOptions['service'];
  readonly token: string;
  readonly channel: string | undefined;
  readonly baseUrl: string | undefined;
  readonly intervalMs: number;
}

/** Slack and Telegram both take one message a second in a channel. */
export const MIN_INTERVAL_MS = 1000;
/** Telegram takes 20 messages a minute in a group. */
const DEFAULT_INTERVAL_MS = 3000;

type AllOptions = Partial<BotOptions & Pick<WebhookOptions, 'webhookUrl'>>;

// The usual error quotes the value, so whatever may be a secret is checked by `checkSecret`.
const unchecked = (): undefined => undefined;
const aService = oneOf('slack', 'discord', 'telegram');
const CHAT_RULES: Rules<AllOptions> = {
  service: aService,
  token: unchecked,
  webhookUrl: unchecked,
  baseUrl: unchecked,
  channel: rule(
    'an ID: a string, or a whole number that JavaScript holds exactly',
    (value) => (typeof value === 'string' && value !== '') || Number.isSafeInteger(value),
  ),
  intervalMs: numberRule(`${MIN_INTERVAL_MS} or more`, (value) => value >= MIN_INTERVAL_MS),
};

function checkSecret(name: string, value: unknown, expected: string, test: (text: string) => boolean): string {
  // A secret that was read from a file often ends in a newline.
  if (typeof value === 'string' && test(value.trim())) return value.trim();
  const problem = value === undefined || value === '' ? 'is missing' : `must be ${expected}`;
  throw new TypeError(`footlights: the chat option "${name}" ${problem}.`);
}

function checkUrl(name: string, value: unknown): string {
  return checkSecret(name, value, 'an http or https URL with no user name', (text) => {
    const url = URL.canParse(text) ? new URL(text) : undefined;
    return /^https?:$/.test(url?.protocol ?? '') && !url?.username && !url?.password;
  });
}

export function destinationOf(given: unknown): Destination {
  if (!isRecord(given)) throw new TypeError('footlights: the chat options must be an object with a "service".');
  const options = checkOptions<AllOptions>('chat', given, CHAT_RULES);
  const { service, channel, intervalMs = DEFAULT_INTERVAL_MS } = options;
  if (service === undefined) refuse('the chat option "service"', aService(service) ?? '', service);
  if ('webhookUrl' in given && (options.webhookUrl !== undefined || options.token === undefined)) {
    if (service !== 'discord') {
      throw new TypeError('footlights: only a Discord webhook can edit its message. Give "token" and "channel".');
    }
    if (options.token ?? channel ?? options.baseUrl) {
      throw new TypeError('footlights: "webhookUrl" takes the place of "token", "channel" and "baseUrl".');
    }
    const baseUrl = checkUrl('webhookUrl', options.webhookUrl);
    const token = new URL(baseUrl).pathname.split('/').findLast((part) => part !== '') ?? baseUrl;
    return { service, token, channel: undefined, baseUrl, intervalMs };
  }
  const token = checkSecret('token', options.token, 'letters, digits and _.:=+-', (text) => /^[\w.:=+-]+$/.test(text));
  if (channel === undefined) throw new TypeError('footlights: the chat option "channel" is missing.');
  const baseUrl = options.baseUrl === undefined ? undefined : checkUrl('baseUrl', options.baseUrl);
  return { service, token, channel: String(channel), baseUrl, intervalMs };
}
