// The expected values are from a July 2019 build of Casal2, and for double tags from the rule in its later source.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { analyseAssessment } from '../../src/assess/analyse.js';
import { loadAssessment } from '../../src/assess/load.js';
import { readParameterFile } from '../../src/assess/parameter-file.js';
import { disk } from '../../src/node/disk.js';

const pathOf = (name) => fileURLToPath(new URL(`faults/${name}`, import.meta.url));

async function assess(file, at) {
  const assessment = await loadAssessment(disk, pathOf(file));
  const sets = at && (await readParameterFile(disk, pathOf(at), assessment.base));
  const { model, point, status, derived } = (await analyseAssessment(assessment, { at: sets })).integrated;
  return { objective: model.objective.value(point), b0: derived[0].estimate, status };
}

test.each([
  ['double-tag-loss', 68.161, 0.001],
  ['single-tag-loss-control', 81.669, 0.001],
  ['idle-fishery-penalty', 111.859, 0.001],
  ['steep-logistic', 1646.58, 0.01],
])("%s has Casal2's objective", async (folder, objective, rounding) => {
  expect(Math.abs((await assess(`${folder}/config.csl2`, `${folder}/at.txt`)).objective - objective)).toBeLessThan(
    rounding,
  );
});

test.each([
  ['double-tag-loss', 66.718, 5651],
  ['single-tag-loss-control', 76.12, 3896],
])("%s has Casal2's fit", async (folder, objective, b0) => {
  const fit = await assess(`${folder}/config.csl2`);
  expect(fit.objective).toBeCloseTo(objective, 2);
  expect(Math.abs(fit.b0 - b0)).toBeLessThan(1);
});

test('a fishery whose penalty is not there is refused', async () => {
  await expect(assess('misspelt-catch-penalty/config.csl2')).rejects.toThrow(
    /config.csl2:63: .*no @penalty Pen\b.*Penn/,
  );
});

test.each(readdirSync(pathOf('valid-but-refused')))('%s is read and fitted', async (file) => {
  // Its index fits so well that the process error is estimated at its bound of 0.
  const status = file === 'estimate_process_error.csl2' ? 'parameter_at_bound' : 'ok';
  expect((await assess(`valid-but-refused/${file}`)).status).toBe(status);
});
