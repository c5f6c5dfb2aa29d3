// What the page does to a scenario, without a browser.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sum } from '../../src/statistics/vectors.js';
import { assessedScenarioFrom, loadAssessedScenario } from '../../src/study/set-up/scenario.js';
import { painted } from '../../src/web/page/brush.js';
import { History } from '../../src/web/page/history.js';
import { SourceFiles, pathFrom } from '../../src/web/source.js';
import { editedSettings } from '../../src/web/worker/changes.js';
import { open } from '../../src/web/worker/opened.js';
import { standaloneYaml } from '../../src/web/worker/standalone.js';
import { filesOf } from '../support/files.js';

const TABLES = {
  'cells.csv': 'box,area_km2,nursery,food,zone\na,100,1,1,in\nb,100,0,2,out\nc,200,1,3,out',
  'links.csv': 'from,to,distance_km\na,b,10\nb,c,20',
  'stay.csv': 'from,to,probability\na,a,0.5\na,b,0.5\nb,b,1\nc,c,1',
  'cell-catch.csv': 'year,box,catch_t\n2001,a,2\n2001,b,2\n2002,a,1\n2002,c,3',
  'band-effort.csv': 'year,box,thousand_hooks\n2001,bank,30\n2002,bank,30',
  'band-tags.csv': 'year,box,band,tags\n2000,bank,,100\n2001,bank,low,7',
  'caps.csv': 'box,max_tags\nnull,30\na: #b,30\n1e3,40',
  'closed.csv': 'year,box\n2002,a',
  'boxes.csv': `box;cpue_t_per_1000_hooks;area_km2;width_km;mean_weight_t;move_meanlog;move_cv
null;0,1;100;10;0,01;2;0,5
"a: #b";0,2;100;10;0,01;2;0,5
1e3;0,1;200;10;0,01;2;0,5`,
  'effort.csv': 'year,box,thousand_hooks\n2001,null,30\n2001,1e3,10\n2002,null,20',
  'tags.csv': 'year,box,tags\n2000,null,100\n2001,1e3,41',
  'catch.csv': 'year,catch_t\n2001,3\n2002,2',
  'weights.csv': 'box,weight\nnull,1\n1e3,3',
  'matrix.csv': 'from,to,probability\nnull,null,0.5\nnull,1e3,0.5\na: #b,a: #b,1\n1e3,null,1',
};
const AREA = 'years: [2000, 2002]\narea: { boxes: boxes.csv }\n';
const SCENARIOS = {
  tables: `${AREA}population: { model: static, natural_mortality: 0.1 }
movement: { model: matrix, matrix: matrix.csv }
fishing: { effort: effort.csv, catch_t: catch.csv }
tagging: { releases: tags.csv }`,
  rules: `${AREA}population: { model: static, natural_mortality: 0.1 }
movement: { model: lognormal, distance_multiplier: 2 }
fishing: { effort: effort.csv, pattern_year: 2001, years: [2002, 2002] }
tagging: { releases: { total: 80, weights: weights.csv, years: [2000, 2001] } }`,
  zones: `${AREA}population: { model: static, natural_mortality: 0.1 }
movement: { model: lognormal }
fishing: { effort: effort.csv, pattern_year: 2001 }
tagging:
  releases:
    zones: [{ per_tonne: 2, boxes: ['null'] }, { per_tonne: 6, boxes: ['1e3'] }]
    max_tagged_share: 0.5
    max_tags_per_tonne: 50
    max_tags_per_box: caps.csv`,
  fleets: `${AREA}population:
  { model: age_structured, natural_mortality: 0.2, b0_t: 900, max_age: 8, recruitment: { steepness: 0.8 },
    growth: { linf_cm: 150, k: 0.2, t0: 0, cv: 0.1 }, weight: { a_t: 1e-8, b: 3 }, maturity: &s { curve: logistic, a50: 3, ato95: 1 } }
movement: { model: lognormal }
fishing:
  - { name: line, effort: effort.csv, catch_t: 20, selectivity: *s }
  - { name: pot, effort: { thousand_hooks: 6, weights: weights.csv }, selectivity: *s }
tagging: { releases: { per_tonne: 3 } }`,
  cells: `years: [2000, 2002]
area: { boxes: cells.csv, layout: cells, links: links.csv }
columns: { ignore: zone }
population:
  { model: age_structured, natural_mortality: 0.2, b0_t: 900, max_age: 8, recruitment: { steepness: 0.8, settles_by: nursery },
    growth: { linf_cm: 150, k: 0.2, t0: 0, cv: 0.1 }, weight: { a_t: 1e-8, b: 3 }, maturity: &s { curve: logistic, a50: 3, ato95: 1 } }
movement:
  model: none
  by_age:
    - { from_age: 2, model: matrix, matrix: stay.csv }
    - { from_age: 4, model: preference, distance_km: 10, prefers: { food: proportional } }
fishing: { catch_by_box: cell-catch.csv, selectivity: *s, tagging_mortality: { 2001: 0.3 } }
closures: [{ table: closed.csv, effort: lost }]
tagging: { releases: { total: 60, per_haul: 5 } }`,
  bands: `years: [2000, 2002]
area:
  boxes:
    - { box: bank, area_km2: 100, width_km: 10, cpue_t_per_1000_hooks: 0.1, mean_weight_t: 0.01, food: 1 }
  depth_bands: [{ name: top, area_share: 1 }, { name: mid, area_share: 1 }, { name: low, area_share: 1 }]
population: { model: static, natural_mortality: 0.1 }
movement: { model: none, between_bands: { chance: 0.5, prefers: { food: proportional } } }
fishing: { effort: band-effort.csv, catch_t: catch.csv }
closures: [{ years: [2002, 2002], where: { band: top }, effort: lost }]
tagging: { releases: band-tags.csv }`,
};

const bytesOf = (texts) => new Map(Object.entries(texts).map(([path, text]) => [path, new TextEncoder().encode(text)]));
const opened = (yaml) => open({ path: 's.yaml', files: bytesOf({ ...TABLES, 's.yaml': yaml }), dropped: new Map() });

async function edited(name, edits) {
  const base = await opened(SCENARIOS[name]);
  const settings = editedSettings(base, edits);
  return { base, settings, ...(await assessedScenarioFrom(base.files, settings)) };
}

describe('edits', () => {
  test('with none, the scenario is the one that bench loads', async () => {
    for (const [name, yaml] of Object.entries(SCENARIOS)) {
      const { scenario } = await loadAssessedScenario(filesOf({ ...TABLES, 's.yaml': yaml }), 's.yaml');
      expect((await edited(name, {})).scenario).toEqual(scenario);
    }
  });

  test("a table is spread by the rule or the paint, and keeps each year's total times the scale", async () => {
    const { scenario } = await edited('tables', {
      releases: 'area',
      releaseScale: 2,
      effort: [0, 3, 1],
      effortScale: 2,
    });
    expect(scenario.tagging.releases.table[0]).toEqual([50, 50, 100]);
    expect(scenario.tagging.releases.table.map(sum)).toEqual([200, 82, 0]);
    expect(scenario.fisheries[0].effort.slice(1).flat()).toEqual([0, 60, 20, 0, 30, 10]);
    expect(scenario.fisheries[0].catchTonnes).toEqual([0, 6, 4]);
    expect(scenario.name).toBe('s (edited)');
  });

  test('tags that go with the catch follow the edited effort, even in years without fishing', async () => {
    const { scenario } = await edited('rules', { releases: 'catch', effort: [1, 1, 0], distanceScale: 3 });
    // Equal effort, and twice the density in the second box.
    expect(scenario.tagging.releases.fixedShares).toEqual([expect.closeTo(1 / 3, 6), expect.closeTo(2 / 3, 6), 0]);
    expect(scenario.fisheries[0].effort.flat()).toEqual([0, 0, 0, 0, 0, 0, 20, 20, 0]);
    expect(scenario.movement.rules[0].multiplier).toBe(6);
  });

  test('rates by zone are scaled; a pattern takes their mean over the catch; the caps hold', async () => {
    const { base, scenario } = await edited('zones', { releaseScale: 2 });
    expect(scenario.tagging.releases.open).toEqual([4, 0, 12]);
    const { perTonne, caps } = (await edited('zones', { releases: 'even' })).scenario.tagging.releases;
    // The zones catch 3 t and 1 t.
    expect(perTonne).toEqual([3, 3, 3]);
    expect(caps).toBeDefined();
    expect([caps, scenario.tagging.releases.caps]).toEqual(Array(2).fill(base.scenario.tagging.releases.caps));
  });

  test('the switch corrects each estimator that can be, and keeps what the file says of unfished ground', async () => {
    const base = await opened(`${SCENARIOS.fleets}
estimators: [petersen, size_overlap, { method: chapman, spatial_correction: { unfished_density: 0.1 } }]`);
    expect(base.description.correction).toBe(false);
    expect(editedSettings(base, { correction: true }).value.estimators).toEqual([
      { method: 'petersen', spatial_correction: { movement: 'estimated' } },
      'size_overlap',
      { method: 'chapman', spatial_correction: { movement: 'estimated', unfished_density: 0.1 } },
    ]);
  });

  test('a stroke is undone whole and alone, and a change that was taken back is no step', () => {
    const history = new History();
    history.go({ releases: [1, 0] });
    history.go({ releases: [1, 1] }, true);
    const first = history.edits;
    history.go({ releases: [2, 1] });
    const second = history.edits;
    history.go({ ...second, effortScale: 6 });
    history.go({ ...second, effortScale: 10 });
    history.retract(second);
    const undone = () => history.undo() && history.edits;
    expect([undone(), undone(), undone()]).toEqual([first, {}, false]);
  });

  test('a closure takes its share of edited effort and catch once', async () => {
    const [{ effort, catchTonnes }] = (await edited('bands', { effort: [2, 1, 1], effortScale: 2 })).scenario.fisheries;
    expect(effort.slice(1).flat()).toEqual([30, 15, 15, 0, 15, 15]);
    expect(catchTonnes).toEqual([0, 6, 2]);
  });

  test('a catch by box, movement by age, hauls of tags and rates by year all follow the controls', async () => {
    const edits = { effortScale: 2, distanceScale: 3, taggingMortality: 0.1, releases: 'area' };
    const { base, scenario } = await edited('cells', edits);
    expect(base.description).toMatchObject({ hasDistances: true, taggingMortalityVaries: true, isCatchByBox: true });
    expect(scenario.fisheries[0].catchByBox.slice(1).flat()).toEqual([4, 4, 0, 0, 0, 6]);
    expect(scenario.fisheries[0].taggingMortality).toEqual([0.1, 0.1, 0.1]);
    expect(scenario.movement.rules[2].distanceKm).toBe(30);
    expect(scenario.tagging.releases.perHaul).toBe(5);
    expect((await edited('cells', { effort: [0, 1, 0] })).scenario.fisheries[0].catchByBox[2]).toEqual([0, 4, 0]);
  });

  test.each(['cells', 'bands'])('every table of a scenario with %s is written into the saved one', async (name) => {
    const { base, settings, scenario } = await edited(name, {});
    const saved = filesOf({ 'saved.yaml': await standaloneYaml(base.files, settings, scenario) });
    const loaded = await loadAssessedScenario(saved, 'saved.yaml');
    expect(loaded.scenario).toMatchObject(scenario);
    expect(loaded.warnings.filter(({ message }) => !message.startsWith('more fish are tagged than caught'))).toEqual(
      [],
    );
  });

  test('the saved scenario needs no other file, and is the one that the page ran', async () => {
    const weights = fc.array(fc.double({ min: 0.01, max: 9, noNaN: true }), { minLength: 3, maxLength: 3 });
    const place = (...rules) => fc.oneof(fc.constantFrom('even', 'area', 'density', ...rules), weights);
    const scale = fc.constantFrom(0.35, 1.5);
    const edits = fc.record(
      {
        releases: place('catch'),
        effort: place(),
        releaseScale: scale,
        effortScale: scale,
        distanceScale: scale,
        movement: fc.constant('none'),
        taggingMortality: fc.constant(0.2),
        correction: fc.boolean(),
        seed: fc.nat(),
      },
      { requiredKeys: [] },
    );
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...Object.keys(SCENARIOS)), edits, async (name, chosen) => {
        const { base, settings, scenario } = await edited(name, chosen);
        const saved = filesOf({ 'saved.yaml': await standaloneYaml(base.files, settings, scenario) });
        expect((await loadAssessedScenario(saved, 'saved.yaml')).scenario).toEqual(scenario);
      }),
      { numRuns: 60 },
    );
  });

  test('each brush does as it says, and none empties the map', () => {
    const after = (brush, ...boxes) => painted([0, 2, 4], new Set(boxes), brush);
    expect(after('more', 0)).toEqual([6, 2, 4]);
    expect(after('less', 1, 2)).toEqual([0, 1, 2]);
    expect(after('only', 0, 2)).toEqual([1, 0, 1]);
    expect(after('none', 1)).toEqual([0, 0, 4]);
    expect(after('none', 1, 2)).toEqual([0, 2, 4]);
  });
});

describe('dropped files', () => {
  const dropped = (texts) => new SourceFiles({ path: 's.yaml', files: new Map(), dropped: bytesOf(texts) });
  const read = async (files, path) => new TextDecoder().decode(await files.read(path));

  test('paths are from the scenario, however they are written', () => {
    expect(['..\\x/./b.csv', '../../../b.csv', '/b.csv'].map((path) => pathFrom('a/c/s.yaml', path))).toEqual([
      'a/x/b.csv',
      '../b.csv',
      '/b.csv',
    ]);
  });

  test('a table is found by its path, or else by its name', async () => {
    const files = dropped({ 'Boxes.CSV': 'boxes', 'a/effort.csv': 'a', 'b/effort.csv': 'b' });
    expect([await read(files, '../data/boxes.csv'), await read(files, 'b/effort.csv')]).toEqual(['boxes', 'b']);
  });

  test('one file never stands for two of the same name', async () => {
    const files = dropped({ 'effort.csv': 'a' });
    await read(files, 'a/effort.csv');
    await expect(files.read('b/effort.csv')).rejects.toThrow('cannot be told from a/effort.csv');
  });
});
