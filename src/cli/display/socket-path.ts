import { builtins } from '../../support/builtins.js';
import { deviceOf } from '../../terminal/descriptors.js';
import { processGroup } from '../../terminal/job-control.js';

/** Socket paths are cut silently at about 104 bytes, and a process id is added to this one while it is set up. */
const MAX_PATH_BYTES = 90;

/**
 * The socket of this pipeline on this terminal, in a folder that only this user can enter, under the first of `bases`
 * that will do. Every version must come to the same path, so that their commands can share a pipeline.
 */
export function pipelineSocketPath(
  bases = [process.env.XDG_RUNTIME_DIR, builtins.os().tmpdir(), '/tmp'],
): string | undefined {
  const user = process.getuid?.();
  if (user === undefined) return undefined;
  const fs = builtins.fs();
  const name = `${deviceOf(process.stderr)}-${processGroup() ?? 0}`;
  for (const base of bases) {
    const folder: string = `${base}/footlights-${user}`;
    if (!base || Buffer.byteLength(folder + name) > MAX_PATH_BYTES) continue;
    try {
      if (!fs.existsSync(folder)) fs.mkdirSync(folder, { mode: 0o700 });
    } catch {
      // Another command of the pipeline may have been quicker. The check below decides.
    }
    try {
      const stats = fs.lstatSync(folder);
      if (stats.isDirectory() && stats.uid === user && (stats.mode & 0o077) === 0) return `${folder}/${name}`;
    } catch {
      // The next base may do.
    }
  }
  return undefined;
}
