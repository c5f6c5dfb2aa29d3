// Compiles asm/ and embeds it and kernels/ as modules in src/generated/, so that Node and browsers load them alike.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const OUTPUT = 'src/generated';
/** It is WASM itself, and needs the first flag under ulimit -v. Without the second it starts another Node. */
const COMPILER = ['--disable-wasm-trap-handler', '--enable-source-maps', 'node_modules/assemblyscript/bin/asc.js'];
const FLAGS = [
  '-O3',
  '--noAssert',
  '--enable',
  'simd',
  '--importMemory',
  '--runtime',
  'stub',
  '--use',
  'abort=',
  ...(process.env.ISOBATH_DEBUG ? ['--debug'] : []),
  '--disableWarning',
  '112',
];

const filesIn = (folder, ending) =>
  existsSync(folder)
    ? readdirSync(folder, { recursive: true })
        .filter((file) => file.endsWith(ending))
        .map((file) => join(folder, file))
        .sort()
    : [];

/** Each folder of asm/ is one module, which may also import plain constants from src/. */
function embedWasm(name) {
  const own = filesIn(join('asm', name), '.ts').map((file) => readFileSync(file, 'utf8'));
  const shared = [...own.join('').matchAll(/from '\.\.\/\.\.\/(src\/.+)'/g)].map(([, path]) =>
    readFileSync(`${path}.ts`),
  );
  const hash = createHash('sha256').update([FLAGS, own, shared].join()).digest('hex');
  const stamp = `// Built from asm/${name} (${hash}).\n`;
  const target = `${OUTPUT}/${name}-wasm.ts`;
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(stamp)) return;

  const binary = `build/${name}.wasm`;
  execFileSync(process.execPath, [...COMPILER, `asm/${name}/index.ts`, '--outFile', binary, ...FLAGS], {
    stdio: ['ignore', process.stderr, process.stderr],
  });
  writeFileSync(target, `${stamp}export const base64: string = '${readFileSync(binary, 'base64')}';\n`);
}

export function embedKernels() {
  mkdirSync(OUTPUT, { recursive: true });
  for (const name of existsSync('asm') ? readdirSync('asm') : []) {
    if (existsSync(`asm/${name}/index.ts`)) embedWasm(name);
  }
  const shaders = filesIn('kernels', '.wgsl').map((file) => [basename(file, '.wgsl'), readFileSync(file, 'utf8')]);
  writeFileSync(`${OUTPUT}/wgsl.ts`, `export const wgsl = ${JSON.stringify(Object.fromEntries(shaders), null, 2)};\n`);
}
