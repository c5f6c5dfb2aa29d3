import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { calibrate, mixingUnder } from '../../src/habitat/calibration.js';
import { SOUTH_GEORGIA_RULE } from '../../src/habitat/distance.js';
import { chainOf } from '../../src/habitat/network.js';
import { disk } from '../../src/node/disk.js';
import { loadGrounds } from '../../src/scenario/grounds.js';
import { correlation, regressionLine } from '../../src/statistics/regression.js';
import { mean } from '../../src/statistics/vectors.js';
import { ROOT, isobath } from '../support/cli.js';
import { filesOf, scratch } from '../support/files.js';

const ring = (fish, widthsKm = fish.map(() => 20), meanlog = 2.3) => ({
  network: chainOf(widthsKm, [[0, fish.length - 1]]),
  fish,
  cvs: fish.map(() => 0.5),
  meanlog,
  floor: 0.1,
});

test("correlation and regression give Anscombe's (1973) figures for his first data set", () => {
  const x = [10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5];
  const y = [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68];
  expect(correlation(x, y)).toBeCloseTo(0.816, 3);
  expect(regressionLine(x, y)).toEqual({ intercept: expect.closeTo(3, 2), slope: expect.closeTo(0.5, 3) });
});

test('South Georgia gives nearly equation 1 of Agnew et al. (2006)', async () => {
  const { grounds } = await loadGrounds(disk, join(ROOT, 'scenarios/south-georgia.yaml'));
  expect(grounds.meanlog).toBeCloseTo(2.304, 2);
  expect(correlation(grounds.fish, mixingUnder(grounds, SOUTH_GEORGIA_RULE).tagShares)).toBeCloseTo(0.897, 2);
  const { status, fitted } = calibrate(grounds);
  // The paper fitted to one run of 7,700 tags, whose regression intercept has a standard error of about 2.3% of the
  // mean. That intercept moves by 1% for each 0.0000011 of slope. Allow three standard errors.
  const allowed = 3 * 2.3 * 0.0000011;
  expect(status).toBe('ok');
  expect(Math.abs(fitted.rule.slope - 0.000145)).toBeLessThan(allowed);
  expect(Math.abs(fitted.rule.intercept - 2.91)).toBeLessThan(allowed * 4200 + 0.005);
}, 60_000);

test('with two kinds of box in turn, the fitted rule puts tags exactly in proportion to fish', () => {
  const { fitted, uniform } = calibrate(ring([1e4, 3e4, 1e4, 3e4]));
  expect(uniform.misplaced).toBeCloseTo(0.25, 3);
  expect(fitted.tagShares).toEqual([1, 3, 1, 3].map((share) => expect.closeTo(share / 8, 2)));
});

test('the rule keeps the mean movement, floor or not, and does not depend on the scale of the fish', () => {
  const fish = fc.uniqueArray(fc.integer({ min: 0, max: 100 }), { minLength: 3, maxLength: 5 });
  fc.assert(
    fc.property(fish, fc.double({ min: 1, max: 2.5, noNaN: true }), (numbers, meanlog) => {
      const [few, many] = [1, 1024].map((scale) =>
        calibrate(
          ring(
            numbers.map((n) => n * scale),
            undefined,
            meanlog,
          ),
        ),
      );
      expect(mean(few.fitted.meanlogs)).toBeCloseTo(meanlog, 9);
      expect(many.fitted.meanlogs).toEqual(few.fitted.meanlogs.map((value) => expect.closeTo(value, 6)));
    }),
    { numRuns: 5 },
  );
}, 60_000);

test('it says when no slope is needed, and when none is enough', () => {
  const wideAndSparse = ring([1.1e4, 0.9e4, 1.1e4, 0.9e4], [60, 10, 60, 10]);
  expect(calibrate(wideAndSparse)).toMatchObject({ status: 'no_slope_needed', fitted: { rule: { slope: 0 } } });
  // Fish that swim many box widths even at the floor end up anywhere.
  const tiny = { ...ring([1e4, 3e4, 1e4, 3e4], [0.05, 0.05, 0.05, 0.05], 0.6), floor: 0.5 };
  expect(calibrate(tiny).status).toBe('no_slope_enough');
});

const starter = (name) => readFileSync(join(ROOT, 'scenarios/starter', name), 'utf8');
const RULE = /density_rule: \{.*\}/;

test.each([
  [RULE, '', undefined, '--median-km'],
  [/cv: 0.656.*/, '', 10, 'move_cv'],
  ['', '', 1, "above the rule's floor"],
])('a scenario without %s is refused with a remedy', async (from, to, km, message) => {
  const files = filesOf({ 'a.yaml': starter('static.yaml').replace(from, to), 'boxes.csv': starter('boxes.csv') });
  await expect(loadGrounds(files, 'a.yaml', km)).rejects.toThrow(message);
});

test('the printed rule can be pasted, and gives the movement that was asked for', () => {
  const tables = { 'boxes.csv': starter('boxes.csv'), 'effort.csv': starter('effort.csv') };
  const cwd = scratch({ ...tables, 'a.yaml': starter('static.yaml').replace(RULE, '') });
  const { stdout } = isobath(['calibrate', 'a.yaml', '--median-km', 15, '--out', 'fit'], { cwd });
  expect(readFileSync(join(cwd, 'fit/calibration.csv'), 'utf8').trim().split('\n')).toHaveLength(13);
  const pasted = scratch({ ...tables, 'b.yaml': starter('static.yaml').replace(RULE, RULE.exec(stdout)[0]) });
  expect(isobath(['check', 'b.yaml'], { cwd: pasted }).stdout).toContain('median 15 km a year');
}, 60_000);
