// A write that fails names its file, and leaves the folder as it was.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { basename, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { writeNewFiles } from '../../src/node/output-folder.js';
import { COMMAND } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { need } from '../support/needs.js';
import { run } from '../support/saved-study.js';
import { TINY, resultsIn } from '../support/study.js';

/** Makes the renamings that `isRefused` picks fail with `code`. Gives a function that ends this. */
function refuseRenaming(code, isRefused) {
  const { renameSync } = fs;
  const install = (replacement) => {
    fs.renameSync = replacement;
    syncBuiltinESMExports();
  };
  install((from, to) => {
    if (isRefused(from, to)) throw Object.assign(new Error(code), { code });
    renameSync(from, to);
  });
  onTestFinished(() => install(renameSync));
  return () => install(renameSync);
}

test.each([
  [
    'a spreadsheet holds a table',
    'EBUSY',
    (...paths) => paths.some((path) => basename(path) === 'summary.csv'),
    /summary\.csv .* has it open/,
  ],
  [
    'an old table cannot be moved away',
    'EPERM',
    (from, to) => from !== to && /r.summary\.csv$/.test(from),
    /summary\.csv .* has it open/,
  ],
  ['the last file cannot be put in place', 'ENOSPC', (from) => /staged.manifest/.test(from), /manifest\.json .* full/],
])(
  'when %s, a study keeps all its old results until the same command succeeds',
  async (_, code, isRefused, message) => {
    const cwd = scratch(TINY);
    await run(cwd, 'r', { replicates: 5 });
    fs.writeFileSync(join(cwd, 'r/failures.csv'), 'edited');
    const before = resultsIn(join(cwd, 'r'));
    const release = refuseRenaming(code, isRefused);
    await expect(run(cwd, 'r')).rejects.toThrow(message);
    expect(resultsIn(join(cwd, 'r'))).toEqual(before);
    release();
    expect((await run(cwd, 'r')).files).toEqual((await run(cwd, 'unbroken')).files);
    expect(fs.readFileSync(join(cwd, 'r/failures.kept-1.csv'), 'utf8')).toBe('edited');
  },
);

test('new files are all written or none, and no folder is left in the way', () => {
  const folder = scratch({ 'same.csv': 'same' });
  refuseRenaming('EIO', (_, to) => basename(to) === 'last.csv');
  const files = { 'same.csv': 'same', 'first.csv': '1', 'charts/a/b.svg': new Uint8Array(2), 'last.csv': '3' };
  expect(() => writeNewFiles(folder, files)).toThrow(`${join(folder, 'last.csv')} cannot be written`);
  expect(fs.readdirSync(folder)).toEqual(['same.csv']);
});

test('a command that runs out of room names the file, and leaves nothing', (context) => {
  need(context, process.platform !== 'win32', 'a POSIX shell is needed');
  const cwd = scratch();
  const limited = ['-c', 'ulimit -f 16; exec "$@"', 'sh', process.execPath, COMMAND, 'init', 'mine'];
  const { status, stderr } = spawnSync('sh', limited, { cwd, encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/mine.scenario\.schema\.json cannot be written.*full/)]);
  expect(fs.readdirSync(cwd)).toEqual([]);
});
