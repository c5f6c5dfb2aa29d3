// Builds dist/: kernels, then the bundles, then the page and the library's types (which --quick leaves out).
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { embedKernels } from './embed-kernels.js';
import { requireSupportedNode } from './supported-node.js';

requireSupportedNode();
const { bundle } = await import('./bundle.js');
process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** One bundle entry for each file of a folder that `pattern` matches. */
const entriesIn = (folder, pattern, prefix = '') =>
  Object.fromEntries(
    readdirSync(folder)
      .filter((file) => pattern.test(file))
      .map((file) => [prefix + basename(file, '.ts'), `${folder}/${file}`]),
  );

embedKernels();
rmSync('dist', { recursive: true, force: true });
await bundle(
  {
    index: 'src/index.ts',
    isobath: 'src/cli/main.ts',
    ...entriesIn('src/cli/commands', /\.ts$/, 'commands/'),
    ...entriesIn('src/node', /-worker\.ts$/),
  },
  'dist',
);
chmodSync('dist/isobath.js', 0o755);
await import('./build-schema.js');

if (!process.argv.includes('--quick')) {
  await import('./build-page.js');
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'], {
    stdio: 'inherit',
  });
}
