// Standardised CPUE: by the method of Brandão et al. (2002), Appendix 1, or by a GLM that needs no δ.
import { InputError } from '../../input/errors.js';
import { groupBy } from '../../statistics/groups.js';
import { sumOver } from '../../statistics/vectors.js';
import { type Figure, insufficient } from '../estimation.js';
import { type Cell, Design, type Term, termsOf } from './design.js';
import { type LinearFit, type Replicated, leastSquares } from './least-squares.js';
import { fitLogLink } from './log-link.js';
import { type Index, SUMMED, yearlyIndex } from './yearly-index.js';

/** `cpue`, and a level of each factor under its name. */
export type CpueRecord = { readonly cpue: number } & Readonly<Record<string, string | number>>;

export const CPUE_METHODS = ['lognormal', 'tweedie', 'quasi-poisson', 'gamma'] as const;
export type CpueMethod = (typeof CPUE_METHODS)[number];

interface CpueOptions {
  /** Such as `vessel + year * area`. */
  readonly terms: string;
  /** The size of each level of `area`. By default they are equal. */
  readonly areas?: ReadonlyMap<string, number>;
  /** By default `lognormal`, or `tweedie` where the default δ would leave an index of 0 or less. */
  readonly method?: CpueMethod;
  /** Added to CPUE before taking logs, by the lognormal method. By default, a tenth of its mean. */
  readonly delta?: number;
}

interface CpueFit {
  readonly method: CpueMethod;
  /** This and the next two are of the lognormal method, and otherwise NaN. */
  readonly delta: number;
  readonly residual_sd: number;
  readonly adjusted_r_squared: number;
  /** In the other methods, the variance is `dispersion` × mean ^ `power`. */
  readonly power?: number;
  readonly dispersion?: number;
  /** As R's lm or glm gives them: NaN where the data cannot estimate one. */
  readonly coefficients: readonly ({ readonly name: string } & Figure)[];
  /** Above 0, with a mean of 1. NaN in a year with no catch, and in every year if the years cannot be compared. */
  readonly index: Index;
  /** The years in which δ has bent the trend, each with its index by the `tweedie` method. */
  readonly bent_by_delta: Index;
  /** The combinations in an interaction that have no hauls. */
  readonly empty_cells: readonly string[];
  /** The levels, and combinations in an interaction, whose hauls all caught nothing. */
  readonly cells_without_catch: readonly string[];
  /** A factor with so many numbers for levels that it may be a measurement, such as depth. */
  readonly seems_continuous?: string;
}

type MethodFit = Omit<CpueFit, 'empty_cells' | 'cells_without_catch' | 'seems_continuous'>;

/** The hauls, grouped by the levels of every factor. */
interface Model {
  readonly design: Design;
  readonly rows: readonly (Replicated & { readonly cell: Cell })[];
  readonly areas?: ReadonlyMap<string, number>;
  /** By the level of `year`. */
  readonly hasCatch: readonly boolean[];
  /** By name, as `cells_without_catch`. */
  readonly barren: ReadonlySet<string>;
}

const MOST_MEASURED_LEVELS = 30;
const POWERS = { tweedie: undefined, 'quasi-poisson': 1, gamma: 2 };
/** An index is bent if it is further than both of these from the one that needs no δ. */
const BENT = { share: 0.05, errors: 2 };

export function standardiseCpue(records: readonly CpueRecord[], options: CpueOptions): CpueFit {
  const [method, given] = [options.method ?? 'lognormal', options.delta ?? undefined];
  if (method !== 'lognormal' && given !== undefined)
    insufficient(`the ${method} method has no delta`, 'Leave the delta out, or use the lognormal method');
  const model = modelOf(records, options);
  const delta = given ?? sumOver(records, ({ cpue }) => cpue) / records.length / 10;
  if (records.some(({ cpue }) => cpue === 0)) {
    if (method === 'gamma') insufficient('some hauls caught nothing, which a gamma cannot', 'Use the tweedie method');
    if (delta === 0)
      insufficient(
        'some hauls caught nothing, so their log is undefined',
        'Give a delta above 0, or use the tweedie method',
      );
  }
  const fit = method === 'lognormal' ? byLognormal(model, delta) : byLogLink(model, method);
  if (!fit && (options.method ?? given) !== undefined) {
    insufficient(
      `taking a delta of ${Number(delta.toPrecision(3))} from the fitted CPUE leaves an index of 0 or less`,
      'Use the tweedie method, which needs no delta, or give a smaller one',
    );
  }
  const { levels } = model.design;
  return {
    ...(fit ?? byLogLink(model, 'tweedie')),
    empty_cells: emptyCells(model),
    cells_without_catch: [...model.barren],
    seems_continuous: Object.keys(levels).find(
      (factor) => factor !== 'year' && levels[factor].length > MOST_MEASURED_LEVELS && levels[factor].every(isNumeral),
    ),
  };
}

function modelOf(records: readonly CpueRecord[], { terms: formula, areas }: CpueOptions): Model {
  const terms = termsOf(formula);
  const factors = terms.flatMap((term) => (term.length === 1 ? term : []));
  const unsupported = terms.find((term) => term.length === 2 && !term.some((factor) => SUMMED.includes(factor)));
  if (unsupported)
    insufficient(`${unsupported.join(':')} has no part in an index`, 'Give interactions with year, month or area only');
  if (!records.some(({ cpue }) => cpue > 0)) insufficient('no haul caught anything', 'Give hauls with a catch');

  const groups = [...groupBy(records, (record) => factors.map((factor) => record[factor]).join('\n')).values()];
  const design = new Design(
    terms,
    Object.fromEntries(factors.map((factor) => [factor, levelsOf(groups.map(([record]) => record[factor]))])),
  );
  const indices = factors.map((factor) => new Map(design.levels[factor].map((level, index) => [level, index])));
  const rows = groups.map((group) => {
    const cell: Cell = Object.fromEntries(
      factors.map((factor, at) => [factor, indices[at].get(String(group[0][factor])) as number]),
    );
    return { cell, columns: [0, ...design.columns(cell)], responses: group.map(({ cpue }) => cpue) };
  });
  const barren = new Set(
    terms.flatMap((term) =>
      [...groupBy(rows, ({ cell }) => nameOf(design, term, cell))].flatMap(([name, own]) =>
        own.some(({ responses }) => responses.some((cpue) => cpue > 0)) ? [] : [name],
      ),
    ),
  );
  const hasCatch = design.cells(['year']).map((cell) => !barren.has(nameOf(design, ['year'], cell)));
  return { design, rows, areas, hasCatch, barren };
}

/** Fits ln(CPUE + δ) by least squares. Undefined if δ leaves an index of 0 or less. */
function byLognormal(model: Model, delta: number): MethodFit | undefined {
  const { design, rows } = model;
  const fit = leastSquares(
    rows.map(({ columns, responses }) => ({ columns, responses: responses.map((cpue) => Math.log(cpue + delta)) })),
    design.names.length,
  );
  const index = yearlyIndex(design, fit, { ...model, delta });
  if (!index) return undefined;
  return {
    method: 'lognormal',
    delta,
    residual_sd: fit.residualSd,
    adjusted_r_squared: fit.adjustedRSquared,
    coefficients: coefficientsOf(design, fit),
    index,
    bent_by_delta: delta > 0 ? bentYears(model, index) : [],
  };
}

function bentYears(model: Model, index: Index): Index {
  try {
    return byLogLink(model, 'tweedie').index.filter(
      ({ estimate, se }, at) =>
        Math.abs(index[at].estimate - estimate) > Math.max(BENT.share * estimate, BENT.errors * se),
    );
  } catch (error) {
    // Hauls too few for the GLM could show no bend either.
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** A level with no catch has a fitted mean of 0 and a coefficient of −∞, so its hauls are set aside from the fit. */
function byLogLink(model: Model, method: keyof typeof POWERS): MethodFit {
  const { design, rows, barren } = model;
  const isBarren = (cell: Cell): boolean =>
    barren.size > 0 &&
    design.terms.some((term) => term.every((factor) => factor in cell) && barren.has(nameOf(design, term, cell)));
  const fit = fitLogLink(
    rows.filter(({ cell }) => !isBarren(cell)),
    design.names.length,
    POWERS[method],
  );
  return {
    method,
    delta: NaN,
    residual_sd: NaN,
    adjusted_r_squared: NaN,
    power: fit.power,
    dispersion: fit.dispersion,
    coefficients: coefficientsOf(design, fit),
    index:
      yearlyIndex(design, fit, { ...model, isBarren }) ??
      insufficient('too few hauls have a catch to give every year an index', 'Use fewer terms'),
    bent_by_delta: [],
  };
}

function coefficientsOf(design: Design, { aliased, coefficients, covariance }: LinearFit): CpueFit['coefficients'] {
  return design.names.map((name, column) =>
    aliased.includes(column)
      ? { name, estimate: NaN, se: NaN }
      : { name, estimate: coefficients[column], se: Math.sqrt(covariance[column][column]) },
  );
}

function isNumeral(level: string): boolean {
  return Number.isFinite(Number(level));
}

/** In order of size if all are numbers, and otherwise of the alphabet. */
function levelsOf(values: readonly (string | number)[]): string[] {
  const levels = [...new Set(values.map(String))];
  return levels.every(isNumeral)
    ? levels.sort((a, b) => Number(a) - Number(b))
    : levels.sort((a, b) => a.localeCompare(b, 'en'));
}

function nameOf(design: Design, term: Term, cell: Cell): string {
  return term.map((factor) => `${factor} ${design.levels[factor][cell[factor]]}`).join(' × ');
}

function emptyCells({ design, rows }: Model): string[] {
  return design.terms.flatMap((term) => {
    if (term.length === 1) return [];
    const seen = new Set(rows.map(({ cell }) => nameOf(design, term, cell)));
    return design
      .cells(term)
      .map((cell) => nameOf(design, term, cell))
      .filter((name) => !seen.has(name));
  });
}
