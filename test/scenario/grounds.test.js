// Settings of cells, bands and closures that could be misread or pass unseen; and calibrating on them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { calibrate } from '../../src/habitat/calibration.js';
import { describeProblem } from '../../src/input/errors.js';
import { loadGrounds } from '../../src/scenario/grounds.js';
import { ROOT } from '../support/cli.js';
import { filesOf } from '../support/files.js';
import { AGES, STATIC, changed, load } from '../support/small-scenarios.js';

const loaded = (base, changes) => load(changed(base, changes));
const filesFor = (base, changes) =>
  filesOf({
    's.yaml': JSON.stringify(changed(base, changes)),
    'boxes.csv': readFileSync(join(ROOT, 'scenarios/south-georgia/boxes.csv'), 'utf8')
      .split('\n')
      .slice(0, 9)
      .join('\n'),
  });
const bands = (top, low) => ({
  area: {
    depth_bands: [
      { name: 'top', area_share: 1, ...top },
      { name: 'low', area_share: 3, ...low },
    ],
  },
});

test.each([
  ['a closure of a band that no box has', { ...bands(), closures: [{ where: { band: ['top', 'lwo'] } }] }, '"lwo"'],
  ['an effort_share for some bands only', bands({ effort_share: 0.5 }), 'has no effort_share'],
])('%s is refused', async (_, changes, message) => {
  await expect(loaded(STATIC, changes)).rejects.toThrow(message);
});

test.each([
  ['a misspelt key of a band', bands({ efort_share: 1 }), 'not used: efort_share'],
  ['movement from an age that no fish reaches', { movement: { by_age: [{ from_age: 99 }] } }, 'no fish moves by'],
  ['effort that has nowhere to move', { closures: [{ years: [2003, 2003] }] }, 'closed in 2003'],
  ['dispersion of lengths that nobody samples', { observations: { dispersion: { lengths: 3 } } }, 'no lengths'],
])('%s gives a warning', async (_, changes, message) => {
  expect((await loaded(AGES, changes)).warnings.map(describeProblem).join()).toContain(message);
});

test('mixed fish spread over all the ground, wherever recruits settle', async () => {
  const boxes = [1, 2, 3, 2, 2].map((size, at) => ({ box: at + 1, area_km2: 100 * size, nursery: Number(at === 0) }));
  const { scenario } = await loaded(AGES, {
    area: { boxes },
    population: { recruitment: { steepness: 0.7, settles_by: 'nursery' } },
    movement: { model: 'mixed' },
  });
  expect(scenario.movement.rules[0].matrix[0]).toEqual(
    [0.1, 0.2, 0.3, 0.2, 0.2].map((share) => expect.closeTo(share, 12)),
  );
});

test('cutting a chain into depth bands leaves its calibrated rule as it was', async () => {
  const [whole, cut] = await Promise.all(
    [{}, bands()].map((changes) => loadGrounds(filesFor(STATIC, changes), 's.yaml')),
  );
  expect(cut.boxNames).toEqual(whole.boxNames);
  const [expected, found] = [whole, cut].map(({ grounds }) => calibrate(grounds).fitted);
  expect(found.tagShares).toEqual(expected.tagShares.map((share) => expect.closeTo(share, 9)));
});

test('calibrate says why it has nothing to fit to preference movement', async () => {
  const files = filesOf({ 's.yaml': JSON.stringify({ ...STATIC, movement: { model: 'preference', distance_km: 9 } }) });
  await expect(loadGrounds(files, 's.yaml')).rejects.toThrow('preference movement has no such rule');
});
