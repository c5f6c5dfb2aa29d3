import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { describeProblem } from '../../src/input/errors.js';
import { TableChoices, TableReader, integer, text } from '../../src/input/table.js';
import { RowScanner } from '../../src/input/table/text-lines.js';
import { disk } from '../../src/node/disk.js';
import { visitTable } from '../../src/node/large-table.js';
import { fitGrowth } from '../../src/prepare/index.js';
import { prepareAges } from '../../src/prepare/tables/ages.js';
import { prepareGrowth, prepareMortality } from '../../src/prepare/tables/biology.js';
import { prepareMovement } from '../../src/prepare/tables/movement.js';
import { Session } from '../../src/prepare/tables/session.js';
import { prepareTagLoss } from '../../src/prepare/tables/tag-loss.js';
import { loadScenario } from '../../src/scenario/load.js';
import { sum } from '../../src/statistics/vectors.js';
import { assessmentWith } from '../support/assessment.js';
import { ROOT } from '../support/cli.js';
import { filesOf, scratch } from '../support/files.js';

const TABLES = {
  catch: 'year,catch_t\n2020,40\n2021,50',
  releases: 'year,tags\n2020,3',
  recaptures: 'release_year,recapture_year,tags\n2020,2021,2',
};

async function load(tables, keys = {}, data = {}) {
  const settings = { data: { catch: 'catch', releases: 'releases', recaptures: 'recaptures', ...data }, ...keys };
  const { observations, warnings } = await assessmentWith(settings, { ...TABLES, ...tables });
  return { ...observations, said: warnings.map(describeProblem).join('\n') };
}

describe('these give the data of the clean tables', () => {
  const links = 'recapture_number,release_year,recapture_year\n';
  test.each([
    [{ catch: 'year,box,catch_t\n2020,a,30\n2020,b,10\n2020 Total,,40\n2021,a,50\nGrand Total,,90' }, /2 row.*totals/],
    [{ catch: 'year,vessel,catch_t\n2020,All vessels,40\n2020,a,30\n2020,b,10\n2021,a,50' }, /catch:2: 1 row.*totals/],
    [{ catch: 'date,box,catch_t\n2020-01-05,a,30\n2020-02-05,b,10\n2020,Total,40\n2021-01-05,a,50' }, /1 row.*totals/],
    [{ releases: 'tag,year\nunknown,2020\nunknown,2020\nA1,2020' }, /^$/],
    [{ catch: 'fishery,year,catch_t\nTotal,2020,40\nTotal,2021,50' }, /^$/],
    [{ catch: 'year,fishery,catch_t\n2020,Total,40\n2021,pot,50\n2021,Subtotal,50' }, /catch:4: 1 row.*totals/],
    [{ catch: 'year,vessel,catch_t\n2020,Total Eclipse,10\n2020,b,30\n2021,b,50' }, /named like totals/],
    [{ catch: 'year,catch_t,note\n2020,40,total loss of a line\n2021,50,all well' }, /not used: "note"/],
    [{ catch: 'season,haul,catch_kg\n2020,1,20000\n2020,2,20000\n2021,3,50000' }, /^$/],
    [{ catch: 'season,date,catch_t\n2020,2020-01-01,20\n2020,2020-01-01,20\n2021,2021-02-01,50' }, /^$/],
    [{ catch: 'year,species,catch_t\n2020,TOA,40\n2021,,50' }, /no taxon are taken to be TOA/],
    [{ catch: 'year,catch_t,note\n2020,40,"two\nlines"\n2021,50,' }, /^[^\n]*not used: "note"[^\n]*$/],
    [{ releases: 'year,sex,tags\n2020,M,1\n2020,F,2\n2020,Both,3' }, /releases:4: 1 row.*totals/],
    [{ releases: 'year,depth_m,trip_no\n2020,900,1\n2020,800,1\n2020,700,2' }, /2 columns were not used/],
    [{ releases: 'obs_haul_tag_release_id,season_ccamlr\n1,2020\n2,2020\n2,2020\n3,2020' }, /counted once/],
    [{ recaptures: `${links}7,2020,2021\n8,2020,2021\n8,2020,2021` }, /recaptures:4: .*counted once/],
    [{ recaptures: `tag,${links}A,1,2020,2021\nB,1,2020,2021` }, /^$/],
    [
      { recaptures: 'tag,release_date,recapture_date\nA,2020-01-01,2021-01-01\nA,2020-01-01,2021-03-01' },
      /"A" on lines 2, 3/,
    ],
  ])('%j', async (tables, said) => {
    const read = await load(tables);
    expect([read.catchTonnes, read.releases, read.recaptures[0]]).toEqual([
      [40, 50],
      [3, 0],
      [0, 2],
    ]);
    expect(read.said).toMatch(said);
  });

  test('headings and a taxon given as keys', async () => {
    const tables = {
      catch: 'Informe\nano;especie;peso;obs\n2020;TOP;40000;\n2020;GRV;?;\n2021;TOP;50000;',
      releases: 'ano,marcados\n2020,3',
      recaptures: 'release_year,ano,vistos\n2020,2021,2',
    };
    const columns = { year: 'ano', taxon: 'especie', catch_kg: 'peso', tags: ['marcados', 'vistos'], ignore: 'obs' };
    const read = await load(tables, { columns, taxon: 'TOP' });
    expect([read.catchTonnes, read.releases, read.recaptures[0]]).toEqual([
      [40, 50],
      [3, 0],
      [0, 2],
    ]);
    expect(read.said).toMatch(/^catch:4: 1 row\(s\) of taxa other than TOP[^\n]*$/);
  });
});

test.each([
  [{ catch: 'year,box,catch_t\n2020,a,30\n2020,Total,40\n2021,a,50' }, /catch:3: box: .*parts add up to 30/],
  [{ catch: 'year,haul,catch_t\n2020,1,20\n2020,1,20\n2021,2,50' }, /catch:3: .*duplicate/],
  [{ catch: 'year,box,catch_t\n2020,a,?\n2020,Total,40\n2021,a,50' }, /catch:2: catch_t: /],
  [{ releases: 'year,box,xyz\n2020,1,2\n2020,2,7' }, /"xyz" looks like counts/],
  [{ releases: 'date,Anzahl\n2020-01-01,2\n2020-01-01,7' }, /"Anzahl" looks like counts/],
  [{ releases: 'tag,year,length_cm\nA,2020,80\nA,2020,81\nB,2020,70' }, /releases:3: tag: .*duplicate/],
  [{ recaptures: 'link_id,release_year,recapture_year\n1,2020,2021\n1,2021,2021' }, /release_year differs/],
  [{ recaptures: 'tag,release_date,recapture_date\nA,2020-01-01,2021-03-01\nA,2020-02-02,2021-03-01' }, /duplicate/],
])('%j is refused', async (tables, message) => {
  await expect(load(tables)).rejects.toThrow(message);
});

test.each([
  [{ catch: 'year,catch_t,note\n2020,40,"big\n2020,5,6 inch"\n2021,50,' }, {}, /catch:2: a quotation mark .* line 3/],
  [{ catch: 'year,box,catch_t\n2020,a,30\n2020,b,10\n2020,,40\n2021,a,50' }, {}, /catch:4: .*equal the sum/],
  [{ catch: 'year,box,catch_t\n2020,a,40\n2021,",50' }, {}, /catch:3: box: .*ditto mark/],
  [{ catch: 'year,taxon,catch_t\n2021,TOA,5', releases: 'year,taxon,tags\n2020,TOP,3' }, {}, /different taxa/],
  [{ t: 'year,value,cv\n2020,1,0\n2021,1,0.2' }, { indices: [{ name: 'i', table: 't' }] }, /CV of 0.*in 2020/],
  [
    { t: 'year,length_cm,fish,cv\n2021,50,0,0.2' },
    { length_bins: { edges_cm: [50, 60] }, abundances_at_length: [{ name: 'a', table: 't' }] },
    /value of 0.*in 2021/,
  ],
  [
    { t: 'year,age,proportion,sample_size\n2021,5,1,0' },
    { compositions: [{ name: 'c', table: 't', ages: [4, 6] }] },
    /sample size of 0, in 2021/,
  ],
])('%j is warned of', async (tables, data, said) => {
  expect((await load(tables, {}, data)).said).toMatch(said);
});

test("hauls with no number of fish take their year's mean weight, and a year with no weight has numbers", async () => {
  const read = await load({ catch: 'year,haul,catch_t,catch_numbers\n2020,1,10,500\n2020,2,30,\n2021,3,,70' });
  expect([read.catchTonnes, read.catchNumbers]).toEqual([
    [40, NaN],
    [2000, 70],
  ]);
});

test("the fish of a season's hauls add up in a composition", async () => {
  const t = 'year,haul,age,fish\n2021,1,4,1\n2021,2,4,2\n2021,2,5,1';
  const read = await load({ t }, {}, { compositions: [{ name: 'c', table: 't', ages: [4, 5] }] });
  expect(read.compositions[0]).toMatchObject({ proportions: [[0.75, 0.25]], sampleSizes: [4] });
});

describe('a row with a count is that many rows', () => {
  const GROWTH = ['3,41', '3,45', '6,70', '6,66', '10,95', '15,118', '22,131', '22,140'];
  const counted = (header, rows) => `${header},n\n${rows.map((row, at) => `${row},${1 + (at % 3)}`).join('\n')}`;
  const single = (header, rows) => `${header}\n${rows.map((row, at) => `${row}\n`.repeat(1 + (at % 3))).join('')}`;
  const ages = (session, file) => prepareAges(session, file, { aged: file, binCm: 50 });

  test.each([
    ['growth', prepareGrowth, 'age,length_cm', GROWTH],
    ['mortality', prepareMortality, 'age', ['5', '4', '3', '6', '9']],
    ['ages', ages, 'year,age,length_cm', GROWTH.map((row) => `2020,${row}`)],
    ['movement', prepareMovement, 'years_at_liberty,distance_km', ['1,5', '2,30', '1,12', '3,9']],
    ['tag loss', prepareTagLoss, 'years_at_liberty,tags_remaining', ['1,1', '3,1', '1,2', '3,2', '2,2']],
    [
      'detection',
      (session, file) => prepareTagLoss(session, undefined, { detection: file }),
      'visual,electronic',
      ['1,0', '0,1', '1,1'],
    ],
  ])('%s', async (_, analyse, header, rows) => {
    const [weighted, listed] = await Promise.all(
      [counted, single].map((write) => analyse(new Session(filesOf({ t: write(header, rows) })), 't', {})),
    );
    const close = (value) => (Number.isFinite(value) ? expect.closeTo(value, 9) : value);
    expect(weighted.values).toEqual(
      listed.values.map((row) => ({ ...row, estimate: close(row.estimate), se: close(row.se) })),
    );
  });

  test('in the library', () => {
    const fish = GROWTH.map((row) => row.split(',').map(Number)).map(([age, length_cm]) => ({ age, length_cm }));
    expect(fitGrowth(fish.map((one) => ({ ...one, fish: 2 })))).toEqual(fitGrowth(fish.flatMap((one) => [one, one])));
  });

  test('in an age-length sample', async () => {
    const read = await load(
      { t: counted('year,age,length_cm', ['2020,5,60', '2020,6,70']) },
      {},
      { age_length_samples: [{ name: 's', table: 't' }] },
    );
    expect(read.ageLengthSamples[0].fish[0].map(({ age }) => age)).toEqual([5, 6, 6]);
  });

  test('but a column that numbers the fish is no count', async () => {
    const numbered = `number,age,length_cm\n${GROWTH.map((row, at) => `${101 + at},${row}`).join('\n')}`;
    const { values } = await prepareGrowth(new Session(filesOf({ t: numbered })), 't', {});
    expect(values[0]).toMatchObject({ name: 'fish_aged', estimate: GROWTH.length });
  });
});

test("a scenario's effort may be an extract of hauls, in hooks", async () => {
  const given = (name) => readFileSync(join(ROOT, 'test/input/faults/ditto-marks', name), 'utf8');
  const files = filesOf({
    's.yaml': `${given('scenario.yaml')}\ncolumns: { box: zona }\n`,
    'boxes.csv': given('boxes.csv'),
    'effort.csv': 'c2_id,season_ccamlr,zona,hook_set_count\n1,2024,3,8000\n2,2024,3,7000\n3,2024,4,5000',
  });
  const { scenario, warnings } = await loadScenario(files, 's.yaml');
  expect([scenario.fisheries[0].effort.at(-1).slice(2, 4), warnings]).toEqual([[15, 5], []]);
});

test('a long table of results follows the choices in every part', async () => {
  const rows = Array.from({ length: 90_000 }, (_, at) => `a long name,${at < 80_000 ? 'TOP' : 'TOA'},1,x`);
  const file = join(scratch({ 't.csv': ['name,species,rep,note', ...rows].join('\n') }), 't.csv');
  const flags = new TableChoices({ columns: { replicate: 'rep' }, taxon: 'TOA' }, () => ({}));
  const sizes = [];
  const columns = { name: text(), replicate: integer() };
  const warnings = await visitTable(
    file,
    columns,
    (part) => sizes.push(part.rows.length),
    new TableReader(disk, { flags }),
  );
  expect([sizes.length > 1, sum(sizes)]).toEqual([true, 10_000]);
  expect(warnings).toMatchObject([{ line: 1, message: 'a column was not used: "note"' }]);
});

test('any rows that Papa Parse writes are cut into the same cells', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab ,;"\n'), maxLength: 6 }).map((written) => written.trim());
  const table = fc.array(fc.array(cell, { minLength: 2, maxLength: 4 }), { minLength: 1, maxLength: 5 });
  // A cell that starts and ends with the separator and has a line break is written exactly as two ditto marks are.
  const isPlain = (rows) => rows.flat().every((written) => !/^[,;].*\n.*[,;]$/s.test(written));
  const property = fc.property(table.filter(isPlain), fc.constantFrom(',', ';'), (rows, delimiter) => {
    const scanner = new RowScanner(rows.map((row) => Papa.unparse([row], { delimiter })).join('\r\n'), delimiter);
    expect(rows.map(() => scanner.scan(scanner.next).allCells())).toEqual(rows);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
