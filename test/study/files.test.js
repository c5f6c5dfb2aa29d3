import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { disk } from '../../src/node/disk.js';
import { loadStudy } from '../../src/study/set-up/load.js';
import { ROOT } from '../support/cli.js';
import { damaged, resultOrRefusal } from '../support/damage.js';
import { filesOf } from '../support/files.js';
import { BOXES, SCENARIO, TINY } from '../support/study.js';

const load = (text, more = {}, overrides = {}) =>
  loadStudy(filesOf({ ...TINY, 'study.yaml': `scenario: tiny.yaml\n${text}`, ...more }), 'study.yaml', overrides);

const GRID = `set: { tagging.tag_loss: 0.02 }
factors:
  tagging.detection: [1, 0.5]
  assumed M:
    right:
    high: { estimators.*.natural_mortality: 0.2, estimators.chapman.interval: normal }
`;

describe('a study file', () => {
  test('crosses its factors, the last fastest, over settings and estimator options', async () => {
    const study = await load(GRID, {}, { seed: 9 });
    expect(study.outline.scenarios.map(({ name }) => name)).toEqual([
      'tagging.detection=1, assumed M=right',
      'tagging.detection=1, assumed M=high',
      'tagging.detection=0.5, assumed M=right',
      'tagging.detection=0.5, assumed M=high',
    ]);
    expect(await study.scenario(3)).toMatchObject({
      seed: 9,
      tagging: { rates: { detection: 0.5, tag_loss: 0.02, natural_mortality: 0.1 } },
      estimators: [
        { options: { natural_mortality: 0.2, interval: 'inverted' } },
        { options: { natural_mortality: 0.2, interval: 'normal' } },
      ],
    });
    expect((await study.scenario(2)).estimators[0].options.natural_mortality).toBeUndefined();
  });

  test('lists cases, in which null removes a setting and a section is replaced whole', async () => {
    const study = await load(`cases:
  - name: as it is
  - { estimators.petersen: null }
  - { name: by catch, tagging.releases: { per_tonne: 2 }, "estimators[2].label": mine }
`);
    expect(study.outline.factors).toEqual([
      { name: 'case', levels: ['as it is', 'estimators.petersen=null', 'by catch'] },
    ]);
    expect((await study.scenario(1)).estimators).toMatchObject([{ method: 'chapman' }]);
    expect(await study.scenario(2)).toMatchObject({
      tagging: { releases: { total: [0, 0, 0], perTonne: [2, 2, 2] } },
      estimators: [{ label: 'petersen' }, { label: 'mine' }],
    });
  });

  test('gives options to the estimators that a scenario has by default', async () => {
    const study = await load('set: { estimators.chapman.detection: 0.5 }', {
      'tiny.yaml': SCENARIO.replace(/estimators.*/, ''),
    });
    expect((await study.scenario(0)).estimators[1].options.detection).toBe(0.5);
  });

  test('finds each table beside the file that names it', async () => {
    const files = filesOf({
      ...TINY,
      'sub/boxes.csv': `${BOXES}4,0.1,50,5,0.01\n`,
      'sub/study.yaml': 'scenario: ../tiny.yaml\ncases: [{ name: old }, { area.boxes: boxes.csv }]',
    });
    const study = await loadStudy(files, 'sub/study.yaml');
    expect([(await study.scenario(0)).boxes.length, (await study.scenario(1)).boxes.length]).toEqual([3, 4]);
  });

  test('has a hash that follows the values, not the way they are written', async () => {
    const hashOf = async (more, overrides) => (await load(GRID, more, overrides)).outline.inputsHash;
    const hash = await hashOf();
    const resaved = { 'tiny.yaml': `# note\n${SCENARIO}recapture: sampled`, 'boxes.csv': BOXES.replaceAll(',', '\t') };
    expect(await hashOf(resaved, { replicates: 5 })).toBe(hash);
    expect(await hashOf({ 'boxes.csv': BOXES.replace('0.3', '0.31') })).not.toBe(hash);
  });

  test.each([
    ['factors:\n  tagging.detection:\n    - 1\n    - 7', /^study.yaml:5: factors.tagging.detection\[2\]: /],
    ['factors:\n  tagging.detecton: [1]', /^study.yaml:3: .*"detection"/],
    ['set:\n  taging.detection: 1', /^study.yaml:3: .*"tagging"/],
    ['set:\n  movement:\n    model: mixed\n    cv: 1', /^study.yaml:5: set.movement.cv/],
    ['cases:\n  - name: a\n  - estimators.chapmen.detection: 1', /^study.yaml:4: .*"chapman"/],
    ['set:\n  estimators.chapman.detection: 2', /^study.yaml:3: set.estimators.chapman.detection/],
    ['set:\n  estimators[3].detection: 1', /^study.yaml:3: .*no item 3/],
    ['set:\n  years.first.x: 1', /^study.yaml:3: /],
    ['set:\n  area.boxes: none.csv', /^study.yaml:3: .*none.csv/],
    ['factors:\n  tagging.releases.per_tonne: [1]', /^tiny.yaml:12: .*in "tagging.releases.per_tonne=1" of study.yaml/],
    ['factors:\n  tagging.detection: [1, 1.0]', /^study.yaml:3: .*two levels/],
    ['factors:\n  tagging.detection: 1', /^study.yaml:3: /],
    ['factors:\n  seed: [1, 2]', /^study.yaml:3: .*one seed/],
    ['factors:\n  movement.model: [none]\n  movement: [{ model: mixed }]', /^study.yaml:4: .*would undo/],
    ['factor: {}', /^study.yaml:2: .*"factors"/],
    [`factors:\n${[...'abcdefghijklmnopqrstuvwxyz'].map((key) => `  ${key}: [1, 2, 3]\n`).join('')}`, /limit of 10000/],
  ])('is refused at the right line: %j', async (text, message) => {
    await expect(load(text)).rejects.toThrow(message);
  });

  test('is read or refused, however it is damaged', async () => {
    const read = (bytes) => resultOrRefusal(() => load('', { 'study.yaml': bytes }));
    await fc.assert(
      fc.asyncProperty(damaged(`scenario: tiny.yaml\n${GRID}`), async (bytes) => void (await read(bytes))),
      { numRuns: 150 },
    );
  });

  test('the shipped studies load with no warning, but of tagging where few fish are caught and of unfished ground', async () => {
    const names = readdirSync(join(ROOT, 'bench')).filter((name) => name.endsWith('.yaml'));
    expect(names.length).toBeGreaterThanOrEqual(5);
    for (const name of names) {
      const { warnings } = await loadStudy(disk, join(ROOT, 'bench', name));
      expect(
        warnings.filter(
          ({ message }) => !/^more fish are tagged than caught|of the area is never fished/.test(message),
        ),
      ).toEqual([]);
    }
  });
});
