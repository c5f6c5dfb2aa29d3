// Reasons to doubt an integrated model's results, each with what to do.
import type { ModelResults } from '../../../assess/analyse.js';
import type { Profile } from '../../../estimate/integrated/analyses/profile.js';
import { SAME_OBJECTIVE } from '../../../estimate/integrated/verdict.js';
import { fixed, significant } from '../../shared/numbers.js';
import { printable } from '../../shared/text-table.js';
import { someOf } from './words.js';

/** A penalty above this is large enough to have moved the fit. */
const NOTABLE_PENALTY = 0.5;

export function modelWarnings(results: ModelResults): string[] {
  const { base, model, point, fit, derived, profiles = [], retrospective, projection } = results;
  const penalties = model.terms(point).filter(({ kind, value }) => kind === 'penalty' && value > NOTABLE_PENALTY);
  const failedPeels = retrospective?.peels.slice(1).filter(({ status }) => status !== 'ok') ?? [];
  const warnings = [
    fit && fit.status !== 'ok' && `The fit of "${base.label}" has the status ${fit.status}. Do not use its estimates.`,
    fit?.status === 'ok' &&
      derived.some(({ quantity, estimate, se }) => quantity === 'b0' && se > estimate) &&
      'The standard error of B0 is larger than its estimate: the data say little about the size of the stock.',
    penalties.length > 0 &&
      `A penalty is at work (${someOf(penalties.map(({ name, value }) => `${name} ${significant(value, 3)}`))}). ` +
        'One on catch or tags means that the modelled stock could not yield them.',
    !!fit?.tooShort.length && `Too few observations to reweight ${someOf(fit.tooShort)}: the weights stay as given.`,
    ...profiles.flatMap(profileWarnings),
    failedPeels.length > 0 &&
      `Mohn's rho leaves out the fits to ${someOf(failedPeels.map(({ lastYear, status }) => `${lastYear} (${status})`))}.`,
    base.analyses.projection && !projection && 'There is no projection, since the fit gives no usable stock.',
  ];
  return warnings.filter((warning) => typeof warning === 'string').map(printable);
}

function profileWarnings({ parameter, estimate, points }: Profile): (string | false)[] {
  const atEstimate = points.find(({ value }) => value === estimate)?.objective ?? NaN;
  const gain = Math.max(...points.map(({ objective }) => atEstimate - objective).filter(Number.isFinite));
  const failed = points.filter(({ status }) => status === 'not_converged').length;
  return [
    gain > SAME_OBJECTIVE &&
      `The profile of ${parameter} found an objective ${fixed(gain, 2)} below the fit's, which is only a local minimum. Add restarts.`,
    failed > 0 && `${failed} of ${points.length} fits in the profile of ${parameter} did not converge.`,
  ];
}
