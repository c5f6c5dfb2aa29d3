// Installs and builds whatever is missing or out of date, so that a fresh clone needs no other command.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const run = (command) => execSync(command, { stdio: ['ignore', process.stderr, process.stderr] });
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

function installed() {
  const { packages } = readJson('package-lock.json');
  return Object.keys({ ...packages[''].dependencies, ...packages[''].devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    return existsSync(folder) && readJson(`${folder}/package.json`).version === packages[folder].version;
  });
}

function built() {
  const sources = ['src', 'asm', 'kernels', 'scripts']
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)));
  const finished = modified('dist/types/index.d.ts');
  return sources.every((file) => modified(file) <= finished);
}

try {
  if (!installed()) run('npm ci --include=dev --no-audit --no-fund');
  if (!built()) run('node scripts/build.js');
} catch {
  console.error('isobath could not be installed and built: see the messages above.');
  process.exit(1);
}
