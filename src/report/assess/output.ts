// What `assess` prints. The parts for an integrated model are loaded only where there is one.
import type { Results } from '../../assess/analyse.js';
import type { Assessment } from '../../assess/assessment.js';
import { printable } from '../shared/text-table.js';
import { dataSummary, estimateTables, statusNotes, withSizeOverlap } from './text.js';

export async function assessmentText(assessment: Assessment, results: Results): Promise<string> {
  const estimates = withSizeOverlap(assessment, results.estimates);
  const models = assessment.estimators.filter(({ method }) => method === 'integrated').map(({ label }) => label);
  const modelRows = estimates.filter(({ estimator }) => models.includes(estimator));
  const parts = [
    `${printable(assessment.name)}\n${dataSummary(assessment)}`,
    ...estimateTables(estimates.filter(({ estimator }) => !models.includes(estimator))),
    ...(models.length > 0 ? (await import('./model/text.js')).modelText(modelRows, results.integrated) : []),
    ...(results.spatial ? (await import('./spatial.js')).spatialText(results.spatial) : []),
    statusNotes(estimates).join('\n'),
  ];
  return parts.filter(Boolean).join('\n\n');
}

export async function assessmentJson({ estimates, integrated, spatial }: Results): Promise<object> {
  return {
    estimates,
    ...(integrated && (await import('./model/records.js')).modelJson(integrated)),
    ...(spatial && { spatial: (await import('./spatial.js')).spatialJson(spatial) }),
  };
}
