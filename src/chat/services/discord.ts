import { endpoint, failure, type Service, secondsToMs } from './service.js';

const MAX_LENGTH = 2000;
const SUPPRESS_EMBEDS = 4;
/** Discord may block a bot that does not name itself in this form. */
const USER_AGENT = 'DiscordBot (footlights, 1)';

/** A code block has no escapes, so backticks that could end it are kept apart by zero-width spaces. */
const codeBlock = (text: string): string => `\`\`\`\n${text.replace(/`(?=`)/g, '`\u200b')}\n\`\`\``;

/** Up to version 7 waits come in milliseconds, and a URL with no version, as a webhook is handed out, gets 6. */
const OLD_API = /\/api(?:\/v[67])?(?=\/(?:webhooks\/\d+|channels\/[^/]+\/messages)\b)/;

export const discord: Service = {
  name: 'Discord',
  fits: (text) => codeBlock(text).length <= MAX_LENGTH,
  call({ baseUrl = 'https://discord.com/api/v10', token, channel }, { text }, id) {
    const isWebhook = channel === undefined;
    const owner = isWebhook ? '' : `/channels/${encodeURIComponent(channel)}`;
    const url = endpoint(baseUrl, owner + (id ? `/messages/${id.message}` : isWebhook ? '' : '/messages'));
    url.pathname = url.pathname.replace(OLD_API, '/api/v10');
    // Without this, a webhook does not answer with the message's ID.
    if (isWebhook && !id) url.searchParams.set('wait', 'true');
    return {
      method: id ? 'PATCH' : 'POST',
      url,
      headers: { 'user-agent': USER_AGENT, ...(isWebhook ? {} : { authorization: `Bot ${token}` }) },
      // An edit does not inherit `allowed_mentions`.
      body: { content: codeBlock(text), allowed_mentions: { parse: [] }, flags: SUPPRESS_EMBEDS },
    };
  },
  read(reply) {
    const { status, headers, body } = reply;
    if (status >= 300 || typeof body.id !== 'string') return failure(reply, status, body.message, body.retry_after);
    const isUsedUp = headers.get('x-ratelimit-remaining') === '0';
    const waitMs = isUsedUp ? secondsToMs(headers.get('x-ratelimit-reset-after')) : 0;
    return { kind: 'sent', id: { message: encodeURIComponent(body.id) }, waitMs };
  },
};
