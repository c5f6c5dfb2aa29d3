import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { InputError } from '../../src/input/errors.js';
import { planOf } from '../../src/simulate/plan.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { AGES, AGE_CASES, STATIC, STATIC_CASES, changed, load } from '../support/small-scenarios.js';

const YAML = `years: [2001, 2003]
area:
  boxes: boxes.csv
  junctions: [[1, 3]]
population:
  model: static
  natural_mortality: 0.13
movement:
  model: lognormal
fishing:
  effort: effort.csv
tagging:
  releases: releases.csv
estimators: [petersen]
`;
const TABLES = {
  'effort.csv': 'year,box,thousand_hooks\n2002,1,5\n2003,2,5\n',
  'releases.csv': 'year,box,tags\n2001,1,50\n2001,2,50\n',
};
const HEADER = 'box,cpue_t_per_1000_hooks,area_km2,width_km,move_meanlog,move_cv,mean_weight_t\n';
const boxesNamed = (...names) =>
  HEADER + names.map((name) => `${name},0.2,50,${10 + String(name).length},2,0.5,0.007\n`).join('');

async function problemsOf(settings, tables) {
  const error = await load(settings, tables).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  return error.problems;
}

describe('a mistake in the YAML is given its line, field and remedy', () => {
  test.each([
    ['natural_mortality', 'natural_mortalty', 7, 'population.natural_mortalty', /"natural_mortality"/],
    ['0.13', '-0.13', 7, 'population.natural_mortality', /at least 0/],
    ['0.13', '', 7, 'population.natural_mortality', /a number/],
    ['0.13', '0,13', 7, 'population.natural_mortality', /decimal point/],
    ['[1, 3]', '[1, 9]', 4, 'area.junctions[1]', /from 1 to 5/],
    ['[1, 3]', '[3, 3]', 4, 'area.junctions[1]', /different/],
    ['lognormal', 'lognorml', 9, 'movement.model', /"lognormal"/],
    ['[2001, 2003]', '[2003, 2001]', 1, 'years', /first, last/],
    ['[2001, 2003]', '[1, 2003]', 1, 'years', /Shorten/],
    ['[petersen]', '[peterson]', 14, 'estimators[1]', /"petersen"/],
    ['[petersen]', '[petersen, petersen]', 14, 'estimators[2]', /label/],
    ['[petersen]', '[{ method: chapman, tag_los: 1 }]', 14, 'estimators[1].tag_los', /"tag_loss"/],
    ['[petersen]', '[integrated]', 14, expect.stringContaining('estimators[1]'), /max_age/],
    ['effort.csv', 'efort.csv', 11, 'fishing.effort', /./],
    ['releases.csv', '{ total: 5, per_tonne: 1 }', 13, 'tagging.releases', /one of the two/],
    ['releases.csv', '{ total: 50000000 }', 13, 'tagging.releases', /fewer/],
    ['releases.csv', '{ total: 5, years: [2003, 2003] }', 13, 'tagging.releases', /before one that is fished/],
    ['releases.csv', 'releases.csv\n  min_age: 4', 14, 'tagging.min_age', /age_structured/],
    ['effort.csv', 'effort.csv\n  catch_t: 9000', 12, 'fishing.catch_t', /units/],
    ['movement:', 'area: 1\nmovement:', 8, undefined, /Keep one/],
  ])('%s → %s', async (from, to, line, field, remedy) => {
    const problems = await problemsOf(YAML.replace(from, to), TABLES);
    const place = { file: 'scenario.yaml', line, ...(field && { field }) };
    expect(problems).toContainEqual(expect.objectContaining({ ...place, remedy: expect.stringMatching(remedy) }));
  });

  test('aliases that would expand without end are refused', async () => {
    const doubling = Array.from(
      { length: 60 },
      (_, level) => `a${level + 1}: &a${level + 1} [*a${level}, *a${level}]\n`,
    );
    expect((await problemsOf(`a0: &a0 []\n${doubling.join('')}`))[0].message).toMatch(/limit of 1000000 values/);
    expect((await problemsOf('a: &a [*a]'))[0].message).toMatch(/refers to nothing/);
  });
});

describe('a mistake in a table is given its line and column', () => {
  test.each([
    ['effort.csv', 'year,box,thousand_hooks\n2002,1,5\n2002,2,-5\n', 3, 'thousand_hooks'],
    ['effort.csv', 'year,box,thousand_hooks\n2002,1,NA\n', 2, 'thousand_hooks'],
    ['effort.csv', 'year,box,thousand_hooks\n2002,1,5\n2002,2,4000\n', 3, 'thousand_hooks'],
    ['effort.csv', 'year,box,thousand_hooks\n2002,1,5\n2002,01,6\n', 3, expect.anything()],
    ['effort.csv', 'year,box,thousand_hooks\n1902,1,5\n', 2, 'year'],
    ['releases.csv', 'year,box,tags\n2001,1,50\n2001,8,50\n', 3, 'box'],
    ['releases.csv', 'year,box,tags\n2001,1,2.5\n', 2, 'tags'],
    ['releases.csv', 'year,box,tags\n2001,1,99999\n', 2, 'tags'],
    ['boxes.csv', boxesNamed(1, 2, 3, 2), 5, 'box'],
    ['boxes.csv', `${boxesNamed(1, 2, 3)}4,0.2,50,10,,0.5,0.007\n`, 5, 'move_meanlog'],
  ])('%s: %j', async (file, text, line, field) => {
    expect(await problemsOf(YAML, { ...TABLES, [file]: text })).toMatchObject([{ file, line, field }]);
  });
});

describe('tables', () => {
  test('numbered boxes are chained by number, whatever the order of the rows', async () => {
    const [ordered, shuffled] = await Promise.all(
      [boxesNamed(1, 2, 3), boxesNamed(3, 1, 2)].map((text) => load(YAML, { ...TABLES, 'boxes.csv': text })),
    );
    expect([shuffled.scenario, shuffled.warnings]).toEqual([ordered.scenario, ordered.warnings]);
    expect(ordered.scenario.network.neighbours).toEqual([
      [1, 2],
      [0, 2],
      [0, 1],
    ]);
  });

  test('named boxes are chained by row, and matched in any letter case', async () => {
    const settings = changed(STATIC, {
      area: { junctions: [] },
      tagging: { releases: { total: 9, boxes: ['shag rocks'] } },
    });
    const tables = {
      'boxes.csv': boxesNamed('West', 'Shag Rocks', 'East'),
      'effort.csv': 'year,box,thousand_hooks\n2001,EAST,3\n',
    };
    const { scenario } = await load(settings, tables);
    expect(scenario.fisheries[0].effort[4]).toEqual([0, 0, 3]);
    expect(scenario.tagging.releases.fixedShares).toEqual([0, 1, 0]);
  });

  test('rows outside the years, and gaps in the numbering, are warned of', async () => {
    const tables = {
      ...TABLES,
      'boxes.csv': boxesNamed(1, 2, 3, 7),
      'effort.csv': `${TABLES['effort.csv']}2009,1,5\n`,
    };
    expect((await load(YAML, tables)).warnings).toMatchObject([
      { file: 'boxes.csv', line: 5 },
      { file: 'effort.csv', line: 4 },
      { field: 'tagging.releases' },
    ]);
  });

  describe('a movement matrix', () => {
    const settings = YAML.replace('model: lognormal', 'model: matrix\n  matrix: matrix.csv');
    const tables = (text) => ({ ...TABLES, 'boxes.csv': boxesNamed(1, 2, 3), 'matrix.csv': text });

    test.each([
      'from,to,probability\n1,1,0.25\n1,2,0.75\n2,2,1\n3,1,1\n',
      'from,1,2,3\n1,0.25,0.75,0\n2,0,1,0\n3,1,0,0\n',
      '"","X3","X1","X2"\n"3",0,1,0\n"1",0,0.25,0.75\n"2",0,0,1\n',
    ])('is read from %j', async (text) => {
      expect((await load(settings, tables(text))).scenario.movement.rules[0].matrix).toEqual([
        [0.25, 0.75, 0],
        [0, 1, 0],
        [1, 0, 0],
      ]);
    });

    test('must have rows that add up to 1', async () => {
      const problems = await problemsOf(settings, tables('from,1,2,3\n1,1,0,0\n2,0.5,0.4,0\n3,0,0,1\n'));
      expect(problems).toMatchObject([{ file: 'matrix.csv', line: 3, message: expect.stringContaining('0.9') }]);
    });
  });
});

test.each([
  [{ movement: { responds_to_depletion: true } }, 'movement.responds_to_depletion'],
  [{ fishing: { selectivity: { ...AGES.fishing.selectivity, alpha: 0.7 } } }, 'fishing.selectivity'],
])('%j is refused, since it would change more than it says', async (changes, field) => {
  expect(await problemsOf(changed(AGES, changes))).toMatchObject([{ field }]);
});

test('an estimator cannot look past the years at liberty that are recorded', async () => {
  const settings = changed(AGES, {
    tagging: { max_years_at_liberty: 2 },
    estimators: [{ method: 'chapman', max_years_at_liberty: 3 }],
  });
  expect(await problemsOf(settings)).toMatchObject([{ field: 'estimators[1].max_years_at_liberty' }]);
});

test('with any one value changed, a scenario gives finite results or a located message', async () => {
  const texts = [...Object.values(STATIC_CASES), ...Object.values(AGE_CASES)].map((settings) =>
    stringify(settings, { aliasDuplicateObjects: false }),
  );
  const value = fc.constantFrom(
    '0',
    '1',
    '2',
    '-1',
    '0.5',
    '1e-300',
    '1e300',
    '.nan',
    '.inf',
    '',
    'x',
    '[]',
    '{}',
    'true',
  );
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...texts), fc.nat(), value, async (text, choice, replacement) => {
      const values = [...text.matchAll(/(?<=: |- )[\w.-]+$/gm)];
      const { index, 0: old } = values[choice % values.length];
      const loaded = await load(text.slice(0, index) + replacement + text.slice(index + old.length)).catch(
        (error) => error,
      );
      if (loaded instanceof Error) {
        expect(loaded).toBeInstanceOf(InputError);
        for (const problem of loaded.problems)
          expect(problem).toMatchObject({ file: expect.any(String), line: expect.any(Number) });
        return;
      }
      const { observations, truth } = simulatorOf(planOf(loaded.scenario), wasm)(1);
      const results = [observations.catchTonnes, observations.recaptures, Object.values(truth.quantities)].flat(2);
      expect(results.filter((result) => !(result >= 0 && result < Infinity))).toEqual([]);
    }),
    { numRuns: 200 },
  );
});
