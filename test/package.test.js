// The packed package, installed in an empty project and for all folders.
import { execSync, spawn, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ROOT } from './support/cli.js';
import { scratch } from './support/files.js';

const folder = mkdtempSync(join(tmpdir(), 'isobath-'));
const project = join(folder, 'a project');
const command = join(project, 'node_modules/isobath/dist/isobath.js');
const node = (...args) => spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8' });
let tarball, tarballs;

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
  tarballs = all.map(({ filename }) => `../${filename}`).join(' ');
  execSync(`npm install --offline --no-audit --no-fund ${tarballs}`, { cwd: project, stdio: 'pipe' });
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('it is small, and holds no sources or tests', () => {
  expect(tarball.size).toBeLessThan(3 * 2 ** 20);
  expect(tarball.files.map(({ path }) => path).filter((path) => /^(src|test|asm|scripts)\//.test(path))).toEqual([]);
});

test('it holds every file and image that its documents link to', () => {
  const paths = tarball.files.map(({ path }) => path);
  const links = paths
    .filter((path) => path.endsWith('.md'))
    .flatMap((path) =>
      [...readFileSync(join(ROOT, path), 'utf8').matchAll(/\]\((?!\w+:)([\w./-]+)[)#]/g)].map(([, target]) =>
        posix.join(posix.dirname(path), target).replace(/\/$/, ''),
      ),
    );
  expect(links).toContain('docs/images/explore.png');
  expect(links.filter((link) => !paths.some((path) => `${path}/`.startsWith(`${link}/`)))).toEqual([]);
});

test('the citation is of this version, and no package is locked to one registry', () => {
  expect(readFileSync(join(project, 'node_modules/isobath/CITATION.cff'), 'utf8')).toContain(
    `\nversion: ${tarball.version}\n`,
  );
  expect(readFileSync(join(ROOT, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
});

// Our own npm scripts and set-up, around a tiny bundler and build, since the real ones take a minute.
test('npm pack in a fresh clone installs the tools before it builds', () => {
  const { name, version, type, engines, files, scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const devDependencies = { rolldown: 'file:tool' };
  const cwd = scratch({
    'package.json': JSON.stringify({ name, version, type, engines, files, scripts, devDependencies }),
    'tool/package.json': '{ "name": "rolldown", "version": "1.0.0" }',
    'tool/index.js': '',
    'scripts/build.js': `import 'rolldown';
      import { mkdirSync, writeFileSync } from 'node:fs';
      mkdirSync('dist/types', { recursive: true });
      writeFileSync('dist/types/index.d.ts', '');`,
  });
  for (const script of ['set-up.js', 'installed.js', 'supported-node.js'])
    cpSync(join(ROOT, 'scripts', script), join(cwd, 'scripts', script));
  const npm = (words) => execSync(`npm ${words} --offline`, { cwd, stdio: 'pipe' });
  npm('install --package-lock-only --ignore-scripts --no-audit');
  npm('pack');
  expect([`isobath-${version}.tgz`, 'dist'].map((path) => existsSync(join(cwd, path)))).toEqual([true, true]);
});

test('a global install gives the command without WebGPU, and finds WebGPU once that is installed too', () => {
  const prefix = join(folder, 'global');
  const install = (what) =>
    execSync(`npm install --global --prefix "${prefix}" --offline --no-audit --no-fund ${what}`, { cwd: project });
  const installed = join(prefix, process.platform === 'win32' ? '' : 'bin', 'isobath');
  const askForGpu = () =>
    spawnSync(`"${installed}" bench --backend webgpu --replicates 1`, { shell: true, encoding: 'utf8' }).stderr;
  install(tarballs);
  expect(askForGpu()).toContain('webgpu is not installed');
  const standIn = scratch({
    'package.json': '{ "name": "webgpu", "version": "0.6.2" }',
    'index.js': 'throw new Error("the stand-in was found")',
  });
  install(`"${standIn}"`);
  expect(askForGpu()).toContain('the stand-in was found');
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
  expect([status, stderr]).toEqual([2, expect.stringContaining('npm install --global webgpu')]);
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
