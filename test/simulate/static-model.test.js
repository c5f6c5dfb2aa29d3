import gammaln from '@stdlib/math-base-special-gammaln';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { reference } from '../../src/simulate/reference/backend.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { staticConditionsOf } from '../../src/simulate/static-conditions.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { sum, tabulate, zeros } from '../../src/statistics/vectors.js';
import { STATIC, STATIC_CASES, changed, planFor } from '../support/small-scenarios.js';
import { expectToFit } from '../support/statistics.js';

const logChoose = (n, k) => (k < 0 || k > n ? -Infinity : gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1));
const hypergeometric = (marked, all, drawn) =>
  tabulate(marked + 1, (k) =>
    Math.exp(logChoose(marked, k) + logChoose(all - marked, drawn - k) - logChoose(all, drawn)),
  );
const binomial = (n, p) => tabulate(n + 1, (k) => Math.exp(logChoose(n, k)) * p ** k * (1 - p) ** (n - k));

/** Two boxes of 100 fish, with 30 and 20 tags; a year later, 40 fish are caught from the first. */
const TWO_BOXES = {
  years: [2001, 2002],
  area: {
    boxes: [1, 2].map((box) => ({ box, cpue_t_per_1000_hooks: 1, area_km2: 10, width_km: 10, mean_weight_t: 1 })),
  },
  population: { model: 'static', natural_mortality: 0 },
  movement: { model: 'none' },
  fishing: { effort: [{ year: 2002, box: 1, thousand_hooks: 40 }] },
  tagging: {
    releases: [
      { year: 2001, box: 1, tags: 30 },
      { year: 2001, box: 2, tags: 20 },
    ],
  },
};

describe.each([
  ['wasm', wasm, 20_000],
  ['reference', reference, 2000],
])('%s', (_, backend, replicates) => {
  async function histogram(changes, read) {
    const plan = await planFor(changed(TWO_BOXES, changes));
    const [model, conditions] = [backend.staticModel(plan), staticConditionsOf(plan.scenario)()];
    const counts = zeros(51);
    for (let replicate = 1; replicate <= replicates; replicate++) counts[read(model(replicate, conditions))]++;
    return counts;
  }

  test('sampled recaptures are hypergeometric', async () => {
    expectToFit(await histogram({}, (tally) => tally.tagsReported[1]), hypergeometric(30, 100, 40));
  });

  // ⌈(1 − e^−M) × 50⌉ die: 13 at M = 0.3, and 39 at M = 1.5.
  test.each([
    [0.3, 13],
    [1.5, 39],
  ])('at M = %f, exactly %i tags die, wherever they are', async (natural_mortality, deaths) => {
    const counts = await histogram({ population: { natural_mortality }, recapture: 'expected' }, (tally) => {
      if (tally.tagsPresent[1] !== 50 - deaths) throw new Error(`${tally.tagsPresent[1]} tags survived`);
      return tally.tagsByBox[2];
    });
    expectToFit(counts, hypergeometric(30, 50, 50 - deaths));
  });

  test('independent deaths, tagging mortality and the loss of both tags are binomial', async () => {
    const changes = {
      population: { natural_mortality: 0.2, deaths: 'independent' },
      tagging: { tagging_mortality: 0.1, tag_loss: 0.5, double_tagged: true },
    };
    const survival = 0.9 * Math.exp(-0.2) * (1 - (1 - Math.exp(-0.5)) ** 2);
    expectToFit(await histogram(changes, (tally) => tally.tagsPresent[1]), binomial(50, survival));
  });

  test('detection is binomial', async () => {
    const changes = { fishing: { effort: [{ year: 2002, box: 1, thousand_hooks: 100 }] }, tagging: { detection: 0.6 } };
    expectToFit(await histogram(changes, (tally) => tally.tagsReported[1]), binomial(30, 0.6));
  });

  test('method A reports C·G/N, and removes that number rounded at random', async () => {
    const changes = { recapture: 'expected', fishing: { effort: [{ year: 2002, box: 1, thousand_hooks: 41 }] } };
    const { observations } = simulatorOf(await planFor(changed(TWO_BOXES, changes)), backend)(1);
    expect(observations.recaptures[0][1]).toBeCloseTo(12.3, 12);
    expectToFit(await histogram(changes, (tally) => tally.tagsCaught[1]), [...zeros(12), 0.7, 0.3, 0]);
  });

  test('redraw: fishing keeps one history and repeats only the fishing', async () => {
    const changes = { redraw: 'fishing', movement: { model: 'mixed' }, population: { natural_mortality: 0.3 } };
    const inFirstBox = await histogram({ ...changes, recapture: 'expected' }, (tally) => tally.tagsByBox[2]);
    const tags = inFirstBox.indexOf(replicates);
    expect(tags).toBeGreaterThan(0);
    expectToFit(await histogram(changes, (tally) => tally.tagsReported[1]), hypergeometric(tags, 100, 40));
  });

  test.each(Object.entries(STATIC_CASES))('each cohort is conserved: %s', async (_, settings) => {
    const plan = await planFor(settings);
    const { years, liberty } = plan.kernel;
    const conditions = staticConditionsOf(plan.scenario)(backend.noise(1)(1));
    const { tagsLost, tagsPresent, tagsCaught } = backend.staticModel(plan)(1, conditions);
    for (let release = 0; release < years - 1; release++) {
      let alive = conditions.totals.releases[release];
      for (let cohort = 0; cohort < liberty && release + cohort + 1 < years; cohort++) {
        const at = (release + cohort + 1) * liberty + cohort;
        expect(tagsPresent[at]).toBe(alive - tagsLost[at]);
        alive = tagsPresent[at] - tagsCaught[at];
      }
    }
    expect(sum(tagsCaught)).toBeGreaterThan(0);
  });
});

describe('chances below the 1 in 256 that a byte can tell', () => {
  const many = (tags, area_km2) => ({
    area: { boxes: TWO_BOXES.area.boxes.map((box) => ({ ...box, area_km2 })) },
    tagging: { releases: [{ year: 2001, box: 1, tags }] },
  });
  const base = changed(TWO_BOXES, many(1003, 4000));
  const drift = [
    { from: 1, to: 1, probability: 0.998 },
    { from: 1, to: 2, probability: 0.002 },
    { from: 2, to: 2, probability: 1 },
  ];

  test.each([
    ['capture', {}, (tally) => tally.tagsCaught[1], hypergeometric(1003, 40_000, 40)],
    ['loss', { tagging: { tagging_mortality: 0.005 } }, (tally) => tally.tagsLost[1], binomial(1003, 0.005)],
    [
      'movement',
      { movement: { model: 'matrix', matrix: drift }, recapture: 'expected' },
      (tally) => tally.tagsByBox[3],
      binomial(1003, 0.002),
    ],
  ])('are exact in %s', async (_, changes, read, chances) => {
    const plan = await planFor(changed(base, changes));
    const [model, conditions] = [wasm.staticModel(plan), staticConditionsOf(plan.scenario)()];
    const counts = zeros(31);
    for (let replicate = 1; replicate <= 20_000; replicate++) counts[read(model(replicate, conditions))]++;
    expectToFit(counts, chances.slice(0, 31));
  });
});

test('a replicate is the same whatever ran before it', async () => {
  const plans = await Promise.all(Object.values(STATIC_CASES).map((settings) => planFor(settings)));
  const used = plans.map((plan) => simulatorOf(plan, wasm));
  fc.assert(
    fc.property(fc.nat(plans.length - 1), fc.integer({ min: 1, max: 1e8 }), (index, replicate) => {
      expect(used[index](replicate)).toEqual(simulatorOf(plans[index], wasm)(replicate));
    }),
    { numRuns: 40 },
  );
});

test('a rule releases exactly its total, in whole tags', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 999 }),
      fc.constantFrom('even', 'area', 'density', 'catch'),
      async (total, spread) => {
        const { observations } = simulatorOf(
          await planFor(changed(STATIC, { tagging: { releases: { total, spread } } })),
          wasm,
        )(1);
        expect(observations.releases).toEqual(Array(5).fill(total));
        expect(observations.boxes.releases.flat().every(Number.isInteger)).toBe(true);
      },
    ),
    { numRuns: 20 },
  );
});
