// One simulated replicate as the files of a real assessment, and its truth beside them.
import { stringify } from 'yaml';
import { assumptionSettings } from '../../assess/assumptions.js';
import type { Replicate, Truth } from '../../simulate/replicate.js';
import type { Job } from '../../study/run/job.js';
import { toCsv } from '../shared/csv.js';
import { habitatSettings } from './habitat-settings.js';
import { observationFiles } from './observation-files.js';

export const ASSESSMENT_FILE = 'assessment.yaml';

/** Text by file name. `estimators` is the scenario's list as it was written, if it has one. */
export function replicateFiles(
  { plan: { scenario }, context: { assumptions }, estimators: choices }: Job,
  estimators: unknown,
  replicate: number,
  { observations, truth }: Replicate,
): Record<string, string> {
  const { data, files } = observationFiles(observations, assumptions.habitat?.names);
  const habitat = assumptions.habitat && habitatSettings(assumptions.habitat, choices);
  const assessment = {
    name: `Replicate ${replicate} with seed ${scenario.seed}`,
    data,
    assumptions: assumptionSettings(assumptions),
    ...(habitat && habitat.sections),
    estimators: estimators ?? choices.map(({ method }) => method),
  };
  const truths = truthRows(truth).map((row) => ({ scenario: scenario.name, replicate, ...row }));
  return {
    ...files,
    ...(habitat && habitat.files),
    'truth.csv': toCsv(['scenario', 'replicate', 'quantity', 'year', 'truth'], truths),
    [ASSESSMENT_FILE]: `# Simulated data. The assumptions are the operating model's true rates.\n${stringify(assessment, { aliasDuplicateObjects: false })}`,
  };
}

export function truthRows({ years, quantities }: Truth): { quantity: string; year: number | null; truth: number }[] {
  return Object.entries(quantities).flatMap(([quantity, values]): ReturnType<typeof truthRows> =>
    typeof values === 'number'
      ? [{ quantity, year: null, truth: values }]
      : years.map((year, at) => ({ quantity, year, truth: values[at] })),
  );
}
