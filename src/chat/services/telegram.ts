import { endpoint, failure, recordOf, type Service } from './service.js';

const MAX_LENGTH = 4096;

export const telegram: Service = {
  name: 'Telegram',
  fits: (text) => text.length <= MAX_LENGTH,
  call: ({ baseUrl = 'https://api.telegram.org', token, channel }, { text }, id) => ({
    method: 'POST',
    url: endpoint(baseUrl, `/bot${token}/${id ? 'editMessageText' : 'sendMessage'}`),
    body: {
      chat_id: channel,
      ...id,
      // With no `parse_mode` nothing is markup, and no mention or link can be inside a `pre` entity.
      text,
      entities: [{ type: 'pre', offset: 0, length: text.length }],
      link_preview_options: { is_disabled: true },
    },
  }),
  read(reply) {
    const { ok, result, description, error_code: code, parameters } = reply.body;
    // An edit is repeated when its answer was lost, and Telegram calls an edit that changes nothing an error.
    if (ok === true || /message is not modified/.test(String(description))) {
      return { kind: 'sent', id: { message_id: recordOf(result).message_id } };
    }
    const { retry_after: retryAfter, migrate_to_chat_id: movedTo } = recordOf(parameters);
    const message = movedTo === undefined ? description : `the chat has moved to ${movedTo}`;
    return failure(reply, typeof code === 'number' ? code : reply.status, message, retryAfter);
  },
};
