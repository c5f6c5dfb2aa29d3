import { describe, expect, test } from 'vitest';
import { Forecaster } from '../../src/design/forecast.js';
import { scenarioWith, spreadByWeights, usualSpread } from '../../src/design/programme.js';
import { jobFor, simulate } from '../../src/design/simulation.js';
import { Tape } from '../../src/inference/tape/tape.js';
import { parameters } from '../../src/inference/tape/vector.js';
import { planOf } from '../../src/simulate/plan.js';
import { sum } from '../../src/statistics/vectors.js';
import { expectedReplicate } from '../support/expected-replicate.js';
import { AGES, AGE_CASES, STATIC, STATIC_CASES, changed } from '../support/small-scenarios.js';
import { Z } from '../support/statistics.js';
import { executor, problemOf } from './support.js';

const SPREAD = spreadByWeights([4, 1, 2, 0, 3]);
const RESEARCH = { share: 0.3, years: [2002, 2005], byBox: [0.1, 0.2, 0.4, 0, 0.3] };
const larger = (settings) => changed(settings, { population: { b0_t: 600 } });
const programmeOf = (tagsPerYear, more) => ({ tagsPerYear, years: [2001, 2005], spread: SPREAD, ...more });

describe('expected recaptures are those of the noise-free operating model', () => {
  // Tagging and depletion-driven movement change the stock a little, which a forecast leaves out: so few tags here.
  const cases = Object.entries(AGE_CASES).filter(([name]) => !/depletion|shifting|noisy|cells|depth bands/.test(name));
  cases.push(['movement by age', changed(AGES, { movement: { by_age: [{ from_age: 4, distance_multiplier: 0.3 }] } })]);
  cases.push([
    'effort that follows the fish to the cap',
    changed(larger(AGES), { fishing: { follows_fish: 1, catch_t: 170 } }),
  ]);

  test.each(cases)('%s', async (_, settings) => {
    const problem = await problemOf(settings, { tags_per_year: 1 });
    const byCatch = { spread: usualSpread(problem, 'catch', [2001, 2005]) };
    for (const programme of [programmeOf(1e-3, { research: RESEARCH }), programmeOf(1e-3, byCatch)]) {
      const { recaptures } = expectedReplicate(planOf(scenarioWith(problem.cases[0].scenario, programme))).observations;
      const forecast = new Forecaster(problem).forecast({ ...programme, tagsPerYear: 1000 }, 0);
      expect(forecast.recaptures / (1e6 * sum(recaptures.map((byYear) => byYear[4])))).toBeCloseTo(1, 5);
    }
  });
});

describe('the forecast bias and CV are those of simulation', () => {
  const independent = (settings) => changed(settings, { population: { deaths: 'independent' } });
  const corrected = (options) => ({ estimator: { method: 'chapman', spatial_correction: options } });
  test.each([
    ['static', independent(STATIC), {}],
    ['Petersen, for numbers', independent(STATIC), { estimator: 'petersen', quantity: 'vulnerable_numbers' }],
    ['imperfect tags', STATIC_CASES['imperfect tags and independent deaths'], { years: [2003, 2005] }],
    [
      'a mistaken estimator',
      STATIC,
      { estimator: { method: 'chapman', natural_mortality: 0.4, tags_available: 'after_recaptures' } },
    ],
    ['mixed tags and a matrix', STATIC_CASES['mixed tags and a matrix'], {}],
    ['corrected', STATIC, corrected(true)],
    ['corrected for the wrong movement', STATIC, corrected({ distance_multiplier: 3, unfished_density: 2 })],
    ['age-structured', changed(larger(AGES), { fishing: { catch_t: 70 } }), {}],
    ['age-structured and corrected', changed(larger(AGES), { fishing: { catch_t: 70 } }), corrected(true)],
  ])('%s', async (_, settings, design) => {
    const problem = await problemOf(settings, design);
    const programme = programmeOf(400);
    const forecast = new Forecaster(problem).forecast(programme, 0);
    const simulated = await simulate(problem, executor, jobFor(problem, problem.cases[0].scenario, programme), 400);
    expect(simulated.n_failed).toBe(0);
    // A forecast takes the tags available as fixed, when earlier recaptures make them vary a little with this year's.
    expect(Math.abs(forecast.bias - simulated.rel_bias)).toBeLessThan(Z * simulated.rel_bias_mcse + forecast.cv ** 2);
    expect(Math.abs(forecast.cv - simulated.cv)).toBeLessThan(Z * simulated.cv_mcse);
  });

  test('random effort adds to the CV', async () => {
    const problem = await problemOf(changed(STATIC, { fishing: { effort_cv: 1 } }), { years: [2002, 2005] });
    const programme = programmeOf(1500);
    const [random, steady] = [problem, await problemOf(STATIC)].map(
      (each) => new Forecaster(each).forecast(programme, 0).cv,
    );
    const simulated = await simulate(problem, executor, jobFor(problem, problem.cases[0].scenario, programme), 300);
    // The forecast has its own error, from 64 draws.
    expect(Math.abs(random - simulated.cv)).toBeLessThan(Z * simulated.cv_mcse * Math.sqrt(1 + 300 / 64));
    expect(random).toBeGreaterThan(2 * steady);
  });
});

test('the gradient by the research hooks is that of the forecast', async () => {
  const problem = await problemOf(changed(larger(AGES), { fishing: { catch_t: 70 } }));
  const forecaster = new Forecaster(problem);
  const research = parameters(5);
  const tape = new Tape(
    research,
    forecaster.errors(programmeOf(400, { research: RESEARCH }), 0, { research }).meanSquare,
  );
  const gradient = new Float64Array(5);
  tape.gradient(RESEARCH.byBox, gradient);
  const meanSquareWith = (box, step) => {
    const byBox = RESEARCH.byBox.with(box, RESEARCH.byBox[box] + step);
    return forecaster.forecast(programmeOf(400, { research: { ...RESEARCH, byBox } }), 0).rmse ** 2;
  };
  gradient.forEach((slope, box) =>
    expect(slope).toBeCloseTo((meanSquareWith(box, 1e-5) - meanSquareWith(box, -1e-5)) / 2e-5, 7),
  );
});
