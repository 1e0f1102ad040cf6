import { endpoint, failure, type Service } from './service.js';

/** Slack asks that a message stay under 4,000 characters, and some blocks end at 3,000. */
const MAX_LENGTH = 3000;
/** Errors come with status 200. These are the ones that pass, and those that no other text would mend. */
const STATUS_OF_ERROR = new Map<unknown, number>([
  ['invalid_auth', 401],
  ['channel_not_found', 404],
  ['message_not_found', 404],
  ['ratelimited', 429],
  ['rate_limited', 429],
  ['internal_error', 500],
  ['fatal_error', 500],
  ['request_timeout', 408],
  ['service_unavailable', 503],
]);

export const slack: Service = {
  name: 'Slack',
  fits: (text) => text.length <= MAX_LENGTH,
  call({ baseUrl = 'https://slack.com/api', token, channel }, { text, summary }, id) {
    // Slack finds no markup or mention in the text elements of a rich text block.
    const rows = { type: 'rich_text_preformatted', elements: [{ type: 'text', text }] };
    return {
      method: 'POST',
      url: endpoint(baseUrl, id ? '/chat.update' : '/chat.postMessage'),
      headers: { authorization: `Bearer ${token}` },
      body: {
        // An edit needs the channel's ID from the reply, even if the message was posted to a name or a user.
        ...(id ?? { channel, unfurl_links: false, unfurl_media: false }),
        text: summary,
        parse: 'none',
        blocks: [{ type: 'rich_text', elements: [rows] }],
      },
    };
  },
  read(reply) {
    const { ok, channel, ts, error } = reply.body;
    if (ok === true) return { kind: 'sent', id: { channel, ts } };
    return failure(reply, STATUS_OF_ERROR.get(error) ?? reply.status, error);
  },
};
