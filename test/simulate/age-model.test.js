import { describe, expect, test } from 'vitest';
import { createEstimator } from '../../src/methods/choices.js';
import { disk, packageFile } from '../../src/node/disk.js';
import { contextOf } from '../../src/scenario/context.js';
import { ageConditionsOf } from '../../src/simulate/conditions.js';
import { Fate } from '../../src/simulate/fates.js';
import { planOf } from '../../src/simulate/plan.js';
import { reference } from '../../src/simulate/reference/backend.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { rowOf } from '../../src/simulate/tally.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { dot, mean, sum, tabulate } from '../../src/statistics/vectors.js';
import { loadAssessedScenario } from '../../src/study/set-up/scenario.js';
import { expectedReplicate } from '../support/expected-replicate.js';
import { AGES, AGE_CASES, changed, planFor } from '../support/small-scenarios.js';
import { expectMean } from '../support/statistics.js';

const recapturesIn = ({ recaptures }, year) => sum(recaptures.map((row) => row[year]));
const run = async (changes, replicate = 1) => simulatorOf(await planFor(changed(AGES, changes)), wasm)(replicate);

test('South Georgia with average recruitment gives the separately computed values', async () => {
  const loaded = await loadAssessedScenario(disk, packageFile('scenarios/south-georgia.yaml'));
  const scenario = { ...loaded.scenario, population: { ...loaded.scenario.population, recruitmentSigma: 0 } };
  const plan = planOf(scenario);
  const expected = expectedReplicate(plan);
  const simulate = simulatorOf(plan, wasm);
  const replicates = tabulate(150, (index) => simulate(index + 1));
  const petersen = await createEstimator(scenario.estimators[0], contextOf(scenario));
  const estimates = petersen.estimate(expected.observations);

  // Those values leave out the few fish that tagging kills, and are stated to hold within 0.3%.
  const ALLOWED = 0.003;
  const check = (read, value) => {
    expect(Math.abs(read(expected) / value - 1)).toBeLessThan(ALLOWED);
    expectMean(replicates.map(read), value, 'WASM', ALLOWED);
  };
  for (const [year, status, biomass, recaptures, ratio] of [
    [1995, 1, 117_186],
    [2001, 0.7856, 94_119, 245.4, 0.658],
    [2014, 0.4963, 63_688, 1135.2, 0.766],
  ]) {
    check(({ truth }) => truth.quantities.status[year - 1995], status);
    check(({ truth }) => truth.quantities.vulnerable_biomass[year - 1995], biomass);
    if (!recaptures) continue;
    check(({ observations }) => recapturesIn(observations, year - 1995), recaptures);
    const { estimate } =
      estimates[petersen.targets.findIndex((at) => at.quantity === 'vulnerable_biomass' && at.year === year)];
    expect(Math.abs(estimate / biomass / ratio - 1)).toBeLessThan(ALLOWED);
  }
});

describe.each([
  ['wasm', wasm],
  ['reference', reference],
])('%s conserves', (_, backend) => {
  test.each(Object.entries(AGE_CASES))('fish and tags, by sex and cohort: %s', async (_, settings) => {
    const plan = await planFor(settings);
    const { years, sexes, ages, fisheries } = plan.kernel;
    const classes = sexes * ages;
    const tally = backend.ageModel(plan)(1, ageConditionsOf(plan.scenario)(backend.noise(1)(1)));

    for (let year = 0; year < years; year++) {
      const at = (table, fishClass, when = year) => table[when * classes + fishClass];
      const caught = (fishClass) =>
        sum(tabulate(fisheries, (index) => at(tally.catchAtAge, fishClass, year * fisheries + index)));
      const survivors = (fishClass) =>
        at(tally.numbers, fishClass) - caught(fishClass) - at(tally.deathsAfter, fishClass);
      for (let sex = 0; sex < sexes; sex++) {
        for (let age = 1; age < ages && year + 1 < years; age++) {
          const fishClass = sex * ages + age;
          const arriving = survivors(fishClass - 1) + (age === ages - 1 ? survivors(fishClass) : 0);
          expect(at(tally.numbers, fishClass, year + 1) + at(tally.deathsBefore, fishClass, year + 1)).toBeCloseTo(
            arriving,
            8,
          );
        }
        const [released, ...fates] = rowOf(tally.tagLedger, Fate.Count, year * sexes + sex);
        expect(released).toBe(sum(rowOf(tally.releasesAtAge, ages, year * sexes + sex)));
        expect(sum(fates)).toBe(released);
      }
      const tonnes = dot(tabulate(classes, caught), plan.stock.weight);
      expect(sum(rowOf(tally.catchByBox, plan.kernel.boxes, year))).toBeCloseTo(tonnes, 10);
    }
    expect(sum(tally.releasesByBox)).toBe(sum(tally.releasesAtAge));
    expect(sum(tally.recaptures)).toBeGreaterThan(0);
  });
});

test('an unfished stock stays at its equilibrium in every box, whatever the movement', async () => {
  const { movement } = AGE_CASES['movement by age and depletion'];
  const population = { mortality_before_fishing: 0.3 };
  const plan = await planFor(changed(AGES, { movement, population, fishing: { catch_t: 1e-12 } }));
  const { vulnerableByBox, numbers } = wasm.ageModel(plan)(1, ageConditionsOf(plan.scenario)());
  expect(dot(rowOf(numbers, 7, 4), plan.stock.spawningWeight)).toBeCloseTo(60, 8);
  rowOf(vulnerableByBox, 5, 4).forEach((tonnes, box) => expect(tonnes).toBeCloseTo(vulnerableByBox[box], 8));
});

test('a catch past the cap is reported as a shortfall, and estimators get what was taken', async () => {
  const { observations, truth } = await run({
    fishing: { catch_t: 500, effort: { thousand_hooks: 1, spread: 'area' }, pattern_year: undefined },
  });
  expect(observations.catchTonnes[0]).toBeCloseTo(0.9 * truth.quantities.vulnerable_biomass[0], 9);
  expect(observations.catchTonnes[0] + truth.shortfallTonnes[0]).toBeCloseTo(500, 9);
});

test('no bin has more recaptures than fish scanned, and no young fish is tagged', async () => {
  const { observations } = await run({ tagging: { min_age: 7, growth_delay_years: 3 } });
  const { scanned, recaptures, releases } = observations.tagLengths;
  scanned.forEach((bins, year) =>
    bins.forEach((fish, bin) => expect(sum(recaptures.map((row) => row[year]?.[bin] ?? 0))).toBeLessThanOrEqual(fish)),
  );
  // At age 7 the mean length is 100 cm and its standard deviation 10, so none is under 60 cm.
  expect(releases[0].counts.map((bins) => bins[0])).toEqual([0, 0, 0, 0, 0]);
  expect(sum(observations.releases)).toBeGreaterThan(100);
});

test('running out of room for tags changes nothing', async () => {
  const plan = await planFor(AGES);
  const cramped = { ...plan, kernel: { ...plan.kernel, tagCapacity: 10 } };
  expect(simulatorOf(cramped, wasm)(3)).toEqual(simulatorOf(plan, wasm)(3));
});

test('a replicate is the same whatever ran before it', async () => {
  for (const settings of Object.values(AGE_CASES)) {
    const plan = await planFor(settings);
    const used = simulatorOf(plan, wasm);
    used(1);
    expect(used(2)).toEqual(simulatorOf(plan, wasm)(2));
  }
});

test('observations that are first read after later replicates have run are their own', async () => {
  const plan = await planFor(AGE_CASES['noisy fleets and samples, clumps, and rates by fishery and year'], {}, true);
  const simulate = simulatorOf(plan, wasm);
  const [atOnce, later] = [structuredClone(simulate(1).observations), simulate(1).observations];
  structuredClone(simulate(2).observations);
  expect(structuredClone(later)).toEqual(atOnce);
  expect(atOnce.boxes.cpue).toHaveLength(5);
});

describe('recruitment', () => {
  const strengthsOf = async (changes) => {
    const { scenario } = await planFor(changed(AGES, changes));
    const [conditions, noise] = [ageConditionsOf(scenario), wasm.noise(1)];
    return (replicate) => [...conditions(noise(replicate)).strengths];
  };
  const population = { recruitment: { steepness: 0.7, sigma: 0.6 } };

  test('is lognormal with mean 1', async () => {
    const strengths = tabulate(4000, await strengthsOf({ population })).flat();
    expectMean(strengths, 1);
    expectMean(
      strengths.map((strength) => (Math.log(strength) + 0.18) ** 2),
      0.36,
    );
  });

  test('is shared by scenarios that share a seed', async () => {
    const other = await strengthsOf({ population, years: [2001, 2009], movement: { model: 'none' } });
    expect(other(7).slice(0, 5)).toEqual((await strengthsOf({ population }))(7));
  });

  test('can vary in chosen years only, averaging 1', async () => {
    const recruitment = { ...population.recruitment, years: [2002, 2004], standardise: true };
    const strengths = (await strengthsOf({ population: { recruitment } }))(1);
    expect([strengths[0], strengths[4]]).toEqual([1, 1]);
    expect(mean(strengths.slice(1, 4))).toBeCloseTo(1, 12);
    expect(new Set(strengths).size).toBe(4);
  });
});

describe('observations', () => {
  const mixed = { movement: { model: 'mixed' } };

  test('CPUE goes as density to its power', async () => {
    const { observations, truth } = expectedReplicate(
      await planFor(changed(AGES, { ...mixed, observations: { cpue: { cv: 0.1, power: 0.4 } } })),
    );
    const [{ values }, biomass] = [observations.indices[0], truth.quantities.vulnerable_biomass];
    expect(values[4] / values[0]).toBeCloseTo((biomass[4] / biomass[0]) ** 0.4, 10);
  });

  test('effort that follows the fish takes a catch in proportion to density squared', async () => {
    const fishing = { effort: { thousand_hooks: 10, spread: 'area' }, pattern_year: undefined, follows_fish: 1 };
    const [first, second] = (await run({ ...mixed, fishing })).observations.boxes.catchTonnes[0];
    // Boxes 1 and 2 have areas of 6 and 4 km², and densities in the ratio 0.2/0.006 to 0.4/0.008.
    expect(second / first).toBeCloseTo((4 / 6) * 1.5 ** 2, 10);
  });

  test('a preference for small fish tilts the lengths released by its power', async () => {
    const released = async (length_preference) =>
      tabulate(300, simulatorOf(await planFor(changed(AGES, { tagging: { length_preference } })), wasm)).map(
        ({ observations }) => observations.tagLengths.releases[0].counts[0],
      );
    const { scanned } = expectedReplicate(await planFor(AGES)).observations.tagLengths;
    const odds = (scanned[0][0] / scanned[0][2]) * (50 / 90) ** -2;
    expectMean(
      (await released(-2)).map((bins) => bins[0] - odds * bins[2]),
      0,
    );
  });

  test('surveys and age-length pairs see the stock as it is', async () => {
    const selectivity = { curve: 'knife_edge', age: 3 };
    const survey = {
      name: 's',
      years: [2001, 2005],
      every_years: 2,
      selectivity,
      catchability: 0.5,
      measure: 'numbers',
      cv: 0.2,
    };
    const observations = { age_length_pairs_per_year: 3000, surveys: [{ ...survey, abundance_at_length_cv: 0.3 }] };
    const { observations: seen, truth } = expectedReplicate(await planFor(changed(AGES, { observations })));
    expect(seen.indices[0].years).toEqual([2001, 2003, 2005]);
    expect(seen.indices[0].values[1]).toBeCloseTo(0.5 * sum(truth.numbers[2].slice(2)), 8);
    expect(sum(seen.abundancesAtLength[0].numbers[1]) / seen.indices[0].values[1]).toBeCloseTo(1, 3);
    const aged4 = seen.ageLengthSamples[0].fish[0].filter(({ age }) => age === 4);
    expectMean(
      aged4.map(({ lengthCm }) => lengthCm),
      120 * (1 - Math.exp(-0.25 * 4.2)),
    );
  });
});
