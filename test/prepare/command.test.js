import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { toCsv } from '../../src/report/shared/csv.js';
import { tabulate } from '../../src/statistics/vectors.js';
import { isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { unbalancedHauls } from './cpue-hauls.js';

const OUTLINES =
  'box,area_km2,width_km,south,north,west,east\n1,60,17,-54,-53.5,-40,-39.5\n2,80,16,-54,-53.5,-39.5,-39\n';
const HAULS = `c2_id,season_ccamlr,taxon_code,latitude_set_start,longitude_set_start,anzuelos,greenweight_caught_kg,individual_caught_count
1,2004,TOP,-53.7,-39.8,8000,2400,300
1,2004,GRV,-53.7,-39.8,8000,90,60
2,2004,GRV,-53.7,-39.7,4000,50,40
3,2004,TOP,-53.7,-39.5,5000,1500,250
4,2004,TOP,-58.0,-39.2,5000,1500,250
5,2004,TOP,-53.7,-39.2,NA,1500,250
`;
const TAGS =
  'date_release,latitude_release,longitude_release\n2002-12-20,-53.6,-39.9\n2003-05-01,-53.6,-39.9\n2003-05-02,-53.6,-30\n';

function prepare(files, args) {
  const cwd = scratch(files);
  const run = isobath(['prepare', ...args.split(' ')], { cwd });
  return { ...run, cwd, json: () => JSON.parse(run.stdout), read: (name) => readFileSync(join(cwd, name), 'utf8') };
}
const estimates = ({ values }) =>
  Object.fromEntries(values.map(({ group, name, estimate }) => [group ? `${group} ${name}` : name, estimate]));

test("boxes turns CCAMLR's records into tables that a scenario runs, and counts what it left out", () => {
  const files = { 'outlines.csv': OUTLINES, 'hauls.csv': HAULS, 'tags.csv': TAGS };
  const run = prepare(
    files,
    'boxes hauls.csv --outlines outlines.csv --releases tags.csv --taxon top --column hooks=Anzuelos --out made --json',
  );
  const { tables, left_out } = run.json();
  expect(tables.boxes).toMatchObject([
    { box: '1', hauls: 2, cpue_t_per_1000_hooks: 0.2, mean_weight_t: 0.008, longitude: expect.closeTo(-39.75, 6) },
    { box: '2', hauls: 1, cpue_t_per_1000_hooks: 0.3, mean_weight_t: 0.006 },
  ]);
  expect(run.read('made/effort.csv')).toBe('year,box,thousand_hooks\n2004,1,12\n2004,2,5\n');
  expect(run.read('made/releases.csv')).toBe('year,box,tags\n2003,1,2\n');
  expect(left_out.map(({ file, reason, lines }) => [file, reason, lines])).toEqual([
    ['hauls.csv', 'of another taxon', [3, 4]],
    ['hauls.csv', 'outside every box', [6]],
    ['hauls.csv', 'with no hooks', [7]],
    ['tags.csv', 'outside every box', [4]],
  ]);
  expect(run.stderr).toContain('tags.csv: left out 1 record(s) outside every box (line 4)');

  const rest = {
    years: [2003, 2004],
    population: { model: 'static', natural_mortality: 0.13 },
    movement: { model: 'none' },
  };
  writeFileSync(
    join(run.cwd, 'made/scenario.yaml'),
    stringify({ ...parse(run.read('made/boxes-settings.yaml')), ...rest }),
  );
  expect(isobath(['bench', 'made/scenario.yaml', '--replicates', 3], { cwd: run.cwd }).status).toBe(0);
});

test.each([
  [
    'boxes hauls.csv --outlines outlines.csv --column hooks=anzuelos',
    /hauls\.csv:2: taxon_code: there are several taxa: TOP, GRV.*--taxon/,
  ],
  ['boxes hauls.csv --outlines overlapping.csv', /overlapping\.csv:3: box: this overlaps box 1/],
  ['mortality ages.csv --column agee=age', /no column called "agee".*"age"/],
  ['mortality ages.csv --from-age 30', /ages\.csv: too few fish are older than 30/],
  ['cpue hauls.csv --terms vessel', /--terms: the terms do not include year/],
  ['movement ages.csv', /ages\.csv:2: no record can be used \(3 with no time at liberty\)/],
])('prepare %s is refused', (args, message) => {
  const files = {
    'hauls.csv': HAULS,
    'outlines.csv': OUTLINES,
    'overlapping.csv': OUTLINES.replace('-39.5,-39', '-39.6,-39'),
    'ages.csv': 'age\n4\n4\n9\n',
  };
  expect(prepare(files, args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('cpue names its empty cells and the coefficients that it cannot estimate', () => {
  const run = prepare(
    { 'hauls.csv': toCsv(['year', 'vessel', 'area', 'cpue'], unbalancedHauls()) },
    'cpue hauls.csv --terms vessel+year*area --out made',
  );
  expect(run.stderr).toMatch(/2 cell\(s\) have no hauls.*year 1998 × area A, year 2000 × area C/);
  expect(run.stderr).toMatch(/2 coefficient\(s\) cannot be estimated: year1998:areaC, year2000:areaC/);
  expect(run.read('made/index.csv')).toMatch(/^year,value,cv\n1997,/);
});

test('movement reads positions and dates, and leaves out recaptures within the season', () => {
  const rows = [
    [1, '2003-01-05'],
    [4, '2004-11-30'],
    [4, '2002-12-01'],
    [9, '2002-11-30'],
  ];
  const text = rows.map(([tenths, date]) => `2002-02-01,${date},-54,-38,${-54 - tenths / 10},-38\n`).join('');
  const heading =
    'date_release,date_recapture,latitude_release,longitude_release,latitude_recapture,longitude_recapture\n';
  const result = prepare({ 'tags.csv': heading + text }, 'movement tags.csv --json').json();
  // 1, 2 and 4 tenths of a degree a year.
  expect(estimates(result)).toMatchObject({
    recaptures: 3,
    median_km: expect.closeTo((0.2 * Math.PI * 6371) / 180, 6),
    sdlog: expect.closeTo(Math.LN2, 6),
  });
  expect(result.left_out).toMatchObject([{ reason: 'recaptured in the season of release', lines: [5] }]);
});

test('movement counts days at liberty as whole seasons', () => {
  const text = 'days_at_liberty,distance_km\n5,3\n340,10\n700,40\n400,40\n';
  const result = prepare({ 'tags.csv': text }, 'movement tags.csv --json').json();
  expect(estimates(result)).toMatchObject({ recaptures: 3, median_km: expect.closeTo(20, 9) });
});

test('tag-loss reads its three tables', () => {
  const files = {
    'double.csv': `days_at_liberty,tags_remaining\n${'365,2\n'.repeat(9)}${'365,1\n'.repeat(2)}`,
    'found.csv': `visual,electronic\n${'yes,yes\n'.repeat(8)}yes,no\nyes,no\nno,yes\nno,yes\n`,
    'hauls.csv': 'scanned,recaptures\n100,10\n100,30\n',
  };
  const result = prepare(
    files,
    'tag-loss double.csv --no-initial-loss --detection found.csv --dispersion hauls.csv --json',
  ).json();
  // Two tags in 9 of 11 fish is a retention of 0.9.
  expect(estimates(result)).toMatchObject({
    'loss tag_loss': expect.closeTo(-Math.log(0.9), 4),
    'detection detection': expect.closeTo(0.96, 9),
    'dispersion pearson': expect.closeTo(12.5, 9),
  });
  expect(result.settings.tagging).toEqual({
    double_tagged: true,
    initial_tag_loss: 0,
    tag_loss: expect.closeTo(-Math.log(0.9), 3),
    detection: 0.96,
  });
});

test('growth and ages work by sex, from one table of fish', () => {
  const fish = tabulate(240, (index) => {
    const [sex_code, age] = [['M', 'f'][index % 2], 3 + Math.floor(index / 12)];
    const length_total_cm = (sex_code === 'M' ? 150 : 180) * (1 - Math.exp(-0.1 * age)) * (index % 4 < 2 ? 0.9 : 1.1);
    return { season_ccamlr: 2010, sex_code, age, length_total_cm };
  });
  const files = { 'fish.csv': toCsv(Object.keys(fish[0]), [...fish, { ...fish[0], sex_code: 'U' }]) };
  const growth = prepare(files, 'growth fish.csv --json').json();
  expect(estimates(growth)).toMatchObject({
    'male linf_cm': expect.closeTo(150, 1),
    'female linf_cm': expect.closeTo(180, 1),
    'male cv': expect.closeTo(0.1, 4),
  });
  expect(growth.left_out).toMatchObject([{ records: 1, lines: [242] }]);
  const { tables } = prepare(files, 'ages fish.csv --aged fish.csv --json').json();
  expect(tables.ages.map(({ proportion }) => proportion)).toEqual(Array(40).fill(expect.closeTo(1 / 40, 12)));
});
