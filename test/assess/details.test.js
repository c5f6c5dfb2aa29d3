import { describe, expect, test } from 'vitest';
import { dataWith } from '../support/assessment.js';

const CATCH = 'year,catch_t\n2019,10\n2020,20\n2021,30\n';
const length_bins = { edges_cm: [50, 100, 150] };

const load = (data, tables) => dataWith({ catch: 'catch', length_bins, ...data }, { catch: CATCH, ...tables });

test('a column of fisheries divides the catch', async () => {
  const { observations } = await load({}, { catch: 'year,fishery,catch_t\n2019,line,1\n2019,pot,2\n2020,pot,4' });
  expect(observations.catchTonnes).toEqual([3, 4]);
  expect(observations.fisheries).toEqual([
    { name: 'line', catchTonnes: [1, 0] },
    { name: 'pot', catchTonnes: [2, 4] },
  ]);
});

test('fisheries must add up to the catch', async () => {
  const parts = 'year,fishery,catch_t\n2019,line,10\n2020,line,15\n2021,line,30';
  await expect(load({ catch_by_fishery: 'parts' }, { parts })).rejects.toThrow(/catch:3: .*adds up to 15 t/);
});

test('boxes may have names', async () => {
  const boxes = 'year,box,tags,cpue_t_per_1000_hooks\n2019,west,5,0.2\n2019,east,1,NA';
  const { observations } = await load({ boxes: 'boxes' }, { boxes });
  expect([observations.boxes.releases[0], observations.boxes.cpue[0]].flat()).toEqual([5, 1, 0.2, NaN]);
});

describe('tags by length', () => {
  const tables = {
    releases: 'tag,season,length_total_cm\na,2019,50\nb,2019,99.5\nc,2019,100\nd,2019,150\ne,2020,70',
    recaptures: 'tag,release_season,recapture_season,length_cm\na,2019,2020,60\ne,2020,2021,NA',
    scanned: 'year,length_cm,fish\n2020,50,300\n2020,100,200',
  };
  const names = { releases: 'releases', recaptures: 'recaptures' };
  const data = { ...names, tag_lengths: { ...names, scanned: 'scanned' } };

  test('single fish are binned, and those left out are counted', async () => {
    const { observations, warnings } = await load(data, tables);
    const { releases, scanned, recaptures } = observations.tagLengths;
    expect(releases[0].counts.flat()).toEqual([2, 1, 1, 0, 0, 0]);
    expect(scanned[1]).toEqual([300, 200]);
    expect(warnings).toMatchObject([{ file: 'releases', line: 5 }, { field: 'data.tag_lengths.recaptures' }]);
    expect(recaptures[0][1]).toEqual([1, 0]);
  });

  test('a pair of years with no recaptures is zero, but one with none measured is unknown', async () => {
    const { recaptures } = (await load(data, tables)).observations.tagLengths;
    expect([recaptures[0][2], recaptures[1][2]]).toEqual([[0, 0], undefined]);
  });

  test.each([
    ['listed with no length', '2019,NA,20\n', '2019,2020,NA,6\n'],
    ['absent from the tables by length', '', ''],
  ])('unmeasured fish are shared among the measured ones, when %s', async (_, released, recaptured) => {
    const tag_lengths = { releases: 'out', recaptures: 'back', scanned: 'scanned' };
    const { observations, warnings } = await load(
      { ...names, tag_lengths },
      {
        scanned: tables.scanned,
        releases: 'year,tags\n2019,100\n2020,7',
        recaptures: 'release_year,recapture_year,tags\n2019,2020,9\n2019,2021,1',
        out: `year,length_cm,tags\n2019,50,48\n2019,100,24\n2019,10,8\n${released}2020,50,7`,
        back: `release_year,recapture_year,length_cm,tags\n2019,2020,50,1\n2019,2020,100,2\n${recaptured}2019,2021,50,1`,
      },
    );
    // The 8 fish below the bins stand for 10.
    expect(observations.tagLengths.releases[0].below.flat()).toEqual([10, 0, 0]);
    expect(observations.tagLengths.releases[0].counts.flat()).toEqual([60, 30, 7, 0, 0, 0]);
    expect(observations.tagLengths.recaptures[0].slice(1).flat()).toEqual([3, 6, 1, 0]);
    expect(warnings.map(({ message }) => message).join()).toMatch(/20 of the releases.*scaled up.*6 of the recaptures/);
  });

  test('more measured than recaptured is refused', async () => {
    const measured = 'release_year,recapture_year,length_cm,tags\n2019,2020,50,1\n2019,2020,100,1';
    const changed = { ...data, tag_lengths: { ...data.tag_lengths, recaptures: 'measured' } };
    await expect(load(changed, { ...tables, measured })).rejects.toThrow(/measured:3: .*out of 1 in all/);
  });
});

describe('compositions', () => {
  const composition = async (table, data = {}) => {
    const compositions = [{ name: 'ages', table: 'table', ages: [3, 5] }];
    return (await load({ compositions, ...data }, { table })).observations.compositions[0];
  };

  test.each([
    ['proportions', 'year,age,proportion,sample_size\n2020,3,0.25,8\n2020,5,0.75,8'],
    ['percentages', 'year,age,proportion,sample_size\n2020,3,25,8\n2020,5,75,8'],
    ['counts, some past the plus group', 'year,age,fish\n2020,3,2\n2020,5,1\n2020,9,5'],
    ['a column for each age', 'year,sample_size,3,4,5+\n2020,8,0.25,0,0.75'],
    ['counts from R', '"","year","X3","X4","X5"\n"1",2020,2,NA,6'],
  ])('as %s', async (_, table) => {
    expect(await composition(table)).toEqual({
      name: 'ages',
      source: 'ages',
      years: [2020],
      classes: { minAge: 3, maxAge: 5, plusGroup: true },
      bySex: false,
      proportions: [[0.25, 0, 0.75]],
      sampleSizes: [8],
    });
  });

  test('sexes are in the order of the list, not of the rows', async () => {
    const table = 'year,sex,age,fish\n2020,F,3,3\n2020,Male,4,1';
    const { proportions } = await composition(table, { sexes: ['male', 'female'] });
    expect(proportions).toEqual([[0, 0.25, 0, 0.75, 0, 0]]);
    await expect(composition(table)).rejects.toThrow(/table:2: sex: .*sexes: \[male, female\]/);
  });

  test.each([
    ['year,age,fish\n2020,2,1', 'table:2: age: 2 is in no class'],
    ['year,age,proportion\n2020,3,0.5\n2020,4,0.5', 'table:2: sample_size: 2020 has no sample size'],
    ['year,age,proportion\n2020,3,1', 'table:2: sample_size: 2020 has no sample size'],
    ['year,age,fish,sample_size\n2020,3,1,5\n2020,4,1,6', /table:3: sample_size: line 2/],
    ['year,age,fish\n2030,3,1', 'table:2: year: 2030 is outside the years'],
  ])('%j is refused', async (table, message) => {
    await expect(composition(table)).rejects.toThrow(message);
  });
});

test('an index is put in order, with one CV for rows that have none', async () => {
  const indices = [{ name: 'cpue', source: 'line', table: 'table', cv: 0.2 }];
  const { observations } = await load({ indices }, { table: 'year,cpue,cv\n2021,0.5,0.1\n2019,2,\n2020,NA,' });
  expect(observations.indices[0]).toMatchObject({ values: [2, NaN, 0.5], cvs: [0.2, 0.2, 0.1] });
});
