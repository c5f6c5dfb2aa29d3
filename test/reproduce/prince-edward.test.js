import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { disk } from '../../src/node/disk.js';
import { chartSvg } from '../../src/report/shared/charts/svg.js';
import { judge } from '../../src/reproduce/comparison.js';
import { loadCase } from '../../src/reproduce/prince-edward/cases.js';
import { TABLE_5 } from '../../src/reproduce/prince-edward/published.js';
import { compareCase } from '../../src/reproduce/prince-edward/table-5.js';
import { reproducePaper } from '../../src/reproduce/reproduce.js';
import { reproductionText } from '../../src/reproduce/terminal.js';
import { ROOT, isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';

const BUNDLED = join(ROOT, 'scenarios/prince-edward');

const inputsIn = (folder) => ({ files: disk, path: (name) => join(folder, name) });
const judged = (comparisons) => comparisons.map((row) => judge('prince-edward', row));

test('Table 5 of Brandão et al. (2002) is reproduced where its catches can be taken, and each difference has a reason', async () => {
  const result = await reproducePaper('prince-edward', inputsIn(BUNDLED));
  const { rows, figures } = result;
  expect(reproductionText([result])).not.toMatch(/.{101}/);
  const find = (name) => rows.find(({ row }) => row === name);
  const agreeing = rows.filter(({ row }) => /^survey|^double(?!.*limit)|MSY \(t\)|vulnerable K/.test(row));
  expect(new Set(agreeing.map(({ verdict }) => verdict))).toEqual(new Set(['reproduced']));
  expect(rows.filter(({ verdict, note }) => verdict === 'differs' && !note)).toEqual([]);

  // These two were computed from the printed inputs by a separate program.
  expect(find('base case: K (t)').computed).toBeCloseTo(23223, 0);
  expect(find('base case: −ln L').computed).toBeCloseTo(-3.369, 3);
  expect(find('base case: K (t)')).toMatchObject({
    verdict: 'differs',
    note: expect.stringContaining('catch of 1997'),
  });
  expect(chartSvg((await figures())['figure-1'])).toMatch(/our K 23,223 t; printed 15,153 t[^]*800 t a year/);
});

test('assess runs the same file', () => {
  const { estimates } = JSON.parse(isobath(['assess', 'scenarios/prince-edward/aspm.yaml', '--json']).stdout);
  const find = (label, name) => estimates.find(({ estimator, quantity }) => estimator === label && quantity === name);
  expect(find('base', 'b0').estimate).toBeCloseTo(23223, 0);
  expect(find('survey_2500', 'msy').estimate).toBeCloseTo(839, 0);
});

test('a changed copy of the inputs changes the verdicts', async () => {
  const copy = scratch();
  cpSync(BUNDLED, copy, { recursive: true });
  const file = join(copy, 'catch.csv');
  writeFileSync(file, readFileSync(file, 'utf8').replace('21350', '22350'));
  const [k] = judged(compareCase(await loadCase(inputsIn(copy), TABLE_5.at(-1))));
  expect(k).toMatchObject({ row: 'survey 2,500 t: K (t)', verdict: 'differs' });
});
