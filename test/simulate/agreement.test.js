// WASM against the reference backend, which shares neither its kernels nor its generator.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createEstimator } from '../../src/methods/choices.js';
import { disk } from '../../src/node/disk.js';
import { contextOf } from '../../src/scenario/context.js';
import { planOf } from '../../src/simulate/plan.js';
import { reference } from '../../src/simulate/reference/backend.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { dot, mean, sum, sumOver, tabulate, variance } from '../../src/statistics/vectors.js';
import { loadAssessedScenario } from '../../src/study/set-up/scenario.js';
import { scratch } from '../support/files.js';
import { need, sharedFile } from '../support/needs.js';
import { AGE_CASES, STATIC_CASES, planFor } from '../support/small-scenarios.js';
import { Z, expectSameMoments } from '../support/statistics.js';

const byPosition = (values) =>
  dot(
    values,
    values.map((_, index) => index + 1),
  );

/** Figures that between them depend on every process. */
function statistics({ observations: seen, truth }) {
  const last = seen.years.length - 1;
  const afterYears = (years) => sum(seen.recaptures.map((row, release) => row[release + years] ?? 0));
  return {
    'recaptures after one year': afterYears(1),
    'recaptures after two years': afterYears(2),
    'later recaptures': afterYears(3) + afterYears(4),
    'recaptures in the last year': sum(seen.recaptures.map((row) => row[last])),
    releases: sum(seen.releases),
    'places of releases': sum(seen.boxes.releases.map(byPosition)),
    'places of catch': byPosition(seen.boxes.catchTonnes[last]),
    CPUE: sum(seen.boxes.cpue[last].filter(Number.isFinite)),
    'places of effort': byPosition(seen.boxes.effort[last]),
    'places of fish caught': byPosition(seen.boxes.catchNumbers[last]),
    'boxes of release of the recaptures': sumOver(seen.boxes.recaptures, (row) => row.tags * row.releaseBox),
    'boxes crossed': sumOver(seen.boxes.recaptures, (row) => row.tags * Math.abs(row.recaptureBox - row.releaseBox)),
    'fish caught': sum(seen.catchNumbers),
    'catch taken': sum(seen.catchTonnes),
    'catch sought': sum(seen.catchTonnes) + sum(truth.shortfallTonnes),
    'vulnerable biomass': truth.quantities.vulnerable_biomass[last],
    ...(seen.tagLengths && {
      SSB: truth.quantities.ssb[last],
      'lengths released': sum(seen.tagLengths.releases[0].counts.map(byPosition)),
      'lengths recaptured': sum(seen.tagLengths.recaptures.flat().map((bins) => byPosition(bins ?? []))),
      'lengths scanned': byPosition(seen.tagLengths.scanned[last]),
      ...Object.fromEntries(seen.compositions.map(({ name, proportions }) => [name, byPosition(proportions.at(-1))])),
      ...Object.fromEntries(seen.indices.map(({ name, values }) => [name, values.at(-1)])),
    }),
  };
}

function sample(plan, backend, replicates) {
  const simulate = simulatorOf(plan, backend);
  return tabulate(replicates, (index) => statistics(simulate(index + 1)));
}

describe.each([
  ['static', STATIC_CASES, 600],
  ['age-structured', AGE_CASES, 250],
])('the %s model agrees with the reference in means and variances', (_, cases, replicates) => {
  test.each(Object.entries(cases))('%s', async (_, settings) => {
    const plan = await planFor(settings, {}, true);
    const [fast, plain] = [sample(plan, wasm, 4 * replicates), sample(plan, reference, replicates)];
    // Where movement follows depletion, the kernels interpolate rows, which is good to about 1e-3.
    const slack = plan.kernel.levels > 1 ? 1e-3 : 1e-9;
    expect(mean(fast.map((row) => row['recaptures after one year']))).toBeGreaterThan(5);
    for (const name of Object.keys(fast[0])) {
      expectSameMoments(
        fast.map((row) => row[name]),
        plain.map((row) => row[name]),
        name,
        slack,
      );
    }
  });
});

test('the static South Georgia example agrees with a fish-by-fish program in C', async (context) => {
  const shared = (path) => sharedFile(context, path);
  need(context, spawnSync('cc', ['--version']).status === 0, 'there is no C compiler');
  const program = join(scratch(), 'literal');
  execFileSync('cc', ['-O2', shared('baseline/literal.c'), '-lm', '-o', program]);
  const runs = 200;
  const tables = ['boxes.csv', 'effort-2004.csv'].map((name) => shared(`data/south-georgia/${name}`));
  const literal = Number(execFileSync(program, [...tables, String(runs)], { encoding: 'utf8' }));

  const { scenario } = await loadAssessedScenario(disk, shared('examples/south-georgia-static.yaml'));
  const simulate = simulatorOf(planOf(scenario), wasm);
  const petersen = await createEstimator(scenario.estimators[0], contextOf(scenario));
  const target = petersen.targets.findIndex(({ quantity, year }) => quantity === 'vulnerable_numbers' && year === 2004);
  const ratios = tabulate(2000, (index) => {
    const { observations, truth } = simulate(index + 1);
    return petersen.estimate(observations)[target].estimate / truth.quantities.vulnerable_numbers.at(-1);
  });
  expect(Math.abs(mean(ratios) - literal)).toBeLessThan(
    Z * Math.sqrt(variance(ratios) * (1 / runs + 1 / ratios.length)),
  );
});
