// An integrated model's results as tidy rows, for CSV and JSON.
import type { ModelResults } from '../../../assess/analyse.js';
import { cellsOf, isComposition, isLognormal, residualOf } from '../../../estimate/integrated/analyses/residuals.js';
import type { SeriesWeight } from '../../../estimate/integrated/description.js';
import type { SeriesFit } from '../../../estimate/integrated/model.js';
import { type Row, posteriorRecords, projectionRecords } from '../posterior/records.js';

export type ParameterRecord = {
  readonly parameter: string;
  readonly estimate: number;
  readonly se: number;
  readonly lower_bound: number;
  readonly upper_bound: number;
  readonly at_bound: boolean;
};

export type SelectivityRecord = {
  readonly gear: string;
  readonly sex: string;
  /** Null for the curve with no shift. */
  readonly year: number | null;
  readonly age: number;
  readonly selectivity: number;
};

/** What `--json` adds to the estimates. */
export function modelJson(results: ModelResults): object {
  const { base, model, point, fit, restarts, profiles, retrospective, posterior, projection } = results;
  const terms = Object.fromEntries(model.terms(point).map(({ name, value }) => [name, value]));
  return {
    objective: { total: model.objective.value(point), terms },
    ...(fit && { fit: { estimator: base.label, status: fit.status, largest_gradient: fit.largestGradient } }),
    parameters: parameterRecords(results),
    weights: weightRecords(results),
    ...(restarts && { restarts: restartRecords(results) }),
    ...(profiles && { profiles: { intervals: intervalRecords(results), points: profileRecords(results) } }),
    ...(retrospective && { retrospectives: { rho: retrospective.rho, estimates: retrospectiveRecords(results) } }),
    ...(posterior && { posterior: posteriorRecords(posterior) }),
    ...(projection && { projection: projectionRecords(projection) }),
    ...(base.ignored && {
      ignored: base.ignored.map(({ field, file, line, reason }) => ({ block: field, file, line, reason })),
    }),
  };
}

export function parameterRecords({ model: { parameters }, point, fit }: ModelResults): ParameterRecord[] {
  const values = parameters.valuesAt(point);
  return parameters.list.map(({ name, lower, upper, scale }, index) => {
    const variance = fit?.free.includes(index) ? fit.covariance?.[index][index] : undefined;
    return {
      parameter: name,
      estimate: values[index],
      se: Math.sqrt(variance ?? NaN) * (scale === 'log' ? values[index] : 1),
      lower_bound: lower,
      upper_bound: upper,
      at_bound:
        lower < upper &&
        !(parameters.bounds.lower[index] < point[index] && point[index] < parameters.bounds.upper[index]),
    };
  });
}

/** The one weight that applies to a kind of series, by the name of its option. */
export function weightOf(
  series: Pick<SeriesFit, 'kind'>,
  weight: SeriesWeight = {},
): { weight: string; value: number } {
  if (series.kind === 'recaptures') return { weight: 'tag_dispersion', value: weight.dispersion ?? 1 };
  if (isLognormal(series)) return { weight: 'process_error_cv', value: weight.processError ?? 0 };
  return { weight: 'multiplier', value: weight.multiplier ?? 1 };
}

/** Round 0 holds the weights that were given, and the last round those in use. */
export function weightRecords({ model, fit }: ModelResults): Row[] {
  const rounds = fit?.rounds ?? [...new Set([model.description.weights, model.inputs.weights])];
  return rounds.flatMap((weights, round) =>
    model.recorded.series.map((series) => ({ round, series: series.name, ...weightOf(series, weights[series.name]) })),
  );
}

export function fitRecords({ model, point }: ModelResults): Row[] {
  const { sexes } = model.description;
  return model.fits(point).flatMap((series) => {
    const { name, kind } = series;
    const isCounted = isComposition(series) || kind === 'age_length';
    return cellsOf(series).map((cell) => ({
      series: name,
      kind,
      year: cell.year,
      sex: cell.sex === undefined ? null : sexes[cell.sex].name,
      age: cell.age,
      length_cm: cell.lengthCm,
      observed: cell.observed,
      expected: cell.expected,
      residual: residualOf(kind, cell, model.inputs.weights[name]?.dispersion),
      sample_size: isCounted || (kind === 'recaptures' && cell.lengthCm !== undefined) ? cell.precision : null,
      cv: isLognormal(series) ? cell.precision : null,
    }));
  });
}

export function selectivityRecords({ model, point }: ModelResults): SelectivityRecord[] {
  const { gears, sexes } = model.description;
  const { schedules } = model.recorded;
  const curves = gears.flatMap(({ name: gear, shifts, byYear }) =>
    [undefined, ...Object.keys({ ...shifts, ...byYear }).map(Number)].map((year) => ({ gear, year })),
  );
  const values = model.reader(curves.map(({ gear, year }) => schedules.selectivity(gear, year)))(point);
  const classes = sexes.flatMap(({ name: sex }) => schedules.ages.map((age) => ({ sex, age })));
  return curves.flatMap(({ gear, year = null }, curve) =>
    classes.map(({ sex, age }, at) => ({ gear, sex, year, age, selectivity: values[curve][at] })),
  );
}

export function catchabilityRecords({ model, point }: ModelResults): { catchability: string; q: number }[] {
  const { catchabilities } = model.recorded;
  if (catchabilities.length === 0) return [];
  const values = model.reader(catchabilities.map(({ q }) => q))(point);
  return catchabilities.map(({ name }, index) => ({ catchability: name, q: values[index][0] }));
}

export function restartRecords({ restarts = [] }: ModelResults): Row[] {
  return restarts.map(({ startObjective, objective, difference, b0, status, outcome }, index) => {
    return { restart: index + 1, start_objective: startObjective, objective, difference, b0, status, outcome };
  });
}

/** A row for each term at each point, and one of kind `total`. */
export function profileRecords({ profiles = [] }: ModelResults): Row[] {
  return profiles.flatMap(({ parameter, points }) =>
    points.flatMap(({ value, objective, status, terms }) =>
      [{ name: 'total', kind: 'total', value: objective }, ...terms].map((term) => {
        return { parameter, value, term: term.name, kind: term.kind, objective: term.value, status };
      }),
    ),
  );
}

export function intervalRecords({ profiles = [] }: ModelResults): Row[] {
  return profiles.map(({ parameter, estimate, lower, upper }) => ({ parameter, estimate, lower, upper }));
}

export function retrospectiveRecords({ retrospective }: ModelResults): Row[] {
  return (retrospective?.peels ?? []).flatMap(({ lastYear, estimates }) =>
    estimates.map((estimate) => ({ last_year: lastYear, ...estimate })),
  );
}
