import { spawn } from 'node-pty';
import { onTestFinished } from 'vitest';

/** Runs the command on a pseudo-terminal until the test ends, and hands its output to `feed`. */
export function onPty({ command: [file, ...args], cwd, env, columns, rows }, feed) {
  const pty = spawn(file, args, { name: env.TERM, cols: columns, rows, cwd, env });
  const feeding = pty.onData(feed);
  onTestFinished(() => {
    feeding.dispose();
    pty.kill('SIGHUP');
  });
  return pty;
}
