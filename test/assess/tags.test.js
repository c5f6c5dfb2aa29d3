import { describe, expect, test } from 'vitest';
import { runAssessment } from '../../src/assess/assessment.js';
import { assessmentWith } from '../support/assessment.js';

const TABLES = {
  catch: 'year,catch_t\n2019,10\n2020,20\n2021,30\n',
  releases: 'year,tags\n2019,3\n2020,2\n',
  recaptures: 'release_year,recapture_year,tags\n2019,2019,1\n2019,2021,2\n2020,2021,1\n',
};
const OBSERVED = {
  years: [2019, 2020, 2021],
  catchTonnes: [10, 20, 30],
  releases: [3, 2, 0],
  recaptures: [
    [1, 0, 2],
    [0, 0, 1],
    [0, 0, 0],
  ],
};
const FISH = `tag_code,date_release,date_recapture
A1,2018-12-01,2019-11-30
A2,2019-03-01,2020-12-01
A3,2019-11-30,2021-05-05
A4,2019-12-01,2021-05-05
A5,2020-04-01,NA
`;

const load = (tables = {}, data = {}, settings = {}) =>
  assessmentWith(
    { data: { catch: 'catch', releases: 'releases', recaptures: 'recaptures', ...data }, ...settings },
    { ...TABLES, ...tables },
  );

describe('every form of the tables gives the same observations', () => {
  test.each([
    ['counts by year', {}],
    ['a title of words that name columns', { releases: `Tags released by year and vessel\n${TABLES.releases}` }],
    ['a title that names a column', { recaptures: 'Recaptures\n,2019,2021\n2019,1,2\n2020,,1' }],
    ['split seasons', { releases: 'Season,Tagged\n2018/19,3\n2019-2020,2' }],
    ['releases by box', { releases: 'year,box,tags\n2019,1,1\n2019,2,2\n2020,1,2' }],
    ['catch by vessel in kg', { catch: 'Year,Vessel,kg\n2019,a,"4,000"\n2019,b,"6,000"\n2020,a,20000\n2021,a,30000' }],
    ['one row a fish, with dates', { releases: FISH.replace(/,[^,\n]*$/gm, ''), recaptures: FISH.replace(/A5.*/, '') }],
    ['one table of all fish', { releases: FISH }, { recaptures: 'releases' }],
    [
      'one row a fish, with seasons',
      {
        releases: 'season\n2019\n2019\n2019\n2020\n2020',
        recaptures: 'release_season,recapture_season\n2019,2019\n2019,2021\n2019,2021\n2020,2021',
      },
    ],
    ['a triangle', { recaptures: 'release_year,2019,2020,2021\n2019,1,0,2\n2020,,-,1\n' }],
    ['a triangle from R', { recaptures: '"","X2019","X2020","X2021"\n"2019",1,0,2\n"2020",NA,0,1\n' }],
    [
      'a triangle under a heading',
      { recaptures: ',Recapture year,,\nRelease year,2019,2020,2021\n2019,1,,2\n2020,,,1' },
    ],
    [
      'a triangle as a report prints it',
      {
        releases: `Table 2. Tag recaptures
Release year,Number of releases,Recaptures,,,All years
,,2019,2020,2021,
2019,3,1,,2,3
2020,2,,,1,1
Total,5,1,0,3,4`,
      },
      { recaptures: 'releases' },
    ],
    ['rows in the YAML file', {}, { releases: [2019, 2020].map((year) => ({ year, tags: 2022 - year })) }],
  ])('%s', async (_, tables, data) => {
    const { observations, warnings } = await load(tables, data);
    expect(observations).toEqual(OBSERVED);
    expect(warnings).toEqual([]);
  });

  test('seasons can be calendar years', async () => {
    const { observations } = await load({ releases: FISH }, { recaptures: [], season_first_month: 1 });
    expect(observations).toMatchObject({ years: [2018, 2019, 2020, 2021], releases: [1, 3, 1, 0] });
  });
});

describe('impossible data are named by file and line', () => {
  const header = 'release_year,recapture_year,tags\n';

  test.each([
    [{ recaptures: `${header}2019,2020,2\n2019,2021,2` }, 'recaptures:3: tags: there are more recaptures than tags'],
    [{ recaptures: `${header}2015,2020,1` }, /recaptures:2: release_year: .* of the 0 released in 2015/],
    [{ recaptures: `${header}2020,2019,1` }, 'recaptures:2: recapture_year: a recapture in 2019 is before its release'],
    [{ recaptures: 'year,2019,2020\n2019,,1\n2020,1,' }, 'recaptures:3: 2019: a recapture in 2019 is before'],
    [{ recaptures: 'release_date,recapture_date\n2019-05-02,2019-05-01' }, /recaptures:2: .*before the release/],
    [{ catch: 'year,catch_t\n2019,10\n2020,20' }, /recaptures:3: .*2021, but that year has no catch/],
    [{ catch: 'year,catch_t\n2019,10\n2020,20\n2021,0' }, /recaptures:3: .*2021, but that year has no catch/],
    [{ catch: `${TABLES.catch}2019/20,5` }, /catch:5: year: .*line 3 already has year 2020/],
    [{ releases: `${TABLES.releases}2019,3` }, /releases:4: year: .*duplicate: line 2/],
    [{ releases: `${FISH}A1,2018-12-01,` }, /releases:7: tag_code: .*duplicate: line 2/],
    [{ releases: `${TABLES.releases}21,3` }, /releases:4: year: .*limit of 300 years/],
    [{ releases: 'year,marked\n2019,3\n2020,2' }, /releases:1: tags: .*looks like counts/],
    [{ releases: 'year,box,n_tagged\n2019,1,3\n2019,2,2' }, /releases:1: tags: .*Rename "n_tagged"/],
    [{ recaptures: 'release_year,2019,2O20\n2019,,1' }, /recaptures:1: "2O20" is not a year/],
    [{ releases: 'year,tags\n2021,5', recaptures: header }, /a.yaml:\d: estimators\[1\]: there is nothing to estimate/],
    [{ recaptures: FISH }, 'recaptures:6: date_recapture: the value is missing'],
  ])('%j', async (tables, message) => {
    await expect(load(tables)).rejects.toThrow(message);
  });
});

describe('estimates', () => {
  const biomass = async (...settings) =>
    runAssessment(await load(...settings)).filter(({ quantity }) => quantity === 'vulnerable_biomass');
  const ONE_BACK = { releases: 'year,tags\n2019,100', recaptures: 'release_year,recapture_year,tags\n2019,2021,1' };

  test('no recapture is a status, and one gives an ordered, positive interval', async () => {
    const rows = await biomass(ONE_BACK, {}, { estimators: ['petersen', 'chapman'] });
    expect(rows.map(({ status }) => status)).toEqual(['no_recaptures', 'ok', 'no_recaptures', 'ok']);
    expect([rows[1].estimate, rows[3].estimate]).toEqual([100 * 30, (101 * 30) / 2]);
    for (const { lower, estimate, upper } of [rows[1], rows[3]]) {
      expect(0 < lower && lower < estimate && estimate < upper).toBe(true);
    }
  });

  test("assumptions are shared, and an estimator's option overrides them", async () => {
    const estimators = ['petersen', { method: 'petersen', label: 'other', natural_mortality: 0.1 }];
    const rows = await biomass(ONE_BACK, {}, { assumptions: { natural_mortality: 0.2 }, estimators });
    expect(rows[1].estimate).toBeCloseTo(3000 * Math.exp(-0.4), 9);
    expect(rows[3].estimate).toBeCloseTo(3000 * Math.exp(-0.2), 9);
  });

  test('the integrated model is not given an index without a CV', async () => {
    const indices = [{ name: 'cpue', table: [{ year: 2020, value: 1 }] }];
    await expect(load({}, { indices }, { estimators: ['integrated'] })).rejects.toThrow(/indices\[1\]: .*needs the CV/);
  });

  test('a gap in the catch and a missing mortality are warned of', async () => {
    const { warnings } = await load({ catch: 'year,catch_t\n2019,10\n2021,30' }, {}, { estimators: ['chapman'] });
    expect(warnings).toMatchObject([
      { file: 'catch', line: 2, message: expect.stringContaining('no catch for 2020') },
      { file: 'a.yaml', message: expect.stringContaining('natural_mortality') },
    ]);
  });
});
