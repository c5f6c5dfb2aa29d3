import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** Whether the project in `folder` has all that its lock file asks for, in working order. */
export function isInstalled(folder) {
  const isPresent = ([path, { version, optional }]) => {
    try {
      return !path || optional || readJson(folder, path, 'package.json').version === version;
    } catch {
      return false;
    }
  };
  // The bundler's native part is an optional package, which npm leaves out in silence under a Node that it rejects.
  const bundlerLoads = () => spawnSync(process.execPath, ['-e', 'import("rolldown")'], { cwd: folder }).status === 0;
  return Object.entries(readJson(folder, 'package-lock.json').packages).every(isPresent) && bundlerLoads();
}
