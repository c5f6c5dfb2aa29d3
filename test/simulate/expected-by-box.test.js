import { expect, test } from 'vitest';
import { disk, packageFile } from '../../src/node/disk.js';
import { loadScenario } from '../../src/scenario/load.js';
import { expectedByBox } from '../../src/simulate/expected-by-box.js';
import { planOf } from '../../src/simulate/plan.js';
import { sum } from '../../src/statistics/vectors.js';
import { filesOf } from '../support/files.js';

const TWO_BOXES = `
years: [2000, 2002]
area:
  boxes:
    - { box: 1, cpue_t_per_1000_hooks: 0.1, area_km2: 100, width_km: 10, mean_weight_t: 0.01 }
    - { box: 2, cpue_t_per_1000_hooks: 0.2, area_km2: 100, width_km: 10, mean_weight_t: 0.01 }
population: { model: static, natural_mortality: 0.2 }
movement:
  model: matrix
  matrix: [{ from: 1, to: 1, probability: 0.75 }, { from: 1, to: 2, probability: 0.25 }, { from: 2, to: 2, probability: 1 }]
fishing:
  effort: [{ year: 2001, box: 1, thousand_hooks: 100 }]
tagging:
  releases: [{ year: 2000, box: 1, tags: 1000 }]
  tagging_mortality: 0.1
`;

const expectedOf = async (files, path) => expectedByBox(planOf((await loadScenario(files, path)).scenario));

test('tags in two boxes move, die and are caught as worked by hand', async () => {
  const { fish, effort, harvestRate, tags } = await expectedOf(filesOf({ 'two.yaml': TWO_BOXES }), 'two.yaml');
  const near = (values) => values.map((value) => expect.closeTo(value, 6));
  const [first, second] = [900 * Math.exp(-0.2), 900 * Math.exp(-0.4)];
  expect(fish[0]).toEqual(near([10_000, 20_000]));
  expect(effort[1]).toEqual([100, 0]);
  expect(harvestRate[1]).toEqual(near([0.1, 0]));
  expect(tags).toEqual([
    [0, 0],
    near([0.75 * first, 0.25 * first]),
    near([0.75 * 0.9 * 0.75 * second, (0.75 * 0.9 * 0.25 + 0.25) * second]),
  ]);
});

test("the default study's biomass matches a separate program's, and a tag goes out for each tonne", async () => {
  const { fish, releases } = await expectedOf(disk, packageFile('scenarios/south-georgia.yaml'));
  expect(Math.abs(sum(fish[0]) / 117_186 - 1)).toBeLessThan(0.003);
  expect(Math.abs(sum(fish[19]) / 63_688 - 1)).toBeLessThan(0.003);
  expect(Math.abs(sum(releases[10]) / 4400 - 1)).toBeLessThan(0.01);
});
