import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Vitest's global setup: an X server without a screen, on a free display, for kitty and VTE. */
export async function setup() {
  const flags = ['-displayfd', '1', '-screen', '0', '1280x800x24', '-nolisten', 'tcp', '-noreset'];
  const server = spawn('Xvfb', flags, { stdio: ['ignore', 'pipe', 'inherit'] });
  await once(server, 'spawn');
  const [display] = await once(server.stdout, 'data');
  process.env.DISPLAY = `:${Number(display)}`;
  delete process.env.WAYLAND_DISPLAY;
  return () => void server.kill();
}
