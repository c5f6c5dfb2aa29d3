import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isInstalled } from '../scripts/installed.js';
import { satisfies } from '../scripts/supported-node.js';
import { COMMAND, ROOT } from './support/cli.js';
import { scratch } from './support/files.js';

const readJson = (name) => JSON.parse(readFileSync(join(ROOT, name), 'utf8'));
const asNode = (version) =>
  `--import=data:text/javascript,Object.defineProperty(process.versions,'node',{value:'${version}'})`;

test('engines allows just the versions that every locked package allows', () => {
  const ranges = Object.entries(readJson('package-lock.json').packages).flatMap(([path, { engines, optional }]) =>
    path && !optional && /\b2\d/.test(engines?.node) ? engines.node : [],
  );
  const withMinors = (range) => range.replace(/(?<![.\d])\d+(?![.\d])/g, '$&.0');
  for (let major = 18; major <= 27; major++) {
    for (let minor = 0; minor <= 25; minor++) {
      const version = `${major}.${minor}.0`;
      const isAllowed = ranges.every((range) => satisfies(version, withMinors(range)));
      expect(satisfies(version, readJson('package.json').engines.node), version).toBe(isAllowed);
    }
  }
});

test.each(['set-up.js', 'build.js'])('%s names an unsupported Node, and makes nothing', (script) => {
  const cwd = scratch();
  for (const path of ['scripts', 'package.json']) cpSync(join(ROOT, path), join(cwd, path), { recursive: true });
  const { status, stderr } = spawnSync(process.execPath, [asNode('22.11.0'), `scripts/${script}`], {
    cwd,
    encoding: 'utf8',
  });
  const [, wanted] = /^This is Node\.js 22\.11\.0, and isobath needs (.*?)\. Install/.exec(stderr);
  expect(status).toBe(1);
  expect(readFileSync(join(ROOT, 'README.md'), 'utf8')).toContain(`Node.js ${wanted}.`);
  expect(readdirSync(cwd).sort()).toEqual(['package.json', 'scripts']);
});

test('the built command names a Node that is too old for it', () => {
  const { status, stderr } = spawnSync(process.execPath, [asNode('18.20.8'), COMMAND, '--help'], { encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringContaining('Node.js 18.20.8')]);
});

test.each([
  ['that is whole', {}, true],
  ['whose bundler lacks its native part', { 'node_modules/rolldown/index.js': 'require("./binding")' }, false],
  ['that was cut short', { 'node_modules/inner/package.json': '' }, false],
  ['of another version', { 'node_modules/inner/package.json': '{ "version": "0.9.0" }' }, false],
])('an installation %s is known for what it is', (_, damage, expected) => {
  const version = { version: '1.0.0' };
  const packages = {
    '': {},
    'node_modules/rolldown': version,
    'node_modules/inner': version,
    'node_modules/other': { optional: true },
  };
  const folder = scratch({
    'package-lock.json': JSON.stringify({ packages }),
    'node_modules/rolldown/package.json': JSON.stringify(version),
    'node_modules/rolldown/index.js': '',
    'node_modules/inner/package.json': JSON.stringify(version),
    ...damage,
  });
  expect(isInstalled(folder)).toBe(expected);
});
