// Recaptures by box, as simulate writes them and as people have them.
import { describe, expect, test } from 'vitest';
import { analyseAssessment } from '../../src/assess/analyse.js';
import { runAssessment } from '../../src/assess/assessment.js';
import { loadAssessment } from '../../src/assess/load.js';
import { spatialResults } from '../../src/assess/spatial.js';
import { withoutLastYears } from '../../src/estimate/integrated/truncate.js';
import { boxRows, distanceRows } from '../../src/estimate/movement/diagnostics.js';
import { assessmentFiles } from '../../src/report/assess/files.js';
import { replicateFiles } from '../../src/report/simulate/replicate-files.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { sumOver } from '../../src/statistics/vectors.js';
import { estimatorsOf, jobOf } from '../../src/study/run/job.js';
import { assessmentWith } from '../support/assessment.js';
import { filesOf } from '../support/files.js';
import { AGES, CELLS, GRID, STATIC, STATIC_CASES, changed, load } from '../support/small-scenarios.js';

const ESTIMATED = { method: 'chapman', spatial_correction: { movement: 'estimated' } };
const links = [1, 2, 3, 4, 5].map((from) => ({ from, to: from + 1, distance_km: 7 + from }));

test.each([
  ['a chain', STATIC],
  ['depth bands', STATIC_CASES['depth bands and a closure']],
  ['cells', GRID],
  [
    'named cells with links',
    changed(GRID, {
      area: {
        links: links.map(({ from, to, ...rest }) => ({ from: 7 - from, to: 7 - to, ...rest })),
        boxes: CELLS.toReversed(),
      },
    }),
  ],
  ['inexact ages', changed(AGES, { observations: { ages_per_year: 50, ageing_cv: 0.2, ageing_exact_below: 3 } })],
])('a replicate on %s, written and assessed, gives the estimates of the study', async (name, base) => {
  const estimators = [
    ESTIMATED,
    { method: 'petersen', spatial_correction: true },
    ...(name === 'inexact ages' ? [{ ...ESTIMATED, method: 'integrated' }] : []),
  ];
  const job = jobOf(
    (await load(changed(base, { tagging: { releases: { total: 400, spread: 'catch' } }, estimators }))).scenario,
  );
  const replicate = simulatorOf(job.plan, wasm)(1);
  const studied = (await estimatorsOf(job)).flatMap(({ estimate }) => estimate(replicate.observations));
  const files = replicateFiles(job, estimators, 1, replicate);
  expect(files['recaptures-by-box.csv']).toMatch(/^release_year,release_box,recapture_year,recapture_box,tags,/);

  const assessment = await loadAssessment(filesOf(files), 'assessment.yaml');
  expect(assessment.warnings.filter(({ message }) => !message.includes('extrapolated'))).toEqual([]);
  expect(assessment.observations.boxes.recaptures).toEqual(replicate.observations.boxes.recaptures);
  runAssessment(assessment).forEach(({ estimate, upper, status }, row) => {
    expect(status).toBe(studied[row].status);
    if (status === 'ok')
      expect([estimate / studied[row].estimate, upper / studied[row].upper]).toEqual([
        expect.closeTo(1, 5),
        expect.closeTo(1, 5),
      ]);
  });
});

test('a retrospective is the assessment of the shorter data, with the movement fitted to those alone', async () => {
  const estimators = [{ ...ESTIMATED, method: 'integrated' }];
  const changes = { tagging: { releases: { total: 400, spread: 'catch' } }, observations: { ages_per_year: 50 } };
  const job = jobOf((await load(changed(AGES, { ...changes, estimators }))).scenario);
  const replicate = simulatorOf(job.plan, wasm)(1);
  const files = replicateFiles(job, estimators, 1, replicate);
  files['assessment.yaml'] += 'retrospectives: { years: 1 }\n';
  const assessment = await loadAssessment(filesOf(files), 'assessment.yaml');
  const [, peel] = (await analyseAssessment(assessment)).integrated.retrospective.peels;

  const shorter = jobOf((await load(changed(AGES, { ...changes, estimators, years: [2001, 2004] }))).scenario);
  const [{ estimate }] = await estimatorsOf(shorter);
  const [b0] = estimate(withoutLastYears(assessment.base, 1).observations);
  expect([peel.status, b0.status]).toEqual(['ok', 'ok']);
  expect(peel.estimates[0].estimate / b0.estimate).toBeCloseTo(1, 3);
});

describe('real tables', () => {
  // C is never fished. A and B are equally dense, and A is fished three times as hard.
  const area = {
    boxes: ['A', 'B', 'C'].map((box, at) => ({ box, area_km2: 100, longitude: -40 + at / 5, latitude: -54 })),
  };
  const BOXES =
    'year,box,tags,catch_t,thousand_hooks\n2001,A,800,30,30\n2001,B,200,10,10\n2002,A,0,30,30\n2002,B,0,10,10\n';
  const JOURNEYS = [
    ['A', 'A', 30],
    ['A', 'B', 4],
    ['B', 'A', 3],
    ['B', 'B', 3],
  ];
  const COUNTS = `release_year,release_box,recapture_year,recapture_box,tags\n${JOURNEYS.map(([from, to, tags]) => `2001,${from},2002,${to},${tags}\n`).join('')}`;
  const at = { A: '-54.01,-39.95', B: '-53.98,-39.84' };
  const FISH = `date_release,date_recapture,latitude_release,longitude_release,latitude_recapture,longitude_recapture\n${JOURNEYS.map(([from, to, tags]) => `2001-05-01,2002-06-01,${at[from]},${at[to]}\n`.repeat(tags)).join('')}`;
  const assess = (tables = {}, data = {}, rest = {}) =>
    assessmentWith(
      {
        data: {
          catch: [2001, 2002].map((year) => ({ year, catch_t: 40 })),
          releases: [{ year: 2001, tags: 1000 }],
          recaptures: 'r.csv',
          boxes: 'b.csv',
          ...data,
        },
        area,
        assumptions: { natural_mortality: 0 },
        estimators: [ESTIMATED],
        ...rest,
      },
      { 'b.csv': BOXES, 'r.csv': COUNTS, ...tables },
    );
  const messagesOf = async (...changes) => (await assess(...changes)).warnings.map(({ message }) => message).join('\n');

  test('one row a fish with positions is the same as counts with boxes, in one table or two', async () => {
    const { observations } = await assess();
    expect(observations.boxes.cpue[1].slice(0, 2)).toEqual([1, 1]);
    expect(observations.boxes.recaptures[1]).toEqual({
      releaseYear: 2001,
      releaseBox: 0,
      recaptureYear: 2002,
      recaptureBox: 1,
      tags: 4,
    });
    const totals = [{ release_year: 2001, recapture_year: 2002, tags: 40 }];
    const releases = [
      { year: 2001, box: 'a', tags: 800 },
      { year: 2001, latitude: -54, longitude: -39.8, tags: 200 },
    ];
    for (const other of [
      assess({ 'r.csv': FISH }),
      assess({ 'r.csv': FISH }, { recaptures: undefined, recaptures_by_box: 'r.csv' }),
      assess({}, { recaptures: totals, recaptures_by_box: 'r.csv' }),
      assess({ 'b.csv': BOXES.replace(/,(tags|800|200|0),/g, ',') }, { releases }),
    ])
      expect((await other).observations).toEqual(observations);
  });

  test('the unfished third is named, and the estimate follows its density', async () => {
    const assessment = await assess();
    expect(assessment.warnings[0].message).toMatch(/^33% of the corrected biomass is extrapolated to 1 box/);
    const estimates = runAssessment(assessment);
    const spatial = await spatialResults(assessment.spatial, assessment.observations, estimates);
    const [least, , , most] = spatial.range;
    expect([least.unfished_density, most.unfished_density]).toEqual([0.1, 2]);
    // The stock goes as 2 + the density, but for what the density does to the kernel.
    expect(most.estimate / least.estimate).toBeGreaterThan(1.5);
    expect(most.estimate / least.estimate).toBeLessThan(2.3);

    for (const rows of [distanceRows(spatial.estimated), boxRows(spatial.estimated)])
      expect(sumOver(rows, ({ expected }) => expected)).toBeCloseTo(40, 9);
    expect(distanceRows(spatial.estimated).map(({ observed }) => observed)).toEqual([33, 7, 0]);
    const files = assessmentFiles(assessment, { estimates, spatial });
    expect(files['spatial-boxes.csv']).toMatch(/\nC,0\.333\d+,TRUE/i);
    expect(files['report.html']).toContain('Residuals of the recaptures by box');
  });

  test.each([
    [`${COUNTS}2001,A,2002,,2\n`, /2 fish, from this row on, lack a box or position/],
    [`${COUNTS}2001,A,2002,C,1\n`, /1 fish, .* no fishing that year/],
    [`${COUNTS}2001,C,2002,A,1\n`, /1 fish, .* no releases that year/],
    [`${FISH}2001-05-01,2002-06-01,${at.A},54,-40\n`, /1 fish, .* near no box/],
  ])('what cannot be used is named (%#)', async (table, message) => {
    expect(await messagesOf({ 'r.csv': table })).toMatch(message);
  });

  test('recaptures with boxes that are only a part of the totals are said to be taken as a random sample', async () => {
    const data = (tags) => ({
      recaptures: [{ release_year: 2001, recapture_year: 2002, tags }],
      recaptures_by_box: 'r.csv',
    });
    expect(await messagesOf({}, data(80))).toMatch(/only 50% of the recaptures have both their boxes/);
    expect(await messagesOf({}, data(41))).not.toMatch(/random sample/);
  });

  test('a blank catch beside effort is not taken for an empty box in silence', async () => {
    expect(await messagesOf({ 'b.csv': `${BOXES}2002,C,0,,5\n` })).toMatch(/1 row.* effort but no catch or CPUE/);
    expect(await messagesOf({ 'b.csv': `${BOXES}2002,C,0,0,5\n` })).not.toMatch(/effort but no catch/);
  });

  test('CPUE with neither catch nor effort is a lack of data by box, not of recaptures', async () => {
    const table = 'year,box,tags,cpue_t_per_1000_hooks\n2001,A,800,1\n2001,B,200,1\n2002,A,0,1\n2002,B,0,1\n';
    expect(runAssessment(await assess({ 'b.csv': table })).at(-1).status).toBe('no_box_data');
  });

  test.each([
    [{ 'r.csv': `${COUNTS}2001,A,2002,D,1\n` }, {}, {}, /r\.csv:6: recapture_box: there is no box "D"/],
    [{ 'r.csv': `${COUNTS}2001,A,2002,B,1\n` }, {}, {}, /r\.csv:6: .*duplicate/],
    [
      { 'r.csv': 'release_year,recapture_year,tags\n2001,2002,40\n' },
      {},
      {},
      /r\.csv:1: release_box: there is no such column/,
    ],
    [
      {},
      { recaptures: [{ release_year: 2001, recapture_year: 2002, tags: 35 }], recaptures_by_box: 'r.csv' },
      {},
      /r\.csv:4: tags: up to here, 37 tags/,
    ],
    [{}, { boxes: undefined }, {}, /data\.boxes: this is missing/],
    [{}, {}, { area: undefined }, /area: this is missing/],
    [{}, {}, { estimators: [{ method: 'chapman', spatial_correction: true }] }, /duplicate|movement: estimated/],
    [
      { 'r.csv': FISH },
      {},
      { area: { boxes: area.boxes.map(({ box }) => ({ box, area_km2: 100 })) } },
      /r\.csv:2: longitude_release: the boxes have no positions/,
    ],
  ])('a fault is refused where it stands (%#)', async (tables, data, rest, message) => {
    await expect(assess(tables, data, rest)).rejects.toThrow(message);
  });
});
