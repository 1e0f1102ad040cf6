import { execFile } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { showInChat } from '../../src/chat.js';
import { Manager } from '../../src/index.js';
import { ROOT } from '../support/programs.js';
import { eventually } from '../support/wait.js';
import { BAD_TEXT, mockService, TOKEN, TOO_MANY } from './mock-services.js';

const SERVICES = ['slack', 'discord', 'telegram'];

function follow(options) {
  const manager = new Manager({ mode: 'off' });
  return { manager, chat: showInChat(manager, { intervalMs: 1000, ...options }) };
}

/** Runs a program in which `manager` is shown in the chat. `endMs` is how long its end took. */
function runJob(options, source, managerOptions = {}) {
  const program = `
    import { Manager } from 'footlights';
    import { showInChat } from 'footlights/chat';
    const manager = new Manager({ mode: 'off', ...${JSON.stringify(managerOptions)} });
    const chat = showInChat(manager, ${JSON.stringify({ intervalMs: 1000, ...options })});
    ${source};
    console.log(Date.now());`;
  return new Promise((resolve) => {
    execFile(process.execPath, ['--input-type=module', '-e', program], { cwd: ROOT }, (error, stdout, stderr) => {
      const warnings = stderr.match(/(?<=FootlightsWarning: ).*/g) ?? [];
      resolve({ status: error?.signal ?? error?.code ?? 0, stderr, warnings, endMs: Date.now() - Number(stdout) });
    });
  });
}

// These wait for the services' rate limits, and do next to no work.
describe.concurrent.for(SERVICES)('%s', (service) => {
  test('one message follows the tree, and ends with its failures', async ({ onTestFinished }) => {
    const mock = await mockService(service, undefined, onTestFinished);
    const { manager, chat } = follow(mock.options);
    const job = manager.counter(4, 'Backup');
    const [photos, mail] = [job.counter(10, 'Photos'), job.counter(10, 'Mail')];
    photos.update(5);
    await eventually(() =>
      expect(mock.message).toMatch(/^• Backup .*\n {2}• Photos +█{5}░{5} +50% +5\/10.*\n {2}• Mail/),
    );
    photos.update(5);
    photos.close();
    mail.fail(new Error('disk full'));
    job.update(4);
    job.close();
    await chat.stop();
    expect(mock.message).toMatch(/^! Backup +█{10} +100% +4\/4 .*1 failed\n {2}✗ Mail +0\/10 .*disk full$/);
    expect(mock).toMatchObject({ posts: 1, tooFast: 0 });
  });

  test('text mentions nobody and is no markup, and a crowd is cut to size', async ({ onTestFinished }) => {
    const mock = await mockService(service, undefined, onTestFinished);
    const { manager, chat } = follow(mock.options);
    const text = '````` @everyone <!here> <@U1> *b* <b>& 😀';
    for (let n = 0; n < 500; n++) manager.counter(9, `File ${n}`).close();
    manager.counter({ desc: '``` @all', postfix: `\x1b[31m${text}\n` });
    for (let n = 0; n < 40; n++) manager.counter(9, `Bad ${n}`).fail('😀``'.repeat(999));
    await chat.stop();
    expect(mock.message).toContain(`${text}\\n`);
    const shown = mock.message.match(/✗ Bad/g).length;
    expect(mock.message.split('\n').at(-1)).toBe(`500 more finished, ${40 - shown} more failed`);
    expect(mock.message.isWellFormed()).toBe(true);
    expect(mock.markup).toEqual([]);
  });

  test('a retry-after is kept, and then only the newest state is sent', async ({ onTestFinished }) => {
    const mock = await mockService(service, (n) => (n === 1 ? TOO_MANY[service](2) : undefined), onTestFinished);
    const { manager, chat } = follow(mock.options);
    const job = manager.counter(1000, 'Job');
    await eventually(() => expect(mock.times).toHaveLength(1));
    for (let n = 0; n < 1000; n++) job.update();
    job.close();
    await chat.stop();
    expect(mock.times[1] - mock.times[0]).toBeGreaterThanOrEqual(2000);
    expect(mock.history).toEqual([expect.stringContaining('100%')]);
  });

  test('half an emoji is sent as a replacement character', async ({ onTestFinished }) => {
    const mock = await mockService(service, undefined, onTestFinished);
    const { manager, chat } = follow(mock.options);
    manager.counter({ desc: '🎂🎂'.slice(0, 3), postfix: '🎂'.slice(1) }).fail('\ud83c!');
    await chat.stop();
    expect(mock.message).toMatch(/^✗ 🎂\ufffd .*\ufffd!/s);
    expect(mock.history.join().isWellFormed()).toBe(true);
  });

  const refuseBadText = (_, __, { body }) =>
    JSON.stringify(body).includes('bad.test') ? BAD_TEXT[service] : undefined;

  test('rows that are refused give way to a summary, and later rows are sent', async ({ onTestFinished }) => {
    const mock = await mockService(service, refuseBadText, onTestFinished);
    const job = `const job = manager.counter(1, 'bad.test'); const timer = setInterval(() => {}, 99);
      process.on('warning', () => { job.desc = 'Good'; job.update(); job.close(); clearInterval(timer); })`;
    const { warnings } = await runJob(mock.options, job);
    expect(mock.history).toEqual([expect.stringMatching(/^(In progress|Finished)$/), expect.stringMatching(/^✓ Good/)]);
    expect([mock.posts, warnings.length]).toEqual([1, 1]);
  });

  test('when the last rows are refused, the message still says how the job ended', async ({ onTestFinished }) => {
    const mock = await mockService(service, refuseBadText, onTestFinished);
    await runJob(mock.options, `manager.counter(1, 'Fetch').fail('no answer from bad.test')`);
    expect(mock.message).toBe('Finished, with failures');
  });

  test('a wrong token is reported once, and not tried again', async ({ onTestFinished }) => {
    const mock = await mockService(service, undefined, onTestFinished);
    const job = `const job = manager.counter(); const timer = setInterval(() => job.update(), 10);
      process.on('warning', () => clearInterval(timer))`;
    const { status, warnings } = await runJob({ ...mock.options, token: 'wrong-token' }, job);
    expect(warnings).toEqual([expect.stringMatching(/is not up to date: (invalid_auth|(401: )?Unauthorized)$/)]);
    expect([status, mock.times.length]).toEqual([0, 1]);
  });
});

describe.concurrent('trouble with the service', () => {
  test('a Discord webhook keeps its thread, and waits for a used-up limit', async ({ onTestFinished }) => {
    const headers = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset-after': '1.75' };
    const mock = await mockService('discord', (_, accept) => ({ ...accept(), headers }), onTestFinished);
    const webhookUrl = `${mock.options.baseUrl}/webhooks/7/${TOKEN}?thread_id=5`;
    const { manager, chat } = follow({ service: 'discord', webhookUrl });
    const job = manager.counter({ desc: 'Job' });
    await eventually(() => expect(mock.posts).toBe(1));
    job.close();
    await chat.stop();
    expect(mock.message).toMatch(/^✓ Job/);
    expect(mock.times[1] - mock.times[0]).toBeGreaterThanOrEqual(1750);
  });

  test.for(['/api', '/api/v6', '/api/v9'])(
    'a wait of Discord’s %s is read rightly',
    async (api, { onTestFinished }) => {
      const limit = (n, _, { url }) =>
        n === 1 ? TOO_MANY.discord(/\/v(8|9|10)\//.test(url.pathname) ? 1.2 : 1200) : undefined;
      for (const isWebhook of [true, false]) {
        const mock = await mockService('discord', limit, onTestFinished);
        const baseUrl = mock.options.baseUrl + api;
        const webhookUrl = `${baseUrl}/webhooks/7/${TOKEN}?thread_id=5`;
        const { manager, chat } = follow(isWebhook ? { service: 'discord', webhookUrl } : { ...mock.options, baseUrl });
        manager.counter({ desc: 'Job' }).close();
        await eventually(() => expect(mock.message).toMatch(/^✓ Job/));
        await chat.stop();
        expect(mock.times[1] - mock.times[0]).toBeGreaterThanOrEqual(1200);
      }
    },
  );

  test.for([
    ['has gone out', () => undefined, 1, /^✓ Job/],
    ['must wait longer than stop() does', (n) => (n === 1 ? TOO_MANY.telegram(5) : undefined), 2, /^✓ Job/],
    ['is put off again and again', () => TOO_MANY.telegram(5), 2, /^$/],
  ])('after stop(), the thread ends when the last edit %s', async ([, limit, requests, text], { onTestFinished }) => {
    const mock = await mockService('telegram', limit, onTestFinished);
    const job = `const timer = setInterval(() => {}, 99);
      process.on('worker', (thread) => thread.on('exit', () => clearInterval(timer)));
      manager.counter({ desc: 'Job' }).close(); await chat.stop()`;
    const { status } = await runJob(mock.options, job);
    expect([status, mock.times.length, mock.message ?? '']).toEqual([0, requests, expect.stringMatching(text)]);
  });

  test('a service that refuses the summary too is left alone', async ({ onTestFinished }) => {
    const mock = await mockService('telegram', undefined, onTestFinished);
    const { manager, chat } = follow({ ...mock.options, channel: 43 });
    const job = manager.counter({ desc: 'Job' });
    await eventually(() => expect(mock.times).toHaveLength(2));
    job.close();
    await chat.stop();
    expect(mock.times).toHaveLength(2);
  });

  test.for([
    ['slack', () => ({ body: { ok: false, error: 'internal_error' } })],
    ['discord', () => ({ status: 502, body: '<html>' })],
    ['telegram', (accept) => accept() && 'drop'],
  ])('%s: an edit that failed is made again', async ([service, fail], { onTestFinished }) => {
    const mock = await mockService(service, (n, accept) => (n === 2 ? fail(accept) : undefined), onTestFinished);
    const { manager, chat } = follow(mock.options);
    const job = manager.counter({ desc: 'Job' });
    await eventually(() => expect(mock.posts).toBe(1));
    job.close();
    await chat.stop();
    expect([mock.posts, mock.times.length, mock.message[0]]).toEqual([1, 3, '✓']);
  });

  test.for([
    ['never answers', () => 'hang', '', /no answer within 4 seconds/],
    ['never answers stop()', () => 'hang', 'await chat.stop()', /no answer within 4 seconds/],
    ['hangs up', () => 'drop', '', /Telegram/],
    ['wants an hour of quiet', () => TOO_MANY.telegram(3600), '', /Too Many Requests/],
    ['redirects', () => ({ status: 307, headers: { location: '/elsewhere' } }), '', /status 307/],
    ['is some other server', () => ({ body: 'hello' }), '', /unexpected answer/],
    [
      'quotes the token',
      () => ({ status: 404, body: { description: `no /bot${TOKEN} or ${encodeURIComponent(TOKEN)}` } }),
      '',
      /no \/bot\[token\]/,
    ],
  ])('a service that %s is reported once', async ([, interfere, last, warning], { onTestFinished }) => {
    const mock = await mockService('telegram', interfere, onTestFinished);
    const { status, stderr, warnings, endMs } = await runJob(mock.options, `manager.counter().close(); ${last}`);
    expect([status, warnings]).toEqual([0, [expect.stringMatching(warning)]]);
    expect(stderr).not.toContain('sEcReT');
    expect(endMs).toBeLessThan(8000);
  });
});

describe.concurrent('the final state arrives without stop()', () => {
  test.for([
    ['the work ends', 'job.update(2); job.close()', 0, /^✓ Job .*2\/2/],
    ['a counter is left open', 'job.update(2)', 0, /^✓ Job .*2\/2/],
    ['an error is not caught', 'job.fail("no disk"); throw new Error("no disk")', 1, /^✗ Job .*no disk/],
    ['process.exit() is called', 'job.update(); process.exit(3)', 3, /^■ Job .*1\/2.*stopped/],
    ['a handled signal comes', 'process.kill(process.pid); setInterval(() => {}, 99)', 'SIGTERM', /^■ Job/],
  ])('when %s', async ([, source, status, message], { onTestFinished }) => {
    const mock = await mockService('slack', undefined, onTestFinished);
    const job = `const job = manager.counter(2, 'Job'); ${source}`;
    const result = await runJob(mock.options, job, { handleSignals: status === 'SIGTERM' });
    expect(result).toMatchObject({ status, warnings: [] });
    expect(mock.message).toMatch(message);
  });

  test('and a loop that never yields is shown as it goes', async ({ onTestFinished }) => {
    const mock = await mockService('slack', undefined, onTestFinished);
    const block = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50)';
    await runJob(mock.options, `for (const _ of manager.track(Array(80))) ${block}`);
    expect(mock.history.at(-2)).toMatch(/^• .* [1-9]\d?%/);
    expect(mock.message).toMatch(/^✓ .*80\/80/);
  });
});

test('a row that is not left does not stay in the message as running', async () => {
  const mock = await mockService('slack');
  const { manager, chat } = follow(mock.options);
  const job = manager.counter({ leave: false });
  await eventually(() => expect(mock.posts).toBe(1));
  job.close();
  await chat.stop();
  expect(mock.message).toBe('Finished');
});

test('a row that is open at stop() keeps no rate or time left', async () => {
  const mock = await mockService('slack');
  const { manager, chat } = follow(mock.options);
  const job = manager.counter(10, 'Job');
  await eventually(() => expect(mock.posts).toBe(1));
  job.update(3);
  await chat.stop();
  expect(mock.message).toMatch(/^• Job .* 30% +3\/10( +\ds)?$/);
});

test('bad options are named, and secrets are not quoted', () => {
  const baseUrl = 'http://127.0.0.1:1';
  const errorOf = (options) => {
    try {
      follow(options);
    } catch (error) {
      return error.message;
    }
  };
  const errors = [
    { service: 'irc' },
    { service: 'slack', channel: 'C1', baseUrl },
    { service: 'slack', token: TOKEN, baseUrl },
    { service: 'slack', token: `Bearer ${TOKEN}`, channel: 'C1', baseUrl },
    { service: 'slack', webhookUrl: `${baseUrl}/${TOKEN}` },
    { service: 'discord', webhookUrl: `htps:/${TOKEN}` },
    { service: 'discord', webhookUrl: undefined },
    { service: 'discord', token: TOKEN, channel: 2 ** 60, baseUrl },
    { service: 'telegram', token: TOKEN, channel: 1, intervalMs: 10, baseUrl },
  ].map(errorOf);
  const expected = [
    '"service" must be one of',
    '"token" is missing',
    '"channel" is missing',
    '"token" must be',
    'only a Discord webhook',
    '"webhookUrl" must be',
    '"webhookUrl" is missing',
    '"channel" must be',
    '"intervalMs" must be 1000 or more',
  ];
  expect(errors).toEqual(expected.map((part) => expect.stringContaining(part)));
  expect(errors.join()).not.toContain('sEcReT');
  expect(() => showInChat({ service: 'slack' })).toThrow('takes a manager first');
});
