// The flags are newer than the oldest Node that we support, so these programs run on one from npm.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { createServer as createTlsServer } from 'node:tls';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { mockService } from '../chat/mock-services.js';
import { ROOT } from '../support/programs.js';

const run = promisify(execFile);
const NODE = `${ROOT}test/integration/node_modules/node/bin/node`;

function runJob(options, flags, env) {
  const program = `
    import { Manager } from 'footlights';
    import { showInChat } from 'footlights/chat';
    const manager = new Manager({ mode: 'off' });
    showInChat(manager, ${JSON.stringify(options)});
    manager.counter({ desc: 'Job' }).close();`;
  return run(NODE, [...flags, '--input-type=module', '-e', program], { cwd: ROOT, env });
}

function join(near, baseUrl) {
  const far = connect(Number(new URL(baseUrl).port), '127.0.0.1');
  for (const socket of [near, far]) socket.on('error', () => socket.destroy());
  near.pipe(far).pipe(near);
}

/** A proxy that leads only to the mock, by a tunnel or by passing on a request. */
async function proxyTo(baseUrl) {
  const proxy = { url: '', isUsed: false };
  const server = createServer(async (request, response) => {
    proxy.isUsed = true;
    const { method, headers } = request;
    const url = baseUrl + new URL(request.url).pathname;
    response.end(await (await fetch(url, { method, headers, body: request, duplex: 'half' })).text());
  });
  server.on('connect', (_, near) => {
    proxy.isUsed = true;
    near.write('HTTP/1.1 200 OK\r\n\r\n');
    join(near, baseUrl);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  proxy.url = `http://127.0.0.1:${server.address().port}`;
  return proxy;
}

test.for([
  [['--use-env-proxy'], {}, true],
  [['--use_env_proxy', '--use-system-ca'], {}, true],
  [[], { NODE_OPTIONS: '--no-deprecation "--use-env-proxy"' }, true],
  [[], { NODE_USE_ENV_PROXY: '1' }, true],
  [[], {}, false],
  [['--no-use-env-proxy'], { NODE_USE_ENV_PROXY: '1' }, false],
  [['--no-use-env-proxy'], { NODE_OPTIONS: '--use-env-proxy' }, false],
  [['--use-env-proxy'], { NO_PROXY: '127.0.0.1' }, false],
])('with %j and %j, the message goes through the proxy: %s', async ([flags, env, isUsed]) => {
  const mock = await mockService('slack');
  const proxy = await proxyTo(mock.options.baseUrl);
  await runJob(mock.options, flags, { HTTP_PROXY: proxy.url, ...env });
  expect([mock.message, proxy.isUsed]).toEqual([expect.stringMatching(/^✓ Job/), isUsed]);
});

test('with --use-system-ca, a certificate that only the system trusts is accepted', async () => {
  const cwd = mkdtempSync(`${tmpdir()}/footlights-`);
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const request =
    'req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=mock -addext subjectAltName=IP:127.0.0.1';
  await run('openssl', request.split(' '), { cwd });
  const mock = await mockService('slack');
  const server = createTlsServer({ key: readFileSync(`${cwd}/key`), cert: readFileSync(`${cwd}/cert`) }, (near) =>
    join(near, mock.options.baseUrl),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  const options = { ...mock.options, baseUrl: `https://127.0.0.1:${server.address().port}` };
  const env = { SSL_CERT_FILE: `${cwd}/cert` };
  expect((await runJob(options, [], env)).stderr).toContain('SELF_SIGNED');
  await runJob(options, ['--use-system-ca'], env);
  expect(mock.message).toMatch(/^✓ Job/);
});
