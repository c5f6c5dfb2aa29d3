// A scenario's management in words, kept with its results.
import type { HarvestRule } from '../../manage/harvest-rule.js';
import type { Management, Procedure } from './management.js';
import type { ManagementOutline } from './results.js';

export function outlineOf({ firstYear, futures: [{ years }], procedures }: Management): ManagementOutline {
  return {
    firstYear,
    lastYear: years[years.length - 1],
    procedures: procedures.map((procedure) => ({
      name: procedure.name,
      estimator: typeof procedure.estimator === 'object' ? procedure.estimator.label : procedure.estimator,
      summary: [ruleText(procedure.rule), ...conductText(procedure)].join('; '),
    })),
  };
}

function inPercent(share: number): string {
  return `${Number((100 * share).toPrecision(4))}%`;
}

function ruleText({ catch_t, constant_catch, harvest_rate = NaN, tune, mean_years = 1, ramp }: HarvestRule): string {
  if (catch_t !== undefined) return `a fixed catch of ${catch_t} t`;
  if (constant_catch) return 'the constant-catch decision rule';
  const biomass = `${mean_years > 1 ? `the ${mean_years}-year mean of ` : ''}vulnerable biomass`;
  return [
    tune
      ? `a share of ${biomass}, tuned to end at ${inPercent(tune.final_status)} of B0`
      : `${inPercent(harvest_rate)} of ${biomass}`,
    ...(ramp ? [`falling from ${inPercent(ramp.full_at)} of B0 to nothing at ${inPercent(ramp.zero_at)}`] : []),
  ].join(', ');
}

function conductText({ estimator, everyYears, lagYears, caps, error, future }: Procedure): string[] {
  const { max_increase, max_decrease, min_catch_t, max_catch_t } = caps;
  return [
    estimator !== undefined && (everyYears === 1 ? 'set every year' : `set every ${everyYears} years`),
    estimator !== undefined && lagYears > 1 && `on data ${lagYears} years old`,
    max_increase !== undefined && `rising by at most ${inPercent(max_increase)}`,
    max_decrease !== undefined && `falling by at most ${inPercent(max_decrease)}`,
    min_catch_t !== undefined && `at least ${min_catch_t} t`,
    max_catch_t !== undefined && `at most ${max_catch_t} t`,
    error.mean !== 1 && `${inPercent(error.mean)} of it caught on average`,
    error.cv > 0 && `caught with a CV of ${error.cv}`,
    future > 0 && 'with new tagging',
  ].filter((text) => typeof text === 'string');
}
