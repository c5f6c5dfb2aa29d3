import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bench } from '../../src/node/study/library.js';
import { tabulate } from '../../src/statistics/vectors.js';
import { piecesOf } from '../../src/study/run/resume.js';
import { runStretches } from '../../src/study/run/schedule.js';
import { rangeOf } from '../../src/study/set-up/outline.js';
import { scratch } from '../support/files.js';
import { TINY } from '../support/study.js';

const numbersIn = ({ first, last }) => tabulate(last - first + 1, (index) => first + index);
const range = fc
  .tuple(fc.integer({ min: 1, max: 40 }), fc.nat(15))
  .map(([first, more]) => ({ first, last: first + more }));
const fileOf = (name, more) => join(scratch({ ...TINY, ...more }), name);
const lastBiomass = ({ quantity, year }) => quantity === 'vulnerable_biomass' && year === 2003;

describe('each replicate comes once and in order', () => {
  test('from shards', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 30 }), (replicates, count) => {
        const slices = tabulate(count, (at) => numbersIn(rangeOf({ replicates, shard: { index: at + 1, count } })));
        expect(slices.flat()).toEqual(numbersIn({ first: 1, last: replicates }));
      }),
    );
  });

  test('from saved batches that overlap and leave gaps', () => {
    fc.assert(
      fc.property(range, fc.array(range), (wanted, archived) => {
        const pieces = piecesOf(wanted, archived);
        expect(pieces.flatMap(numbersIn)).toEqual(numbersIn(wanted));
        for (const piece of pieces) {
          const held = (piece.saved ? [piece.saved] : archived).flatMap(numbersIn);
          expect(numbersIn(piece).map((replicate) => held.includes(replicate))).not.toContain(!piece.saved);
        }
      }),
    );
  });

  test('from threads that finish in any order', async () => {
    const job = { plan: { model: 'static' }, estimators: [] };
    await fc.assert(
      fc.asyncProperty(
        fc.scheduler(),
        fc.array(range),
        fc.integer({ min: 1, max: 4 }),
        async (scheduler, ranges, concurrency) => {
          const seconds = { simulating: 0.01, estimating: 0 };
          const executor = {
            concurrency,
            run: (_, first, count) => scheduler.schedule(Promise.resolve({ first, count, seconds })),
          };
          const stretches = ranges.map((each) => ({ ...each, job: () => job, isWanted: () => true }));
          const seen = [];
          const gather = async () => {
            for await (const { first, count } of runStretches(executor, stretches)) {
              seen.push(...numbersIn({ first, last: first + count - 1 }));
            }
          };
          await scheduler.waitFor(gather());
          expect(seen).toEqual(ranges.flatMap(numbersIn));
        },
      ),
      { numRuns: 40 },
    );
  });
});

describe('a study', () => {
  test('shares its random numbers, so that assuming half the detection halves Petersen in every replicate', async () => {
    const study = `scenario: tiny.yaml
set: { years: [2002, 2003] }
factors: { estimators.*.detection: [1, 0.5] }`;
    const { summary, differences } = await bench(fileOf('s.yaml', { 's.yaml': study }), { replicates: 50 });
    const [right, wrong] = summary.filter((row) => lastBiomass(row) && row.estimator === 'petersen');
    expect(wrong.mean_ratio).toBeCloseTo(right.mean_ratio / 2, 12);
    const paired = differences.find((row) => lastBiomass(row) && row.versus_scenario !== row.scenario);
    expect(paired).toMatchObject({ scenario: wrong.scenario, versus_scenario: right.scenario, n: 50 });
    expect(paired.rel_bias_difference).toBeCloseTo(-right.mean_ratio / 2, 12);
    expect(paired.rel_bias_difference_mcse).toBeCloseTo(right.rel_bias_mcse / 2, 12);
  });

  test('stops each scenario at the first hundred that meets the target, on any number of threads', async () => {
    const file = fileOf('s.yaml', { 's.yaml': 'scenario: tiny.yaml\nfactors: { tagging.releases.total: [200, 800] }' });
    const options = { target_mcse: 0.009, replicates: 5000, backend: 'wasm' };
    const { summary } = await bench(file, { ...options, threads: 1 });
    expect((await bench(file, { ...options, threads: 2 })).summary).toEqual(summary);

    const worst = (rows, { scenario }) =>
      Math.max(...rows.filter((row) => row.year === 2003 && row.scenario === scenario).map((row) => row.rel_bias_mcse));
    const [few, many] = [summary[0], summary.at(-1)];
    expect([few.n % 100, few.n > many.n, worst(summary, few) < 0.009]).toEqual([0, true, true]);
    const sooner = await bench(file, { replicates: few.n - 100, threads: 1 });
    expect(worst(sooner.summary, few)).toBeGreaterThanOrEqual(0.009);
  });
});

describe("a user's own estimator", () => {
  const mine = {
    label: 'mine',
    targets: () => [{ quantity: 'vulnerable_biomass', year: 2002 }],
    estimate({ releases, recaptures, catchTonnes }, { assumptions }) {
      const tags = releases[0] * Math.exp(-assumptions.tags.natural_mortality);
      const estimate = (tags * catchTonnes[1]) / recaptures[0][1];
      releases.fill(0);
      return [Number.isFinite(estimate) ? { estimate } : { status: 'nothing_back' }];
    },
  };

  test('is scored on the same replicates, with its failures counted, whatever it does to its data', async () => {
    const { summary, differences, failures } = await bench(fileOf('study.yaml'), { estimators: [mine] });
    const paired = differences.filter((row) => row.estimator === 'mine' && row.versus_estimator === 'petersen');
    expect(paired.map((row) => row.rel_bias_difference)).toEqual([expect.closeTo(0, 12), expect.closeTo(0, 12)]);
    const { n_failed } = summary.findLast((row) => row.estimator === 'petersen' && row.year === 2002);
    expect(failures.at(-1)).toMatchObject({ estimator: 'mine', status: 'nothing_back', n: n_failed });
  });

  test.each([
    [{ estimators: [{ ...mine, label: 'chapman' }] }, /two estimators are called/],
    [{ estimators: [{ ...mine, estimate: () => [] }] }, /mine gave 0 estimates for its 1 targets/],
    [{ estimators: [{ ...mine, estimate: () => JSON.parse('{') }] }, /JSON/],
    [{ estimators: [{ label: 'mine' }] }, /estimators.0.targets/],
    [{ replicate: 5 }, /"replicates"/],
    [{ replicates: -1 }, /replicates/],
  ])('or option that is wrong is refused: %#', async (options, message) => {
    await expect(bench(fileOf('tiny.yaml'), options)).rejects.toThrow(message);
  });
});
