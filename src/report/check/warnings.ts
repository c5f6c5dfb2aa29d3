// Things in a valid scenario that are more likely slips than intentions.
import { recaptureYearsOf } from '../../scenario/context.js';
import type { Scenario } from '../../scenario/scenario.js';
import type { Replicate } from '../../simulate/replicate.js';
import { mean, sum } from '../../statistics/vectors.js';
import { fixed, percent } from '../shared/numbers.js';

/** A mean weight above this is probably in kilograms. */
const HEAVIEST_TONNES = 0.5;
/** With fewer recaptures than this, Petersen's estimate is biased by a tenth or more whatever the mixing. */
const FEW_RECAPTURES = 10;

export function warningsAbout(scenario: Scenario, { observations, truth }: Replicate): string[] {
  const { years, boxes } = scenario;
  const warnings: string[] = [];
  const heavy = boxes.find(({ meanWeightTonnes }) => meanWeightTonnes > HEAVIEST_TONNES);
  if (heavy) {
    warnings.push(`a fish in box ${heavy.name} weighs ${heavy.meanWeightTonnes} t. Give mean_weight_t in tonnes.`);
  }
  const missing = sum(truth.shortfallTonnes);
  if (missing > 0) {
    const share = percent(missing / (missing + sum(observations.catchTonnes)));
    warnings.push(
      `in replicate 1, ${share} of the catch could not be taken. Lower it, or spread the effort more widely.`,
    );
  }
  const recaptures = mean(
    recaptureYearsOf(scenario).map((year) => sum(observations.recaptures.map((row) => row[year - years[0]]))),
  );
  if (recaptures < FEW_RECAPTURES) {
    warnings.push(
      `replicate 1 has ${fixed(recaptures, 1)} recaptures a year, so estimates will be noisy and some may fail. ` +
        'Check the releases and the effort.',
    );
  }
  return warnings;
}
