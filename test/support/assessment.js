import { stringify } from 'yaml';
import { loadAssessment } from '../../src/assess/assessment.js';
import { filesOf } from './files.js';

/** Loads an assessment from memory. `settings` may leave out the estimators. */
export function assessmentWith(settings, tables) {
  const yaml = stringify({ estimators: [{ method: 'chapman', natural_mortality: 0 }], ...settings });
  return loadAssessment(filesOf({ 'a.yaml': yaml, ...tables }), 'a.yaml');
}
