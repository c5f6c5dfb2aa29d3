// Cells, depth bands, preference movement and closures.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { neighboursOf } from '../../src/habitat/centres.js';
import { distancesFrom } from '../../src/habitat/network.js';
import { createEstimator } from '../../src/methods/choices.js';
import { disk } from '../../src/node/disk.js';
import { contextOf } from '../../src/scenario/context.js';
import { unfishedMovement } from '../../src/scenario/unfished.js';
import { ageConditionsOf } from '../../src/simulate/conditions.js';
import { Fate } from '../../src/simulate/fates.js';
import { planOf } from '../../src/simulate/plan.js';
import { reference } from '../../src/simulate/reference/backend.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { rowOf } from '../../src/simulate/tally.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { mean, sum, sumOver, tabulate } from '../../src/statistics/vectors.js';
import { loadAssessedScenario } from '../../src/study/set-up/scenario.js';
import { sharedFile } from '../support/needs.js';
import {
  AGES,
  AGE_CASES,
  CELLS,
  GRID,
  STATIC,
  STATIC_CASES,
  changed,
  load,
  planFor,
} from '../support/small-scenarios.js';

const scenarioOf = async (base, changes = {}) => (await load(changed(base, changes))).scenario;
const expectWithin = (value, expected, share) =>
  expect(Math.abs(value / expected - 1), `${value} against ${expected}`).toBeLessThan(share);

test('the Ross Sea grid gives the separately computed values', async (context) => {
  const { scenario } = await loadAssessedScenario(disk, sharedFile(context, 'examples/ross-sea-grid.yaml'));
  const [from, to] = ['r6c10', 'r6c11'].map((name) => scenario.boxes.findIndex((box) => box.name === name));
  const matrices = unfishedMovement(scenario);
  for (const [age, staying, moving] of [
    [1, 0.25188, 0.0901],
    [7, 0.42374, 0.15235],
    [16, 0.10904, 0.06621],
  ]) {
    const row = matrices[scenario.movement.ruleOfClass[age - 1]][from];
    expect([row[from], row[to]]).toEqual([expect.closeTo(staying, 5), expect.closeTo(moving, 5)]);
  }

  const simulate = simulatorOf(planOf(scenario), wasm);
  // Whole tags leave the recaptures of 2007 1.6% short, with a standard deviation of 2.6%. The rest of the 2% that is
  // allowed is over three standard errors of this many replicates.
  const replicates = tabulate(500, (index) => simulate(index + 1));
  const petersen = await createEstimator(scenario.estimators[0], contextOf(scenario));
  const meanOf = (figure) => mean(replicates.map(figure));
  for (const [year, status, biomass, shortfall, recaptures, ratio] of [
    [1998, 1, 101_960, 0],
    [2007, 0.8904, 91_390, 38.6, 356.9, 0.516],
    [2011, 0.8058, 84_271, 0, 412.1, 0.664],
  ]) {
    const at = year - 1998;
    expectWithin(
      meanOf(({ truth }) => truth.quantities.status[at]),
      status,
      0.003,
    );
    expectWithin(
      meanOf(({ truth }) => truth.quantities.vulnerable_biomass[at]),
      biomass,
      0.003,
    );
    expect(Math.abs(meanOf(({ truth }) => truth.shortfallTonnes[at]) - shortfall)).toBeLessThanOrEqual(
      0.02 * shortfall,
    );
    if (!recaptures) continue;
    expectWithin(
      meanOf(({ observations }) => sumOver(observations.recaptures, (row) => row[at])),
      recaptures,
      0.02,
    );
    const target = petersen.targets.findLastIndex((each) => each.year === year);
    expectWithin(
      meanOf(({ observations }) => petersen.estimate(observations)[target].estimate / biomass),
      ratio,
      0.02,
    );
  }
});

describe.each(Object.entries({ wasm, reference }))('on %s', (_, backend) => {
  test('fish and tags are conserved on a grid', async () => {
    const plan = await planFor(changed(GRID, { tagging: { tagging_mortality: 0.1, tag_loss: 0.2 } }));
    const tally = backend.ageModel(plan)(1, ageConditionsOf(plan.scenario)());
    const inYear = (table, year) => rowOf(table, 7, year);
    for (let year = 0; year < 4; year++) {
      const left =
        sum(inYear(tally.numbers, year)) - sum(inYear(tally.catchAtAge, year)) - sum(inYear(tally.deathsAfter, year));
      expect(sum(inYear(tally.numbers, year + 1).subarray(1))).toBeCloseTo(left, 6);
      const [released, ...fates] = rowOf(tally.tagLedger, Fate.Count, year);
      expect([released > 90, sum(fates)]).toEqual([true, released]);
    }
  });

  test.each(
    Object.entries({
      ...STATIC_CASES,
      ...Object.fromEntries(Object.entries(AGE_CASES).map(([name, each]) => [`ages: ${name}`, each])),
    }),
  )('recaptures by box add up to the totals, and asking for them changes nothing else: %s', async (_, settings) => {
    const [plain, logged] = await Promise.all(
      [false, true].map(async (byBox) => simulatorOf(await planFor(settings, {}, byBox), backend)(3).observations),
    );
    const { recaptures: rows, ...boxes } = logged.boxes;
    expect({ ...logged, boxes }).toEqual(plain);
    expect(rows.length).toBeGreaterThan(0);
    const totals = plain.recaptures.map((row) => row.map(() => 0));
    for (const { releaseYear, releaseBox, recaptureYear, recaptureBox, tags } of rows) {
      totals[releaseYear - 2001][recaptureYear - 2001] += tags;
      expect(
        boxes.releases[releaseYear - 2001][releaseBox] * boxes.catchTonnes[recaptureYear - 2001][recaptureBox],
      ).toBeGreaterThan(0);
    }
    expect(totals).toEqual(plain.recaptures.map((row) => row.map((tags) => expect.closeTo(tags, 8))));
  });
});

describe('cells', () => {
  test('on a grid border those that share a side, and no others', async () => {
    expect((await scenarioOf(GRID)).network.neighbours).toEqual([[1, 3], [0, 2, 4], [1], [0, 4], [1, 3], []]);
  });

  test('on a grid of degrees are linked across the date line', () => {
    const centres = { unit: 'degrees', x: [179, -179, -177, 179], y: [-70, -70, -70, -70.5] };
    expect(neighboursOf(centres)).toEqual([[1, 3], [0, 2], [1], [0]]);
  });

  test('anywhere have neighbours both ways', () => {
    const place = fc.tuple(fc.integer({ min: 0, max: 500 }), fc.integer({ min: 0, max: 500 }));
    fc.assert(
      fc.property(fc.uniqueArray(place, { minLength: 2, maxLength: 12, selector: String }), (places) => {
        const neighbours = neighboursOf({ unit: 'km', x: places.map(([x]) => x), y: places.map(([, y]) => y) });
        neighbours.forEach((others, box) => others.forEach((other) => expect(neighbours[other]).toContain(box)));
      }),
    );
  });

  test('are a quarter of the equator apart at 90 degrees of longitude', async () => {
    const boxes = CELLS.map(({ x_km, y_km, ...cell }) => ({ ...cell, longitude: 9 * x_km, latitude: y_km }));
    expect(distancesFrom((await scenarioOf(GRID, { area: { boxes } })).network, 0)[1]).toBeCloseTo(
      (6371 * Math.PI) / 2,
      6,
    );
  });

  test('with a table of links are as far apart as the way along them', async () => {
    const links = [
      { from: 1, to: 2 },
      { from: 2, to: 5, distance_km: 30 },
      { from: 5, to: 4 },
    ];
    expect(distancesFrom((await scenarioOf(GRID, { area: { links } })).network, 0)).toEqual([
      0,
      10,
      Infinity,
      50,
      40,
      Infinity,
    ]);
  });
});

describe('depth bands', () => {
  const depth_bands = [
    { name: 'shallow', area_share: 1, effort_share: 0, depth_m: 500 },
    { name: 'deep', area_share: 3, effort_share: 1, depth_m: 1200 },
  ];

  test('leave movement along the contour as it was, and mix between themselves by their areas', async () => {
    const [chain] = unfishedMovement(await scenarioOf(STATIC));
    const [banded] = unfishedMovement(
      await scenarioOf(STATIC, { area: { depth_bands }, movement: { between_bands: { chance: 0.4 } } }),
    );
    chain.forEach((row, from) =>
      row.forEach((chance, to) => {
        expect(banded[2 * from].slice(2 * to, 2 * to + 2)).toEqual(
          [0.7, 0.3].map((share) => expect.closeTo(share * chance, 12)),
        );
      }),
    );
  });

  test('share the effort that a table gives for a whole box, and can be named in it', async () => {
    const effort = [
      { year: 2001, box: 1, thousand_hooks: 8 },
      { year: 2001, box: '2/shallow', thousand_hooks: 1 },
    ];
    const { fisheries, boxes } = await scenarioOf(STATIC, { area: { depth_bands }, fishing: { effort } });
    expect(boxes.slice(0, 2).map(({ name, areaKm2 }) => [name, areaKm2])).toEqual([
      ['1/shallow', 1.5],
      ['1/deep', 4.5],
    ]);
    expect(fisheries[0].effort[0].slice(0, 4)).toEqual([0, 8, 1, 0]);
  });

  test('can be rows of the table, in any order and with gaps', async () => {
    const row = { area_km2: 50, width_km: 10, cpue_t_per_1000_hooks: 0.2, mean_weight_t: 0.01 };
    const boxes = [
      [2, 'deep', 900],
      [1, 'deep', 1000],
      [1, 'shelf', 300],
    ].map(([box, band, depth_m]) => ({ ...row, box, band, depth_m }));
    const scenario = await scenarioOf(STATIC, {
      area: { boxes, junctions: [] },
      movement: { model: 'none' },
      fishing: { effort: { thousand_hooks: 5 }, pattern_year: undefined },
      tagging: { releases: { total: 10 } },
    });
    expect(scenario.boxes.map(({ name }) => name)).toEqual(['1/shelf', '1/deep', '2/deep']);
    expect(scenario.network.neighbours).toEqual([[1], [0, 2], [1]]);
  });
});

describe('a closure', () => {
  // The effort by box is 20, 4, 0, 12 and 2, for a catch of 9 t.
  const closed = (closure) => scenarioOf(AGES, { closures: [{ years: [2003, 2004], ...closure }] });

  test('moves its effort to the open boxes, and leaves the other years alone', async () => {
    const [{ effort, catchTonnes }] = (await closed({ boxes: [1] })).fisheries;
    expect(effort[2]).toEqual([0, 4, 0, 12, 2].map((hooks) => expect.closeTo((hooks * 38) / 18, 12)));
    expect([effort[4], catchTonnes[2]]).toEqual([[20, 4, 0, 12, 2], 9]);
  });

  test('can lose that effort instead, and with it as large a share of the catch', async () => {
    const [{ effort, catchTonnes }] = (await closed({ where: { width_km: { above: 15 } }, effort: 'lost' })).fisheries;
    expect([effort[2], catchTonnes[2]]).toEqual([[20, 0, 0, 12, 0], expect.closeTo((9 * 32) / 38, 12)]);
  });

  test('by a table of years and boxes stops the tagging there', async () => {
    const plan = await planFor(changed(STATIC, { closures: [{ table: [{ year: 2002, box: 2 }] }] }));
    const { releases, catchTonnes } = simulatorOf(plan, wasm)(1).observations.boxes;
    expect([releases[0], releases[1], catchTonnes[1][1]]).toEqual([[40, 40, 40, 0, 0], [60, 0, 60, 0, 0], 0]);
  });
});

test.each([
  [
    GRID,
    { area: { boxes: CELLS.map(({ box, area_km2, depth_m, nursery }) => ({ box, area_km2, depth_m, nursery })) } },
    /positions or a table of links/,
  ],
  [GRID, { movement: { prefers: { depth: 'proportional' } } }, /depth/],
  [GRID, { movement: { by_age: [{ from_age: 2, cv: 0.3 }] } }, /by_age\[1\].cv: preference movement has no use/],
  [GRID, { movement: { by_age: [{ sex: 'male' }] } }, /no sex is called "male"/],
  [GRID, { fishing: { catch_t: 3 } }, /catch_by_box already says/],
  [{ ...GRID, movement: { model: 'lognormal' } }, {}, /width_km.*lognormal movement needs/],
  [
    STATIC,
    { area: { boxes: CELLS, layout: 'cells', junctions: [] } },
    /cpue_t_per_1000_hooks.*static population needs/,
  ],
  [STATIC, { closures: [{ where: { width_km: { below: 1 } } }] }, /closes no box/],
  [STATIC, { tagging: { detection: { 1990: 0.5 } } }, /1990 is not among/],
  [STATIC, { movement: { between_bands: { chance: 0.1 } } }, /no depth bands/],
])('a mistake is named: %#', async (base, changes, message) => {
  await expect(load(changed(base, changes))).rejects.toThrow(message);
});
