import type { Observations } from '../../../observations/observations.js';
import { UnsuitableError } from '../../estimator.js';
import type { Catchability, Series, Weights } from '../description.js';
import type { Fleet } from './gears.js';
import { type Request, indexAmong, refuseRepeats } from './request.js';

const Q_BOUNDS = { lower: 1e-15, upper: 1e6 };

interface Described {
  readonly series: Series[];
  readonly catchabilities: Catchability[];
  readonly weights: Weights;
}

/** Every series of the observations that the options do not leave out. */
export function describeSeries(request: Request, fleet: Fleet, shape: Observations): Described {
  const { options, assumptions, parameters } = request;
  const { compositions = [], indices = [], abundancesAtLength = [], ageLengthSamples = [] } = shape;
  const scaled = [...indices, ...abundancesAtLength].map(({ name }) => name);
  const all = [...compositions, ...indices, ...abundancesAtLength, ...ageLengthSamples];
  refuseRepeats(options.series, 'series');
  options.series.forEach((entry, index) => {
    indexAmong(
      entry.name,
      all.map(({ name }) => name),
      'series of the data',
      ['series', index, 'name'],
    );
    const misplaced = (scaled.includes(entry.name) ? ['multiplier'] : ['process_error_cv', 'q', 'q_of']).find(
      (key) => key in entry,
    );
    if (misplaced)
      throw new UnsuitableError(
        `this does not apply to "${entry.name}"`,
        'Give compositions a multiplier, and indices a process_error_cv or a q',
        ['series', index, misplaced],
      );
  });
  const indexOf = (name: string): number => options.series.findIndex((entry) => entry.name === name);
  const ownerOfQ = (name: string): string => {
    const { q, q_of } = options.series[indexOf(name)] ?? {};
    if (q_of === undefined) return name;
    const path = ['series', indexOf(name), 'q_of'];
    indexAmong(q_of, scaled, 'indices and abundances at length', path);
    if (q === undefined && options.series[indexOf(q_of)]?.q_of === undefined) return q_of;
    throw new UnsuitableError(
      'a shared q is given in one place only',
      'Give q for one series, and name that series in the others',
      path,
    );
  };

  const series = all
    .filter(({ name, years }) => years.length > 0 && options.series[indexOf(name)]?.use !== false)
    .map(({ name, source }): Series => {
      const sampling = fleet.samplingOf(source, name);
      return scaled.includes(name)
        ? { name, sampling, catchability: ownerOfQ(name) }
        : {
            name,
            sampling,
            ageingCv: options.ageing_cv ?? assumptions.stock?.ageingCv ?? 0,
            ageingExactBelow: options.ageing_exact_below ?? assumptions.stock?.ageingExactBelow,
            ageingMatrix: ageingMatrixOf({ options, assumptions }),
          };
    });
  const catchabilities = [...new Set(series.flatMap(({ catchability }) => catchability ?? []))].map(
    (name): Catchability => {
      const q = options.series[indexOf(name)]?.q ?? 'nuisance';
      if (q === 'nuisance' || q === 'nuisance_log_uniform')
        return { name, nuisance: { logUniform: q !== 'nuisance', ...Q_BOUNDS } };
      return {
        name,
        q: parameters.value(`q.${name}`, q, { ...Q_BOUNDS, priorOf: 'log' }, ['series', indexOf(name), 'q']),
      };
    },
  );
  const weights = options.series.map(({ name, multiplier, process_error_cv }) => [
    name,
    { multiplier, processError: process_error_cv },
  ]);
  return { series, catchabilities, weights: Object.fromEntries(weights) };
}

/** The model's own matrix or CV comes before the assumed matrix. */
export function ageingMatrixOf({
  options,
  assumptions,
}: Pick<Request, 'options' | 'assumptions'>): Series['ageingMatrix'] {
  return options.ageing_matrix ?? (options.ageing_cv === undefined ? assumptions.stock?.ageingMatrix : undefined);
}
