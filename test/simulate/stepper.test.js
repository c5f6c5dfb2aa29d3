// The age-structured model, stopped after a year and taken up again.
import { describe, expect, test } from 'vitest';
import { continued, upTo } from '../../src/scenario/other-years.js';
import { planOf } from '../../src/simulate/plan.js';
import { reference } from '../../src/simulate/reference/backend.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { Stepper } from '../../src/simulate/stepper.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { sum } from '../../src/statistics/vectors.js';
import { AGES, AGE_CASES, GRID, changed, load } from '../support/small-scenarios.js';

const scenarioOf = async (settings) => (await load(settings)).scenario;

describe.each(Object.entries({ wasm, reference }))('on %s', (_, backend) => {
  test.each(Object.entries(AGE_CASES))('a resumed replicate is the one that never stopped: %s', async (_, settings) => {
    const plan = planOf(await scenarioOf(settings), true);
    const whole = simulatorOf(plan, backend)(3);
    const [first, second] = [new Stepper(plan, backend), new Stepper(plan, backend)];
    first.begin(3);
    first.runTo(2003);
    const snapshot = first.snapshot();
    first.runTo(2005, [1]);
    second.begin(4);
    second.runTo(2005, [2]);
    for (const stepper of [first, second]) {
      stepper.resume(snapshot);
      stepper.runTo(2005);
      expect(stepper.observations(2005)).toEqual(whole.observations);
      expect(stepper.truth(2005)).toEqual(whole.truth);
    }
  });

  test.each(Object.entries(AGE_CASES))('later years do not change what was seen: %s', async (_, settings) => {
    const stepper = new Stepper(planOf(await scenarioOf(settings), true), backend);
    stepper.begin(1);
    stepper.runTo(2003);
    const seen = stepper.observations(2003);
    expect(seen.years).toEqual([2001, 2002, 2003]);
    expect(() => stepper.observations(2004)).toThrow('has not been run');
    stepper.runTo(2005, [30]);
    expect(stepper.observations(2003)).toEqual(seen);
  });

  test('a new catch and a new rule for tags equal a scenario that had them written in', async () => {
    const years = [2001, 2002, 2003, 2004, 2005, 2006, 2007, 2008];
    const base = changed(AGES, {
      fishing: { catch_t: 1 },
      population: { recruitment: { steepness: 0.7, sigma: 0.5 } },
    });
    const written = changed(base, {
      years: [2001, 2008],
      fishing: { catch_t: years.map((year) => ({ year, catch_t: year > 2005 ? 12 : 1 })) },
      tagging: { releases: { per_tonne: 14, years: [2006, 2008], boxes: [1, 2] } },
    });
    const untagged = await scenarioOf(changed(base, { tagging: { releases: { per_tonne: 1e-9 } } }));
    const tagged = await scenarioOf(changed(base, { tagging: { releases: { per_tonne: 14, boxes: [1, 2] } } }));
    const [history, future] = [untagged, tagged].map(
      (model) => new Stepper(planOf(continued(untagged, model, 2008), true), backend),
    );
    history.begin(2);
    history.runTo(2005);
    future.resume(history.snapshot());
    // Twelve times the planned catch also outgrows the room for tags.
    future.runTo(2008, [12]);
    const { observations } = simulatorOf(planOf(await scenarioOf(written), true), backend)(2);
    expect(sum(observations.releases)).toBeGreaterThan(400);
    expect(future.observations(2008)).toEqual(observations);
  });

  test('a catch that is given by box keeps its pattern under a new total', async () => {
    const stepper = new Stepper(
      planOf(await scenarioOf(changed(GRID, { tagging: { releases: { total: 1 } } }))),
      backend,
    );
    stepper.begin(1);
    stepper.runTo(2001, [0.175]);
    const [byBox] = stepper.observations(2001).boxes.catchTonnes;
    [0.015, 0, 0.01, 0, 0.03, 0.12].forEach((tonnes, box) => expect(byBox[box]).toBeCloseTo(tonnes, 9));
  });
});

describe('a scenario that is carried on', () => {
  test('keeps its last fishing, its last tagging and the interval of its surveys', async () => {
    const survey = { selectivity: { curve: 'knife_edge', age: 1 }, cv: 0.2 };
    const scenario = await scenarioOf(
      changed(AGES, {
        fishing: { years: [2001, 2004] },
        tagging: { releases: { per_tonne: 14, years: [2001, 2003] } },
        observations: {
          surveys: [
            { name: 'going', years: [2002, 2005], every_years: 2, ...survey },
            { name: 'ended', years: [2001, 2003], ...survey },
          ],
        },
      }),
    );
    const { fisheries, tagging, sampling } = continued(scenario, scenario, 2008);
    expect(fisheries[0].catchTonnes).toEqual([9, 9, 9, 9, 0, 9, 9, 9]);
    expect(tagging.releases.perTonne).toEqual([14, 14, 14, 0, 0, 14, 14, 14]);
    expect(sampling.surveys.map(({ years }) => years)).toEqual([
      [2002, 2004, 2006, 2008],
      [2001, 2002, 2003],
    ]);
  });

  test('has the history of the original, even where year classes are standardised', async () => {
    const recruitment = { steepness: 0.7, sigma: 0.5, standardise: true };
    const scenario = await scenarioOf(changed(AGES, { population: { recruitment } }));
    const longer = continued(scenario, scenario, 2009);
    expect(upTo(longer, 2005)).toEqual(scenario);
    const [short, long] = [scenario, longer].map((each) => simulatorOf(planOf(each), wasm)(1).truth.quantities.ssb);
    expect(long.slice(0, 5)).toEqual(short);
  });
});
