// Stand-ins for the chat services, on loopback. Each refuses what its service's documentation says it refuses.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text as readText } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export const TOKEN = '12345678:sEcReT-tOkEn_sEcReT';
const MIN_GAP_MS = 1000;

// A service gives `{ reply }` to refuse, or what it would show, whom it would notify, and its answer.
function slack({ url, headers, body }, message) {
  const refuse = (error) => ({ reply: { body: { ok: false, error } } });
  const isEdit = url.pathname === '/chat.update';
  if (!isEdit && url.pathname !== '/chat.postMessage') return refuse('unknown_method');
  if (headers.authorization !== `Bearer ${TOKEN}`) return refuse('invalid_auth');
  if (body.channel !== (isEdit ? 'C042' : '42')) return refuse('channel_not_found');
  if (isEdit && (!message || body.ts !== '1.0100')) return refuse('message_not_found');
  const parts = body.blocks.flatMap((block) => block.elements).flatMap((section) => section.elements);
  const shown = parts.map((part) => part.text).join('');
  if (shown === '') return refuse('invalid_blocks');
  if (shown.length > 4000) return refuse('msg_too_long');
  const markup = [...parts.filter(({ type }) => type !== 'text'), ...(body.text.match(/[<@*_`]/g) ?? [])];
  return { isEdit, shown, markup, reply: { body: { ok: true, channel: 'C042', ts: '1.0100' } } };
}

function discord({ method, url, headers, body }, message) {
  const refuse = (status, text) => ({ reply: { status, body: { message: text, code: 0 } } });
  const route = url.pathname.replace(/^\/api(\/v\d+)?/, '');
  const isWebhook = route.startsWith('/webhooks/');
  const isEdit = method === 'PATCH';
  const owner = isWebhook ? `/webhooks/7/${TOKEN}` : '/channels/42';
  if (!isWebhook && headers.authorization !== `Bot ${TOKEN}`) return refuse(401, '401: Unauthorized');
  if (!isWebhook && !/^DiscordBot \(.+, .+\)/.test(headers['user-agent'])) return refuse(403, 'Blocked');
  const path = owner + (isEdit ? '/messages/900' : isWebhook ? '' : '/messages');
  if (route !== path || (isEdit && !message)) return refuse(404, 'Unknown Webhook');
  if (isWebhook && url.searchParams.get('thread_id') !== '5') return refuse(404, 'Unknown Channel');
  if (!body.content || body.content.length > 2000) return refuse(400, 'Invalid Form Body');
  const [, shown, outside] = body.content.match(/^```\n([\s\S]*?)\n?```([\s\S]*)$/) ?? [0, '', body.content];
  const mentions = body.allowed_mentions?.parse?.length === 0 ? [] : (body.content.match(/@\w+/g) ?? []);
  const isSilent = isWebhook && !isEdit && url.searchParams.get('wait') !== 'true';
  const reply = isSilent ? { status: 204 } : { body: { id: '900' } };
  return { isEdit, shown: shown.replaceAll('\u200b', ''), markup: [...mentions, ...outside], reply };
}

function telegram({ url, body }, message) {
  const refuse = (status, description) => ({ reply: { status, body: { ok: false, error_code: status, description } } });
  const [, token, method] = url.pathname.match(/^\/bot([^/]*)\/(sendMessage|editMessageText)$/) ?? [];
  const isEdit = method === 'editMessageText';
  if (token !== TOKEN) return refuse(401, 'Unauthorized');
  if (String(body.chat_id) !== '42') return refuse(400, 'Bad Request: chat not found');
  if (isEdit && (!message || body.message_id !== 900)) return refuse(400, 'Bad Request: message to edit not found');
  if (!body.text.trim() || body.text.length > 4096) return refuse(400, 'Bad Request: message is too long');
  if (!body.text.isWellFormed()) return refuse(400, 'Bad Request: text must be encoded in UTF-8');
  if (body.text === message) return refuse(400, 'Bad Request: message is not modified: the content is the same');
  const [entity] = body.entities ?? [];
  const isCode =
    !body.parse_mode && entity?.type === 'pre' && entity.offset === 0 && entity.length === body.text.length;
  const markup = isCode ? [] : (body.text.match(/@\w+/g) ?? []);
  return { isEdit, shown: body.text, markup, reply: { body: { ok: true, result: { message_id: 900 } } } };
}

/** Each service's own way to ask for a wait. */
export const TOO_MANY = {
  slack: (seconds) => ({ status: 429, headers: { 'retry-after': seconds }, body: { ok: false, error: 'ratelimited' } }),
  discord: (seconds) => ({ status: 429, body: { message: 'You are being rate limited.', retry_after: seconds } }),
  telegram: (seconds) => ({
    status: 429,
    body: { ok: false, error_code: 429, description: 'Too Many Requests', parameters: { retry_after: seconds } },
  }),
};

/** Each service's own way to refuse what a message says. */
export const BAD_TEXT = {
  slack: { body: { ok: false, error: 'invalid_blocks' } },
  discord: { status: 400, body: { message: 'Message blocked by harmful links filter', code: 240000 } },
  telegram: { status: 400, body: { ok: false, error_code: 400, description: 'Bad Request: ENTITY_BOUNDS_INVALID' } },
};

/**
 * `interfere(number, accept, call)` may answer a request in the service's place: with a reply, `'hang'` or `'drop'`.
 * `accept()` lets the service take the request, and gives its reply.
 */
export async function mockService(service, interfere = () => undefined, finished = onTestFinished) {
  const mock = { message: undefined, posts: 0, history: [], markup: [], times: [], tooFast: 0, options: {} };
  const server = createServer(async (request, response) => {
    const { method, headers } = request;
    const call = {
      method,
      headers,
      url: new URL(request.url, 'http://mock'),
      body: JSON.parse(await readText(request)),
    };
    const isTooFast = performance.now() - mock.times.at(-1) < MIN_GAP_MS;
    mock.times.push(performance.now());
    const accept = () => {
      if (isTooFast) mock.tooFast++;
      if (isTooFast) return TOO_MANY[service](1);
      if (!headers['content-type'].startsWith('application/json')) return { status: 400 };
      const { isEdit, shown, markup, reply } = { slack, discord, telegram }[service](call, mock.message);
      if (shown === undefined) return reply;
      if (!isEdit) mock.posts++;
      mock.message = shown;
      mock.history.push(shown);
      mock.markup.push(...markup);
      return reply;
    };
    const reply = interfere(mock.times.length, accept, call) ?? accept();
    if (reply === 'drop') request.socket.destroy();
    else if (reply !== 'hang') response.writeHead(reply.status ?? 200, reply.headers).end(JSON.stringify(reply.body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  finished(() => server.close().closeAllConnections());
  mock.options = { service, token: TOKEN, channel: 42, baseUrl: `http://127.0.0.1:${server.address().port}` };
  return mock;
}
