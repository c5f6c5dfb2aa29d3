import { yearsIn } from '../../../input/fields.js';
import { UnsuitableError } from '../../estimator.js';
import type { Description, Prior, Value } from '../description.js';
import { type Request, refuseOutside, required } from './request.js';
import { priorOf } from './values.js';

/** The spread of the prior on year classes where nothing gives one: that of Mormede et al. (2014). */
const USUAL_SIGMA = 0.6;
const SIMPLEX_COORDINATE = { start: 0, lower: -10, upper: 10 };

export function describeRecruitment(request: Request): Pick<Description, 'recruitment' | 'meanPenalties'> {
  const {
    options,
    parameters,
    assumptions: { stock },
  } = request;
  const { form: asked, prior: given, lower, upper, fixed = {}, mean_penalty } = options.year_classes;
  const path = ['year_classes'];
  const b0 = parameters.value('b0', options.b0_t ?? 'estimated', { lower: 0.1, upper: 1e9, priorOf: 'log' }, ['b0_t']);
  const steepness = parameters.value(
    'steepness',
    required(options.steepness ?? stock?.steepness, ['steepness']),
    { start: 0.8, lower: 0.21, upper: 1 },
    ['steepness'],
  );

  refuseOutside(request, Object.keys(fixed), [...path, 'fixed']);
  const years = estimatedYears(request).filter((year) => fixed[year] === undefined);
  const form = asked ?? (stock?.standardisedRecruitment ? 'standardised' : 'free');
  const prior: Prior = given
    ? priorOf(given)
    : { type: 'lognormal', mean: 1, sigma: stock?.recruitmentSigma || USUAL_SIGMA };
  const base = { b0, steepness, lagYears: 1, strengths: fixed, standardisedYears: [] };
  if (years.length === 0) return { recruitment: base, meanPenalties: [] };

  if (form === 'simplex') {
    const coordinates = years
      .slice(0, -1)
      .map((year) => parameters.value(`simplex.${year}`, 'estimated', SIMPLEX_COORDINATE, path));
    return {
      recruitment: { ...base, simplex: { years, coordinates, priors: years.map(() => prior) } },
      meanPenalties: [],
    };
  }
  const values: Value[] = years.map((year) =>
    parameters.value(`year_class.${year}`, 'estimated', { start: 1, lower, upper, prior }, path),
  );
  const strengths = { ...fixed, ...Object.fromEntries(years.map((year, index) => [year, values[index]])) };
  // Dividing by the mean leaves the scale of the strengths to the prior. A uniform one needs the penalty to fix it.
  const multiplier = mean_penalty ?? (form === 'standardised' && prior.type.endsWith('uniform') ? 100 : 0);
  return {
    recruitment: { ...base, strengths, standardisedYears: form === 'standardised' ? years : [] },
    meanPenalties: multiplier > 0 ? [{ name: 'year_class_mean', values, target: 1, multiplier }] : [],
  };
}

function estimatedYears(request: Request): number[] {
  const { years, form } = request.options.year_classes;
  const { stock } = request.assumptions;
  if (form === 'constant') return [];
  if (years) {
    refuseOutside(request, years, ['year_classes', 'years']);
    return yearsIn(years);
  }
  if (stock && (stock.recruitmentSigma > 0 || form))
    return yearsIn(stock.recruitmentYears).filter((year) => request.years.includes(year));
  if (form)
    throw new UnsuitableError('the years whose strengths are estimated are missing', 'Add years: [first, last]', [
      'year_classes',
    ]);
  return [];
}
