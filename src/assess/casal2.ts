// A Casal2 configuration as an assessment: one integrated model, with its data.
import { readCasal2 } from '../casal2/read.js';
import { located } from '../estimate/estimator.js';
import { fitWeighted } from '../estimate/integrated/analyses/reweight.js';
import { integratedTargets } from '../estimate/integrated/estimator.js';
import { estimatesAt } from '../estimate/integrated/fit.js';
import { Model } from '../estimate/integrated/model.js';
import type { Files } from '../input/files.js';
import { type Settings, validate } from '../input/settings.js';
import type { Observations } from '../observations/observations.js';
import { type Switch, switchedOn } from './analyses.js';
import type { Assessment } from './assessment.js';
import { casal2AssessmentSchema } from './schema.js';

const METHOD = 'integrated';

/** `source` is the path of a configuration, or the settings of a YAML file that names one under `casal2`. */
export async function casal2Assessment(
  files: Files,
  source: Settings | string,
  switches: readonly Switch[],
): Promise<Assessment> {
  const settings = typeof source === 'string' ? settingsOfFlags(source) : source;
  const { name, casal2, reweighting, ...analyses } = validate(switchedOn(settings, switches), casal2AssessmentSchema);
  const file = typeof source === 'string' ? source : files.resolve(settings.placeOf(['casal2']).file, casal2);
  const warnings = [...(settings.readWarnings ?? [])];
  const read = await readCasal2(files, file, warnings);
  const targets = integratedTargets(read.observations.years);
  const estimate = (observations: Observations): ReturnType<typeof estimatesAt> => {
    const model = new Model({ description: read.description, observations });
    const fit = located(settings, [], () => fitWeighted(model, reweighting));
    return estimatesAt(fit, model.quantities(targets));
  };
  return {
    name: name ?? file,
    observations: read.observations,
    estimators: [{ method: METHOD, label: METHOD, options: {}, targets, estimate }],
    base: { ...read, label: METHOD, reweighting, analyses, settings, path: [] },
    warnings,
  };
}

/** Only a flag can have asked for anything, so a message names the flag. */
function settingsOfFlags(file: string): Settings {
  return {
    value: { casal2: file },
    placeOf: ([key]) => ({ file, field: key === undefined ? key : `--${String(key)}` }),
  };
}
