// The spatial correction with the movement estimated from the recaptures.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { JourneyLikelihood } from '../../src/estimate/movement/likelihood.js';
import { reachOf } from '../../src/estimate/movement/reach.js';
import { densitiesOf } from '../../src/estimate/overlap/density.js';
import { smoothed } from '../../src/estimate/overlap/smoothing.js';
import { chainOf } from '../../src/habitat/network.js';
import { readSettings } from '../../src/input/settings.js';
import { disk, packageFile } from '../../src/node/disk.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { dot, mean, sum, tabulate } from '../../src/statistics/vectors.js';
import { estimatorsOf, jobOf } from '../../src/study/run/job.js';
import { truthOf } from '../../src/study/score/truth.js';
import { assessedScenarioFrom } from '../../src/study/set-up/scenario.js';
import { expectExactGradient } from '../support/gradients.js';
import { AGES, GRID, STATIC, STATIC_CASES, changed, load } from '../support/small-scenarios.js';
import { Z, expectMean } from '../support/statistics.js';

const estimated = (method, options) => ({ method, spatial_correction: { movement: 'estimated' }, ...options });

async function studyOf({ scenario }) {
  const job = jobOf(scenario);
  return { job, simulate: simulatorOf(job.plan, wasm), estimators: await estimatorsOf(job) };
}

async function bundled(name, changes) {
  const settings = await readSettings(disk, packageFile(`scenarios/${name}.yaml`));
  Object.assign(settings.value, changed(settings.value, changes));
  return studyOf(await assessedScenarioFrom(disk, settings));
}

/** Each replicate's estimate of the last target of a quantity, over its truth. */
function scored({ simulate, estimators }, replicates, quantity) {
  const byReplicate = tabulate(replicates, (index) => {
    const { observations, truth } = simulate(index + 1);
    return estimators.map(({ targets, estimate }) => {
      const at = targets.findLastIndex((target) => target.quantity === quantity);
      const [found, real] = [estimate(observations)[at], truthOf(truth, targets[at])];
      expect(found.status).toBe('ok');
      return {
        ratio: found.estimate / real,
        cv: found.se / found.estimate,
        covers: found.lower <= real && real <= found.upper,
      };
    });
  });
  return estimators.map((_, index) => byReplicate.map((row) => row[index]));
}

describe('the likelihood of where tags came back', () => {
  // Three boxes of 10 km in a line. From an end, the spans are 0–5, 5–15 and 15–25 km; from the middle, two share 5–15.
  const reach = reachOf({ ...chainOf([10, 10, 10]), areasKm2: [1, 2, 3] });
  const shape = { origins: [0, 1], years: [1, 2], liberty: 2 };
  const evidence = {
    journeys: [
      { released: 0, from: 0, caught: 1, to: 0, tags: 7 },
      { released: 0, from: 0, caught: 2, to: 2, tags: 2 },
      { released: 1, from: 1, caught: 2, to: 0, tags: 3.5 },
    ],
    crowding: [0.4, -0.1, -0.3],
    pressure: [undefined, [2, 0.5, 0], [1, 0.2, 3]],
    uncaught: [0.7, 0.9, 0.95],
  };
  const likelihood = new JourneyLikelihood(reach, shape);
  likelihood.load(evidence);
  const points = fc.tuple(
    ...[
      [0, 4],
      [-1, 1],
      [-1, 2],
      [-1, 1],
    ].map(([min, max]) => fc.double({ min, max, noNaN: true })),
  );

  test('is that of the formulae', () => {
    fc.assert(
      fc.property(points, (point) => {
        const [logMedian, logSpread, slowing, attraction] = point;
        const P = evidence.crowding.map((own, from) => {
          const beyond = (km) => 1 / (1 + (km / Math.exp(logMedian - slowing * own)) ** Math.exp(-logSpread));
          const [stay, next, far] = [beyond(1e-9) - beyond(5), beyond(5) - beyond(15), beyond(15) - beyond(25)];
          const row = [
            [stay, next, far],
            [next / 2, stay, next / 2],
            [far, next, stay],
          ][from];
          const weights = row.map(
            (chance, to) => (chance + beyond(from === 1 ? 15 : 25) / 3) * Math.exp(attraction * evidence.crowding[to]),
          );
          return weights.map((weight) => weight / sum(weights));
        });
        likelihood
          .movementAt(point)
          .forEach((row, from) => row.forEach((chance, to) => expect(chance).toBeCloseTo(P[from][to], 10)));

        const second = tabulate(3, (to) =>
          sum(P[0].map((chance, via) => chance * evidence.uncaught[via] * P[via][to])),
        );
        const term = (g, year, to) => Math.log(dot(g, evidence.pressure[year]) / g[to]);
        const prior = ((logMedian - Math.log(5)) ** 2 / 16 + logSpread ** 2 + slowing ** 2 + attraction ** 2) / 2;
        expect(likelihood.tape.value(point)).toBeCloseTo(
          7 * term(P[0], 1, 0) + 2 * term(second, 2, 2) + 3.5 * term(P[1], 2, 0) + prior,
          7,
        );
      }),
      { numRuns: 30 },
    );
  });

  test('has an exact gradient', () => {
    fc.assert(
      fc.property(points, (point) => expectExactGradient(likelihood.tape, point)),
      { numRuns: 30 },
    );
  });
});

describe('smoothing CPUE', () => {
  test('leaves a smooth trend as it is, and fills a gap from both sides', () => {
    const trend = tabulate(12, (year) => [1 + 0.1 * year, 3 - 0.2 * year, NaN]);
    const { values, variances } = smoothed(trend.with(5, [NaN, 2, NaN]));
    values.forEach((row, year) =>
      row.slice(0, 2).forEach((value, box) => expect(value).toBeCloseTo(trend[year][box], 9)),
    );
    expect(values[3][2]).toBeNaN();
    expect(variances[4][0]).toBe(0);
    expect(variances[5][0]).toBeGreaterThan(0);
  });

  test('averages pure noise, and gives the variance of a mean', () => {
    const { values, variances } = smoothed(
      tabulate(20, (year) => tabulate(6, (box) => (box + 1) * (1 + 0.3 * (-1) ** (year + box)))),
    );
    values.forEach((row) => row.forEach((value, box) => expect(value / (box + 1)).toBeCloseTo(1, 2)));
    expect(variances[10][0] / ((0.3 ** 2 * 20) / 19 / 20)).toBeCloseTo(1, 1);
  });
});

describe('at South Georgia', () => {
  // science.md 8: with the published movement assumed, these are −6.0% and +9.6% out.
  test.each([
    ['half the distances', { movement: { distance_multiplier: 0.5 } }],
    ['twice the distances', { movement: { distance_multiplier: 2 } }],
    ['noisy CPUE and a fleet that shifts', { observations: { cpue: { box_cv: 0.3 } }, fishing: { effort_cv: 0.5 } }],
  ])('Chapman is unbiased, and its intervals hold, with %s', async (_, changes) => {
    const study = await bundled('south-georgia-static', {
      ...changes,
      tagging: { releases: { total: 3850, spread: 'catch', years: [2002, 2003] } },
      fishing: { ...changes.fishing, years: [2002, 2004] },
      estimators: [estimated('chapman'), { method: 'chapman', label: 'plain' }],
    });
    const [corrected, plain] = scored(study, 40, 'vulnerable_biomass');
    expectMean(
      corrected.map(({ ratio }) => ratio),
      1,
      'the corrected ratio',
      0.01,
    );
    expect(mean(plain.map(({ ratio }) => ratio))).toBeLessThan(0.9);
    expect(mean(corrected.map(({ covers }) => Number(covers)))).toBeGreaterThan(
      0.95 - Z * Math.sqrt((0.95 * 0.05) / 40),
    );
    expect(mean(corrected.map(({ cv }) => cv))).toBeGreaterThan(1.05 * mean(plain.map(({ cv }) => cv)));
  });

  test('B0 is within 4% where old fish move four times as far as young ones, once the overlap may vary with length', async () => {
    const year_classes = { years: [1995, 2008] };
    const study = await bundled('south-georgia', {
      population: { recruitment: { steepness: 0.75, sigma: 0 } },
      recapture: 'expected',
      movement: {
        by_age: [
          { from_age: 1, distance_multiplier: 0.25 },
          { from_age: 12, distance_multiplier: 4 },
        ],
      },
      estimators: [
        estimated('integrated', { year_classes }),
        estimated('integrated', { year_classes, label: 'flat', overlap_by_length: 0 }),
      ],
    });
    const [sloped, flat] = scored(study, 2, 'b0').map((rows) => mean(rows.map(({ ratio }) => ratio)));
    expect(Math.abs(sloped - 1)).toBeLessThan(0.04);
    expect(flat).toBeGreaterThan(1.04);
  });
});

describe('on small grounds', () => {
  const many = { releases: { total: 400, spread: 'catch' } };
  const withEstimators = (base, estimators, changes) => load(changed(base, { tagging: many, estimators, ...changes }));

  test('nothing of the true movement is read', async () => {
    const { job, simulate, estimators } = await studyOf(
      await withEstimators(AGES, [estimated('petersen'), estimated('integrated')]),
    );
    const habitat = { ...job.context.assumptions.habitat };
    for (const key of ['movement', 'distances', 'rule', 'mixingYears'])
      Object.defineProperty(habitat, key, { get: () => expect.unreachable(key) });
    const blind = await estimatorsOf({
      ...job,
      context: { ...job.context, assumptions: { ...job.context.assumptions, habitat } },
    });
    const { observations } = simulate(1);
    expect(blind.map(({ estimate }) => estimate(observations))).toEqual(
      estimators.map(({ estimate }) => estimate(observations)),
    );
    expect(blind[0].estimate(observations).at(-1).status).toBe('ok');
  });

  test.each([
    ['a chain', STATIC],
    ['depth bands', STATIC_CASES['depth bands and a closure']],
    ['cells', GRID],
  ])('an estimate on %s does not depend on the replicates before it, or on the other estimators', async (_, base) => {
    const together = await studyOf(
      await withEstimators(base, [estimated('petersen', { max_years_at_liberty: 1 }), estimated('chapman')]),
    );
    for (const replicate of [1, 2, 3])
      for (const { estimate } of together.estimators) estimate(together.simulate(replicate).observations);
    const alone = await studyOf(await withEstimators(base, [estimated('chapman')]));
    const { observations } = together.simulate(4);
    const [, shared] = together.estimators.map(({ estimate }) => estimate(observations));
    expect(shared).toEqual(alone.estimators[0].estimate(alone.simulate(4).observations));
    expect(shared.at(-1).status).toBe('ok');
  });

  test('where every box is fished equally hard, the overlap is 1 whatever the tags did', async () => {
    const fishing = { effort: { thousand_hooks: 40, spread: 'area' }, pattern_year: undefined };
    const overlaps = [
      { method: 'overlap', movement: 'estimated' },
      { method: 'overlap', label: 'brief', movement: 'estimated', max_years_at_liberty: 1 },
    ];
    const { job, simulate, estimators } = await studyOf(
      await withEstimators(STATIC, overlaps, { fishing, tagging: { releases: { total: 300, boxes: [1] } } }),
    );
    // Catches are whole fish, so the effort that took them is not quite even.
    const simulated = simulate(1).observations;
    const effort = simulated.years.map(() => job.context.assumptions.habitat.areasKm2);
    const observations = { ...simulated, boxes: { ...simulated.boxes, effort } };
    for (const { estimate } of estimators.flatMap((each) => each.estimate(observations)))
      expect(estimate).toBeCloseTo(1, 9);
  });

  test('too few recaptures is a status', async () => {
    const few = { tagging: { releases: { total: 4, boxes: [1] } } };
    const { simulate, estimators } = await studyOf(
      await withEstimators(AGES, [estimated('chapman'), estimated('integrated')], few),
    );
    const statuses = estimators.flatMap(({ estimate }) =>
      estimate(simulate(1).observations).map(({ status }) => status),
    );
    expect(new Set(statuses)).toEqual(new Set(['too_few_recaptures']));
  });

  test('a study is warned of ground that is never fished', async () => {
    const { warnings } = await withEstimators(STATIC, [estimated('chapman')]);
    expect(warnings.map(({ message }) => message)).toContainEqual(
      expect.stringMatching(/^33% of the area is never fished/),
    );
  });

  test('effort that caught nothing shows that a box is empty', () => {
    const boxes = { cpue: [[2, NaN, NaN]], catchTonnes: [[4, 0, 0]], effort: [[2, 5, 0]] };
    const options = { areasKm2: [1, 1, 1], neighbours: [[1, 2], [0], [0]], unfishedDensity: 1 };
    expect(densitiesOf(boxes, options)).toMatchObject({ biomass: [[0.5, 0, 0.5]], unfished: [2] });
  });

  test('there are no distances to scale', async () => {
    const spatial_correction = { movement: 'estimated', distance_multiplier: 2 };
    await expect(withEstimators(STATIC, [{ method: 'chapman', spatial_correction }]).then(studyOf)).rejects.toThrow(
      /no assumed distances/,
    );
  });
});
