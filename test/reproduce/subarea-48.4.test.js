import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';

const reproduced = (...flags) => JSON.parse(isobath(['reproduce', 'subarea-48.4', '--json', ...flags]).stdout);
const table5 = (rows) => rows.filter(({ table, published }) => table === 'Table 5' && published !== null);

test('Table 5 and the yield of Earl, Riley and Marsh (2022) are reproduced, and each difference has its reason', () => {
  const out = scratch();
  const { rows, input_checks, variants } = reproduced('--out', out);
  const find = (name) => rows.find(({ row }) => row.startsWith(name));
  expect(table5(rows).map(({ verdict }) => verdict)).toEqual(Array(24).fill('reproduced'));
  expect(find('five-year geometric mean (t)')).toMatchObject({ published: 1110, verdict: 'reproduced' });
  expect(find('yield at 0.038 (t)')).toMatchObject({ published: 42, verdict: 'reproduced' });
  // These three were computed from the printed inputs by a separate program.
  expect(input_checks[0]).toMatchObject({ row: 'recaptures used', published: 124, computed: 126 });
  expect(find('twelve-year').computed).toBeCloseTo(1032, 0);
  expect(variants[0].computed).toBeCloseTo(1148, 0);
  expect(rows.filter(({ verdict }) => verdict === 'differs')).toEqual([find('twelve-year')]);
  expect(find('twelve-year').note).toContain('1,032 t');
  // Table 5 has 25 cells, and three results follow from it. The Patagonian fit has six.
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toMatch(/Of 34 .* 27 agree, 1 differ, and 6 [^]*<svg/);
  expect(readFileSync(join(out, 'subarea-48.4-figure-6.svg'), 'utf8')).toContain('Five-year mean, 1,110 t');
});

test('a changed copy of the inputs changes the verdicts', () => {
  const copy = scratch();
  cpSync(join(ROOT, 'scenarios/subarea-48.4'), copy, { recursive: true });
  const file = join(copy, 'chapman.yaml');
  writeFileSync(file, readFileSync(file, 'utf8').replace('natural_mortality: 0.13', 'natural_mortality: 0.2'));
  expect(table5(reproduced('--inputs', copy).rows).map(({ verdict }) => verdict)).toEqual(Array(24).fill('differs'));
});

test('an unknown paper is bad usage, with the nearest name', () => {
  expect(isobath(['reproduce', '48.4'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"subarea-48.4"'),
  });
});
