// The WGSL kernels on a real driver, against the WASM kernels.
import fc from 'fast-check';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { disk, packageFile } from '../../../src/node/disk.js';
import { loadScenario } from '../../../src/scenario/load.js';
import { planOf } from '../../../src/simulate/plan.js';
import { simulatorOf } from '../../../src/simulate/simulator.js';
import { wasm } from '../../../src/simulate/wasm/backend.js';
import { openDevice } from '../../../src/simulate/webgpu/device.js';
import { conditionDrawer } from '../../../src/simulate/webgpu/drawn-conditions.js';
import { Gpu } from '../../../src/simulate/webgpu/gpu.js';
import { TURN } from '../../../src/simulate/webgpu/program.js';
import { joinTallies, talliedBackend } from '../../../src/simulate/webgpu/tallies.js';
import { dot, mean, sum, tabulate } from '../../../src/statistics/vectors.js';
import { disagreementWithWasm } from '../../../src/study/run/gpu-check.js';
import { AGES, AGE_CASES, GRID, STATIC, STATIC_CASES, changed, planFor } from '../../support/small-scenarios.js';
import { expectSameMoments } from '../../support/statistics.js';
import { besideWasm, chainOfBoxes, needDawn, onChain } from '../../support/webgpu.js';

let gpu;
beforeEach(async (context) => {
  const dawn = await needDawn(context);
  gpu ??= await Gpu.open(() => openDevice(dawn));
});
afterAll(() => gpu?.close());

const compare = async (plan, first, count) => besideWasm(plan, await gpu.tallies(plan, first, count));
const withKernel = (plan, changes) => ({ ...plan, kernel: { ...plan.kernel, ...changes } });

describe('static tallies equal those of WASM', () => {
  test.each(
    Object.entries({
      ...STATIC_CASES,
      'one history': changed(STATIC, { redraw: 'fishing', tagging: { mixing_years: 1, tag_loss: 0.1 } }),
      'no deaths': changed(STATIC, { population: { natural_mortality: 0 } }),
      'every fish of some boxes caught': changed(STATIC, { fishing: { catch_t: 25, effort_cv: 2 } }),
      'the largest seed': changed(STATIC, { seed: 2 ** 32 - 1 }),
    }),
  )('%s', async (_, settings) => {
    const { got, expected } = await compare(await planFor(settings), 99_999_990, 5);
    expect(sum(expected[0].tagsCaught)).toBeGreaterThan(0);
    expect(got).toEqual(expected);
  });

  test('with more tags in a box than one turn takes', async () => {
    const settings = changed(changed(STATIC, onChain(300, 3 * TURN + 1)), { fishing: { detection: 0.6 } });
    const { got, expected } = await compare(await planFor(settings, { 'boxes.csv': chainOfBoxes(2, 200) }), 1, 2);
    expect(got).toEqual(expected);
  });

  test('for any boxes, tags, mortality and seed', () =>
    fc.assert(
      fc.asyncProperty(
        fc.record({
          boxes: fc.integer({ min: 1, max: 70 }),
          tags: fc.integer({ min: 1, max: 700 }),
          mortality: fc.double({ min: 0, max: 2, noNaN: true }),
          liberty: fc.integer({ min: 1, max: 4 }),
          seed: fc.nat(),
          recapture: fc.constantFrom('sampled', 'expected'),
        }),
        async ({ boxes, tags, mortality, liberty, seed, recapture }) => {
          const settings = changed(changed(STATIC, onChain(10 * boxes, tags)), {
            seed,
            recapture,
            population: { natural_mortality: mortality },
            tagging: { max_years_at_liberty: liberty },
          });
          const { got, expected } = await compare(await planFor(settings, { 'boxes.csv': chainOfBoxes(boxes) }), 1, 2);
          expect(got).toEqual(expected);
        },
      ),
      { numRuns: 15 },
    ));
});

test.each([
  ...['the plain model', 'method A', 'mixed tags and a matrix', 'a noisy fleet, clumps and rates by year'].map(
    (name) => [name, STATIC_CASES[name]],
  ),
  ['ages', GRID],
  ['ages and method A', changed(GRID, { recapture: 'expected' })],
])('recaptures by box are those of WASM: %s', async (_, settings) => {
  const plan = await planFor(settings, {}, true);
  const tallies = await gpu.tallies(plan, 1, 1);
  const [got, expected] = [talliedBackend(wasm, () => tallies), wasm].map(
    (backend) => simulatorOf(plan, backend)(1).observations.boxes.recaptures,
  );
  expect(expected.length).toBeGreaterThan(10);
  expect(got).toEqual(
    expected.map((row) => ({ ...row, tags: plan.model === 'static' ? row.tags : expect.closeTo(row.tags, 3) })),
  );
});

test.each([
  ['static', STATIC_CASES['shifting effort and tags by the tonne']],
  ['age-structured', AGE_CASES['shifting effort, with the cap reached']],
])('conditions that are drawn ahead are those that the device would draw: %s', async (_, settings) => {
  const plan = await planFor(settings);
  const drawn = conditionDrawer(plan)(2, 5);
  const [got, expected] = [await gpu.tallies(plan, 4, 2, drawn), await gpu.tallies(plan, 4, 2)];
  expect(got.words).toEqual(expected.words);
  expect((await gpu.tallies(plan, 4, 2, { ...drawn, first: 3 })).words).not.toEqual(expected.words);
});

/** The largest relative difference between two tallies. Shortfalls are differences, so they are taken against the catch. */
function largestDifference(got, expected) {
  const differences = Object.entries(expected).flatMap(([name, values]) => {
    const floor = name === 'shortfall' ? sum(expected.catchByBox) / values.length : 1e-6;
    return values.map((value, index) => Math.abs(got[name][index] - value) / Math.max(value, floor));
  });
  return Math.max(...differences);
}

function withoutTags(plan) {
  const none = (name) => [name, plan.kernel[name].map(() => 0)];
  return withKernel(plan, Object.fromEntries(['releaseTable', 'releaseTotal', 'releasePerTonne'].map(none)));
}

const ALL_AGE_CASES = {
  ...AGE_CASES,
  'a table of releases, some where nothing is caught': changed(AGES, {
    tagging: { releases: [1, 3].map((box) => ({ year: 2002, box, tags: 70 })), max_years_at_liberty: 2 },
  }),
  'effort that follows the fish steeply in a huge stock': changed(AGES, {
    population: { b0_t: 1e9 },
    fishing: { follows_fish: 10, catch_t: 2e7 },
    tagging: { releases: { total: 200 } },
  }),
};

describe('age-structured truth without tags agrees with WASM to 1e-4', () => {
  test.each(Object.entries(ALL_AGE_CASES))('%s', async (_, settings) => {
    const { got, expected } = await compare(withoutTags(await planFor(settings)), 1, 2);
    got.forEach((tally, index) => expect(largestDifference(tally, expected[index])).toBeLessThan(1e-4));
  });

  test('South Georgia', async () => {
    const { scenario } = await loadScenario(disk, packageFile('scenarios/south-georgia.yaml'));
    const { got, expected } = await compare(withoutTags(planOf(scenario)), 1, 1);
    expect(largestDifference(got[0], expected[0])).toBeLessThan(1e-4);
  });
});

describe('at the ends of single precision', () => {
  test('a stock fished to nothing goes on missing its catch', async () => {
    const settings = changed(changed(AGES, onChain(100, 5)), {
      years: [2001, 2110],
      population: { recruitment: { steepness: 0.21 } },
      fishing: { catch_t: 500, follows_fish: 1, selectivity: { curve: 'knife_edge', age: 1 } },
      tagging: { releases: { total: 5, spread: 'catch', years: [2001, 2002] }, max_years_at_liberty: 1 },
    });
    const { got, expected } = await compare(await planFor(settings, { 'boxes.csv': chainOfBoxes(2) }), 1, 1);
    expect(expected[0].catchByBox.at(-1)).toBeLessThan(1e-50);
    expect(got[0].catchByBox.at(-1)).toBeLessThan(1e-20);
    got[0].shortfall.forEach((tonnes, year) => expect(tonnes / expected[0].shortfall[year]).toBeCloseTo(1, 4));
  });
});

describe('age-structured tags', () => {
  // Both backends make the same draws, so they part only where one falls within rounding of a threshold. With a few
  // thousand draws and errors near 1e-6, that is about one replicate in a hundred; three in eight has a chance of 6e-5.
  test.each(Object.entries(ALL_AGE_CASES))('meet the same fates as in WASM: %s', async (_, settings) => {
    const { got, expected } = await compare(await planFor(settings), 1, 8);
    expect(sum(expected.map(({ recaptures }) => sum(recaptures)))).toBeGreaterThan(0);
    const parted = got.filter((tally, index) => !(largestDifference(tally, expected[index]) < 1e-4));
    expect(parted.length).toBeLessThan(3);
  });

  test('pass the trial that auto makes of a GPU', async () => {
    expect(await disagreementWithWasm(gpu, await planFor(AGES))).toBeUndefined();
  });

  test('are released by the thousand, over more boxes than a workgroup has lanes', async () => {
    const settings = changed(changed(AGES, onChain(100, 0)), {
      years: [2001, 2002],
      population: { b0_t: 50_000 },
      fishing: { catch_t: 4000 },
      tagging: { releases: [2, 69].map((box) => ({ year: 2001, box, tags: 2100 })) },
    });
    const { got, expected } = await compare(await planFor(settings, { 'boxes.csv': chainOfBoxes(70) }), 1, 1);
    expect(got[0].releasesByBox).toEqual(expected[0].releasesByBox);
    // A draw that rounding moves takes one fish from one age to the next.
    const moved = got[0].releasesAtAge.map((count, index) => Math.abs(count - expected[0].releasesAtAge[index]));
    expect(sum(moved)).toBeLessThanOrEqual(2);
  });

  test('are forgone where the fish run out', async () => {
    const plan = await planFor(
      changed(AGES, { tagging: { releases: { total: 5000, boxes: [5], years: [2001, 2001] } } }),
    );
    const { got, expected } = await compare(plan, 1, 2);
    expect(sum(expected[0].releasesByBox)).toBeLessThan(4000);
    expect(got.map(({ releasesAtAge }) => releasesAtAge)).toEqual(expected.map(({ releasesAtAge }) => releasesAtAge));
    expect(Math.min(...got[0].numbers)).toBeGreaterThanOrEqual(0);
  });

  test('give observations with the means and variances of other replicates on WASM', async () => {
    const plan = await planFor(AGE_CASES['two sexes, two fisheries and a survey']);
    const byPosition = (values) =>
      dot(
        values,
        tabulate(values.length, (index) => index + 1),
      );
    const statistics = ({ observations: seen, truth }) => ({
      recaptures: sum(seen.recaptures.flat()),
      'years of recapture': sum(seen.recaptures.map(byPosition)),
      'places of release': sum(seen.boxes.releases.map(byPosition)),
      'lengths released': sum(seen.tagLengths.releases[0].counts.map(byPosition)),
      catch: sum(seen.catchTonnes),
      SSB: truth.quantities.ssb.at(-1),
    });
    const tallies = await gpu.tallies(plan, 1, 100);
    const [onGpu, onWasm] = [talliedBackend(wasm, () => tallies), wasm].map((backend) => simulatorOf(plan, backend));
    const got = tabulate(tallies.count, (index) => statistics(onGpu(index + 1)));
    const expected = tabulate(400, (index) => statistics(onWasm(index + 1001)));
    expect(mean(got.map(({ recaptures }) => recaptures))).toBeGreaterThan(5);
    for (const name of Object.keys(got[0])) {
      expectSameMoments(...[got, expected].map((sample) => sample.map((row) => row[name])), name, 1e-4);
    }
  });
});

describe('age-structured tallies repeat to the bit', () => {
  const settings = changed(AGE_CASES['two sexes, two fisheries and a survey'], { recapture: 'expected' });

  test('whatever the size and order of batches', async () => {
    const plan = await planFor(settings);
    const whole = await gpu.tallies(plan, 1, 7);
    const [last, first, middle] = await Promise.all([
      gpu.tallies(plan, 5, 3),
      gpu.tallies(plan, 1, 1),
      gpu.tallies(plan, 2, 3),
    ]);
    expect(joinTallies([first, middle, last], 1, 7).words).toEqual(whole.words);
  });

  test('when the room for tags is outgrown', async () => {
    const plan = await planFor(settings);
    const [roomy, cramped] = [
      await gpu.tallies(plan, 1, 3),
      await gpu.tallies(withKernel(plan, { tagCapacity: 60 }), 1, 3),
    ];
    expect(cramped.words).toEqual(roomy.words);
  });
});

// Last, since the failure costs the device and its compiled stages.
test('a number too large for single precision is an error', async () => {
  const plan = withKernel(withoutTags(await planFor(AGES)), { r0: 1e39 });
  await expect(gpu.tallies(plan, 1, 1)).rejects.toThrow(/too large for single precision/);
});
