// The packed package, installed in an empty folder without its optional dependency.
import { execSync, spawn, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ROOT } from './support/cli.js';

const folder = mkdtempSync(join(tmpdir(), 'isobath-'));
const project = join(folder, 'a project');
const command = join(project, 'node_modules/isobath/dist/isobath.js');
const node = (...args) => spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8' });
let tarball;

/** Packs a copy with no scripts, since `prepare` would rebuild dist/ under the other tests. */
function pack(source, name) {
  const manifest = JSON.parse(readFileSync(join(source, 'package.json'), 'utf8'));
  const copy = join(folder, name);
  cpSync(source, copy, {
    recursive: true,
    dereference: true,
    filter: (path) => !/^[\\/]?(node_modules|\.git|build)\b/.test(path.slice(source.length)),
  });
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  const [packed] = Object.values(
    JSON.parse(execSync('npm pack --json --pack-destination ..', { cwd: copy, encoding: 'utf8' })),
  );
  return { ...packed, dependencies: Object.keys(manifest.dependencies ?? {}) };
}

beforeAll(() => {
  tarball = pack(ROOT, 'isobath');
  const all = [tarball, ...tarball.dependencies.map((name) => pack(join(ROOT, 'node_modules', name), name))];
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  const files = all.map(({ filename }) => `../${filename}`).join(' ');
  execSync(`npm install --offline --omit=optional --no-audit --no-fund ${files}`, { cwd: project, stdio: 'pipe' });
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('it is small, and holds no sources or tests', () => {
  expect(tarball.size).toBeLessThan(2 * 2 ** 20);
  expect(tarball.files.map(({ path }) => path).filter((path) => /^(src|test|asm|scripts)\//.test(path))).toEqual([]);
});

test('bench with no file runs the bundled study', () => {
  const output = execSync('npx --no isobath bench --replicates 4 --threads 2 --json', { cwd: project, stdio: 'pipe' });
  const { manifest, summary } = JSON.parse(output);
  expect(manifest).toMatchObject({ backend: 'wasm', replicates: 4 });
  expect(summary.find(({ quantity }) => quantity === 'b0')).toMatchObject({ scenario: 'South Georgia', n: 4 });
});

test('asking for WebGPU says what to install', () => {
  expect(existsSync(join(project, 'node_modules/webgpu'))).toBe(false);
  const { status, stderr } = node(command, 'bench', '--backend', 'webgpu', '--replicates', '1');
  expect([status, stderr]).toEqual([2, expect.stringContaining('--include=optional')]);
});

test('reproduce and init find their files', () => {
  const { rows } = JSON.parse(node(command, 'reproduce', 'subarea-48.4', '--json').stdout);
  expect(rows).toContainEqual(expect.objectContaining({ published: 1110, verdict: 'reproduced' }));
  expect(node(command, 'init', 'mine').status).toBe(0);
  expect(node(command, 'check', 'mine/scenario.yaml').status).toBe(0);
});

test('explore serves the page', async () => {
  const server = spawn(process.execPath, [command, 'explore', '--port', '0'], { cwd: project });
  onTestFinished(() => server.kill());
  const address = await new Promise((resolve, reject) => {
    server.stdout.on('data', (text) => /http:\/\/127\.0\.0\.1:\d+/.exec(text)?.forEach(resolve));
    server.on('exit', (status) => reject(new Error(`explore ended with status ${status}`)));
  });
  expect(await (await fetch(address)).text()).toContain('page.js');
  expect((await fetch(`${address}/page.js`)).status).toBe(200);
});

test('the library imports, with types that a strict project accepts', () => {
  const program = `
    import { InputError, assess, bench, prepare, type Summary } from 'isobath';
    const scenarios = 'node_modules/isobath/scenarios';
    const study = await bench(scenarios + '/south-georgia-static.yaml', { replicates: 3 });
    const row: Summary = study.summary[0];
    const { estimates } = await assess(scenarios + '/subarea-48.4/chapman.yaml');
    const biomass = estimates.find(({ quantity, year }) => quantity === 'vulnerable_biomass' && year === 2022);
    // @ts-expect-error The types must be real, and not any.
    const wrong: string = prepare.estimateDetection({ both: 8, visual_only: 2, electronic_only: 2 }).visual.estimate;
    const refused = await bench('absent.yaml').catch((error: unknown) => error instanceof InputError);
    console.log(row.n, Math.round(biomass?.estimate ?? NaN), wrong, refused);`;
  writeFileSync(join(project, 'program.ts'), program);
  const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
  expect(node(compiler, '--strict', '--module', 'nodenext', '--target', 'es2022', 'program.ts').stdout).toBe('');
  expect(node('program.js').stdout).toBe('3 611 0.8 true\n');
});
