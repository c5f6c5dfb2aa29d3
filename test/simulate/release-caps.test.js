// Tags a tonne by zone, and caps on what a box tags.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { withinCaps } from '../../src/scenario/release-caps.js';
import { reference } from '../../src/simulate/reference/backend.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { mean, sum, tabulate, variance } from '../../src/statistics/vectors.js';
import { AGES, STATIC, changed, load, planFor } from '../support/small-scenarios.js';
import { Z } from '../support/statistics.js';

const ZONES = [
  { per_tonne: 9, boxes: [1, 2] },
  { per_tonne: 25, boxes: [4] },
];
const RATES = [9, 9, 0, 25, 0];

describe.each([
  ['static', STATIC, wasm],
  ['age-structured', AGES, wasm],
  ['reference', AGES, reference],
])('the %s model', (_, base, backend) => {
  async function boxesUnder(releases, fishing, replicates) {
    const simulate = simulatorOf(await planFor(changed(base, { fishing, tagging: { releases } })), backend);
    return tabulate(replicates, (index) => simulate(index + 1).observations.boxes);
  }

  test("tags each box at its zone's rate", async () => {
    const [{ releases, catchTonnes }] = await boxesUnder({ zones: ZONES, years: [2002, 2005] }, { effort_cv: 0.3 }, 1);
    expect(sum(releases[0])).toBe(0);
    for (let year = 1; year < 5; year++)
      RATES.forEach((rate, box) =>
        expect(Math.abs(releases[year][box] - rate * catchTonnes[year][box])).toBeLessThan(1),
      );
  });

  test('keeps those rates on average when the tags go out in clumps', async () => {
    const replicates = await boxesUnder({ zones: ZONES, per_haul: 10 }, {}, 60);
    const excess = replicates.map(({ releases, catchTonnes }) => releases[0][3] - 25 * catchTonnes[0][3]);
    expect(Math.abs(mean(excess))).toBeLessThan(Z * Math.sqrt(variance(excess) / 60));
    expect(variance(excess)).toBeGreaterThan(50);
  });

  test('breaks no cap, and passes on the tags that a box has no room for', async () => {
    const rule = { total: 90, max_tagged_share: 0.2, max_tags_per_tonne: 35, max_tags_per_box: 45 };
    let full = 0;
    for (const { releases, catchNumbers, catchTonnes } of await boxesUnder(
      rule,
      { effort_cv: 0.5, unreported_share: 0.3 },
      5,
    )) {
      releases.forEach((tags, year) => {
        const most = tags.map(
          (_, box) => Math.min(45, 0.2 * catchNumbers[year][box], 35 * catchTonnes[year][box]) + 1e-9,
        );
        expect(tags.filter((number, box) => number > most[box])).toEqual([]);
        expect(sum(tags)).toBe(Math.min(90, sum(most.map(Math.floor))));
        full += tags.filter((number, box) => number > 0 && number === Math.floor(most[box])).length;
      });
    }
    expect(full).toBeGreaterThan(10);
  });
});

test('capped tags keep their total where there is room, and their proportions among the boxes that are not full', () => {
  const box = fc.tuple(fc.integer({ min: 1, max: 100 }), fc.integer({ min: 0, max: 150 }));
  fc.assert(
    fc.property(fc.array(box, { minLength: 1, maxLength: 8 }), (boxes) => {
      const [due, most] = [0, 1].map((part) => boxes.map((each) => each[part]));
      const tags = withinCaps(due, most, sum(due));
      expect(sum(tags)).toBeCloseTo(Math.min(sum(due), sum(most)), 8);
      const raised = tags.flatMap((number, at) => (number < most[at] ? [number / due[at]] : []));
      for (const ratio of raised) expect(ratio).toBeCloseTo(raised[0], 8);
    }),
  );
});

test.each([
  [{ zones: ZONES, total: 5 }, /exactly one of per_tonne, total and zones/],
  [{ zones: ZONES, spread: 'even' }, /spread: the zones already say/],
  [{ zones: [...ZONES, { per_tonne: 1, boxes: [2] }] }, /zones\[3\].boxes\[1\]: box 2 is already in a zone/],
  [{ total: 5, max_tags_per_box: [{ box: 9, max_tags: 1 }] }, /there is no box "9"/],
  [{ total: 5, max_tags_per_box: 'none.csv' }, /caps nothing/],
])('%j is refused', async (releases, message) => {
  await expect(load(changed(STATIC, { tagging: { releases } }), { 'none.csv': 'box,max_tags\n' })).rejects.toThrow(
    message,
  );
});
