// Expected values are the paper's, closed forms, or those that a separate program computed from the printed inputs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { disk } from '../../src/node/disk.js';
import { loadCase, ratiosOf, tagsByBox } from '../../src/reproduce/agnew-2006/cases.js';
import { speedShares } from '../../src/reproduce/agnew-2006/displacement.js';
import { figures } from '../../src/reproduce/agnew-2006/figures.js';
import { reproducePaper } from '../../src/reproduce/reproduce.js';
import { reproductionText } from '../../src/reproduce/terminal.js';
import { correlation } from '../../src/statistics/regression.js';
import { loadAssessedScenario } from '../../src/study/set-up/scenario.js';
import { ROOT, isobath } from '../support/cli.js';
import { sharedFile } from '../support/needs.js';

const inputs = { files: disk, path: (name) => join(ROOT, 'scenarios/agnew-2006', name) };
let result, rows;
const find = (table, name) => rows.find((row) => row.table === `Table ${table}` && row.row === `case ${name}`);

beforeAll(async () => {
  result = await reproducePaper('agnew-2006', inputs);
  ({ rows } = result);
}, 60_000);

// In equal boxes, r = Σ tags × Σ effort / (77 × Σ tags × effort).
test.each([
  ['1', 1],
  ['2, as described', 1],
  ['3, as described', 1],
  ['4', (473 * 275) / (77 * 20_273)],
  ['5', (374 * 374) / (77 * 671)],
  ['6', (77 * 77) / (80 * 75.5)],
  ['7', 1],
  ['8', 1],
])('Table 1, case %s', (name, r) => {
  expect(find(1, name).computed).toBeCloseTo(r, 10);
  expect(find(1, name).verdict).toBe('reproduced');
});

test('as Table 1 prints cases 2 and 3, there is no estimate', () => {
  for (const name of ['2, as printed', '3, as printed']) {
    expect(find(1, name)).toMatchObject({ computed: NaN, verdict: 'differs', note: expect.stringContaining('never') });
  }
});

// The mean of 1,000 histories is allowed 4 standard errors, and half the last digit of the expectation.
test.each([
  ['1', 1.0035, 0.00005, 0.004],
  ['2', 0.9718, 0.00005, 0.011],
  ['3', 0.987, 0.0005, 0.011],
  ['4', 0.729, 0.0005, 0.011],
])('Table 2, case %s, by method A', (name, expected, rounding, historySd) => {
  const { computed } = find(2, `${name}, method A`);
  expect(Math.abs(computed - expected)).toBeLessThan(rounding + (4 * historySd) / Math.sqrt(1000));
});

test('the printed cases 1 and 2 are within the noise of one history, and effort by area has no bias', () => {
  expect(find(2, '2, method A').noise).toBeCloseTo(0.011, 2);
  for (const name of ['1, method A', '1, method B', '2, method A', '2, method B']) {
    expect(['reproduced', 'within_noise']).toContain(find(2, name).verdict);
  }
  expect(result.variants).toMatchObject([{ row: 'case 1, method A, effort by area', computed: expect.closeTo(1, 10) }]);
});

test('the text fits 100 columns', () => {
  expect(reproductionText([result])).not.toMatch(/.{101}/);
});

test('cases 3 to 5 are marked as stand-ins, and method B has the narrower intervals as the paper notes', () => {
  const standIns = rows.filter(({ table, row }) => table === 'Table 2' && /^case [345]/.test(row));
  expect(standIns.map(({ verdict }) => verdict)).toEqual(Array(14).fill('inputs_unpublished'));
  for (const name of ['4', '5']) {
    const [a, b] = ['A', 'B'].map((method) => {
      const [lower, r, upper] = [', lower limit', '', ', upper limit'].map(
        (part) => find(2, `${name}, method ${method}${part}`).computed,
      );
      expect(lower < r && r < upper).toBe(true);
      return upper - lower;
    });
    expect(b).toBeLessThan(a);
  }
});

test('Figures 4a and 4b rest on the known chance of staying and correlation of mixed tags with fish', async () => {
  const scenario = await loadCase(inputs, 2, '2');
  const [staying, moving] = speedShares(scenario, 1, [0, 1]);
  expect([staying, moving]).toEqual([expect.closeTo(0.4738, 3), expect.closeTo(0.5262, 3)]);
  const fish = scenario.boxes.map((box) => box.fish);
  expect(correlation(fish, tagsByBox(scenario))).toBeCloseTo(0.897, 2);
});

test('distance is the shortest way round, over the years at liberty', () => {
  const network = {
    widthsKm: [10, 30, 100, 10],
    neighbours: [
      [1, 3],
      [0, 2],
      [1, 3],
      [0, 2],
    ],
  };
  const onward = [0, 1, 2, 3].map((from) => [0, 1, 2, 3].map((to) => Number(to === (from + 1) % 4)));
  const scenario = { network, movement: { rules: [{ model: 'matrix', matrix: onward }] } };
  // In two years, boxes 0 and 2 swap (65 km by way of box 3), and so do 1 and 3 (30 km by way of box 0).
  expect(speedShares(scenario, 2, [0, 15, 16, 32.5, 33])).toEqual([0, 0.5, 0, 0.5, 0]);
});

test('the three figures draw, with no missing coordinate', async () => {
  const { chartSvg } = await import('../../src/report/shared/charts/svg.js');
  const read = async (file) => Buffer.from(readFileSync(file, 'utf8').replace('replicates: 1000', 'replicates: 5'));
  const svgs = Object.values(await figures({ ...inputs, files: { ...disk, read } })).map(chartSvg);
  expect(svgs.map((svg) => /After Figure (\w+)/.exec(svg)[1])).toEqual(['4a', '4b', '5']);
  expect(svgs.join()).not.toContain('NaN');
  expect(svgs[2].match(/<circle/g).length).toBeGreaterThanOrEqual(4 * 77);
}, 60_000);

test('bench runs the same files to the same result', () => {
  const { summary } = JSON.parse(isobath(['bench', inputs.path('table-1-case-5.yaml'), '--json']).stdout);
  expect(summary[0].mean_ratio).toBeCloseTo(find(1, '5').computed, 12);
});

test('the bundled static scenario is the example study', async (context) => {
  const example = sharedFile(context, 'examples/south-georgia-static.yaml');
  const ratios = async (file) => {
    const { scenario, estimators } = await loadAssessedScenario(disk, file);
    return ratiosOf({ ...scenario, estimator: estimators[0], replicates: 5 });
  };
  expect(await ratios(join(ROOT, 'scenarios/south-georgia-static.yaml'))).toEqual(await ratios(example));
});
