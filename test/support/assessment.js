import { stringify } from 'yaml';
import { readObservations } from '../../src/assess/data/read.js';
import { loadAssessment } from '../../src/assess/load.js';
import { assessmentSchema } from '../../src/assess/schema.js';
import { parseSettings, validate } from '../../src/input/settings.js';
import { filesOf } from './files.js';

/** The observations that a `data` section gives, with its warnings. No estimator need suit them. */
export async function dataWith(section, tables) {
  const settings = parseSettings(stringify({ data: section, estimators: ['chapman'] }), 'a.yaml');
  const { data } = validate(settings, assessmentSchema);
  const warnings = [];
  const warn = (problem) => warnings.push(problem);
  return { observations: await readObservations({ files: filesOf(tables), settings, data, warn }), warnings };
}

/** Loads an assessment from memory. `settings` may leave out the estimators. */
export function assessmentWith(settings, tables) {
  const yaml = stringify({ estimators: [{ method: 'chapman', natural_mortality: 0 }], ...settings });
  return loadAssessment(filesOf({ 'a.yaml': yaml, ...tables }), 'a.yaml');
}
