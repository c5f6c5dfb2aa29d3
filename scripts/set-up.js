// Installs and builds whatever is missing or out of date, so that a fresh clone needs no other command.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isInstalled } from './installed.js';
import { requireSupportedNode } from './supported-node.js';

const run = (command) => execSync(command, { stdio: ['ignore', process.stderr, process.stderr] });
const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

function built() {
  const sources = ['src', 'asm', 'kernels', 'scripts']
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)));
  const finished = modified('dist/types/index.d.ts');
  return sources.every((file) => modified(file) <= finished);
}

requireSupportedNode();
try {
  // npm hands its own flags down, and those of `npm pack --dry-run` would leave nothing installed.
  if (!isInstalled('.')) run('npm ci --include=dev --include=optional --no-dry-run --no-audit --no-fund');
  if (!built()) run('node scripts/build.js');
} catch {
  console.error('isobath could not be installed and built: see the messages above.');
  process.exit(1);
}
