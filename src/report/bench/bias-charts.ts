import type { ScaleOptions } from '@observablehq/plot';
import { extent, interpolateViridis, quantize, sort } from 'd3';
import { toFigures } from '../../statistics/scalars.js';
import type { Factor, Summary } from '../../study/score/results.js';
import { yearAxis } from '../shared/charts/axes.js';
import type { Chart } from '../shared/charts/chart.js';
import { colourScale } from '../shared/charts/theme.js';
import type { Effect } from './factors.js';
import { BIAS, type Rows, type Span, bandedLines, intervalRows } from './marks.js';
import { ERRORS, quantityName } from './words.js';

export type Colours = ReturnType<typeof colourScale>;

const MOST_DISTINCT_COLOURS = 7;
/** Levels that are all positive and span more than this are spaced by their logarithms. */
const WIDEST_LINEAR = 12;
const ERROR_NOTE = `± ${ERRORS} Monte Carlo errors`;
const AVERAGED_NOTE = `averaged over the other factors, ± at least ${ERRORS} Monte Carlo errors`;

/** A share and its Monte Carlo error, as a percentage with its band. */
export function banded(share: number, error: number): Pick<Span, 'value' | 'lower' | 'upper'> {
  return { value: 100 * share, lower: 100 * (share - ERRORS * error), upper: 100 * (share + ERRORS * error) };
}

/** A colour for each scenario, by its level of one factor. */
export interface Shading {
  readonly factor: Factor;
  levelOf(scenario: string): string;
  /** Its named levels of the other factors, which give it a panel; none where there would be too many panels. */
  othersOf(scenario: string): string[];
}

/** `rows` are of one quantity. Several scenarios get a panel for each estimator and each level of the other factors. */
export function biasByYear(rows: readonly Summary[], colours: Colours, shading?: Shading): Chart {
  const isGrid = rows.some(({ scenario }) => scenario !== rows[0].scenario);
  const isSole = soleEstimator(rows) !== '';
  const panelOf = (scenario: string, estimator: string): string =>
    [...(isSole ? [] : [estimator]), ...(shading?.othersOf(scenario) ?? [])].join('\n');
  const byEstimator = isGrid ? sort(rows, ({ estimator }) => colours.domain.indexOf(estimator)) : rows;
  const spans = byEstimator.map(({ scenario, estimator, year, rel_bias, rel_bias_mcse }) => ({
    at: year ?? NaN,
    colour: shading?.levelOf(scenario) ?? estimator,
    line: scenario,
    panel: isGrid ? panelOf(scenario, estimator) : undefined,
    ...banded(rel_bias, rel_bias_mcse),
  }));
  const years = yearAxis(spans.map(({ at }) => at));
  const x = { ...years, ticks: Math.min(isGrid ? 4 : 6, Number(years.ticks)) };
  const lines = `One line for each scenario${soleEstimator(rows)}${shading ? `, coloured by ${shading.factor.name}` : ''}`;
  return {
    title: `Bias in ${quantityName(rows[0].quantity)}, by year`,
    subtitle: isGrid ? `${lines}. Any bands are ${ERROR_NOTE}` : `Bands are ${ERROR_NOTE}`,
    plot: bandedLines(spans, x, BIAS, shading ? coloursOf(shading.factor) : among(colours, rows)),
  };
}

/** The effects of one factor. Where other factors vary too, each scenario is a faint dot. */
export function biasByFactor(factor: Factor, effects: readonly Effect[], colours: Colours, target: string): Chart {
  const axis = numericAxis(factor);
  const isAveraged = effects.some(({ biases }) => biases.length > 1);
  const spans = effects.map((effect) => ({
    ...spanOf(factor, effect, effect.estimator),
    parts: isAveraged ? effect.biases.map((bias) => 100 * bias) : [],
  }));
  return {
    title: `Bias by ${factor.name}`,
    subtitle: `In ${target}, ${isAveraged ? `${AVERAGED_NOTE}. Faint dots are scenarios` : ERROR_NOTE}`,
    plot: axis ? bandedLines(spans, axis, BIAS, colours) : intervalRows(levelRows(factor), spans, BIAS, colours),
  };
}

/** The joint effects of two factors, with a colour for each level of the second. */
export function biasByTwoFactors([first, second]: Factor[], effects: readonly Effect[], target: string): Chart {
  const [axis, colours] = [numericAxis(first), coloursOf(second)];
  const estimators = [...new Set(effects.map(({ estimator }) => estimator))];
  const spans = effects.map((effect) => ({ ...spanOf(first, effect, effect.levels[1]), panel: effect.estimator }));
  const inRows = spans.map((span) => ({ ...span, at: span.at + first.levels.length * estimators.indexOf(span.panel) }));
  const labels = {
    heads: ['estimator', first.name],
    cells: estimators.flatMap((estimator) => first.levels.map((level) => [estimator, level])),
  };
  const errors = effects.some(({ biases }) => biases.length > 1) ? AVERAGED_NOTE : ERROR_NOTE;
  return {
    title: `Bias by ${first.name} and ${second.name}`,
    subtitle: `In ${target}${soleEstimator(effects)}, ${errors}. Coloured by ${second.name}`,
    plot: axis ? bandedLines(spans, axis, BIAS, colours) : intervalRows(labels, inRows, BIAS, colours),
  };
}

function levelRows({ name, levels }: Factor): Rows {
  return { heads: [name], cells: levels.map((level) => [level]) };
}

/** A lone panel has no heading, so the subtitle names its estimator. */
function soleEstimator(rows: readonly { readonly estimator: string }[]): string {
  return rows.every(({ estimator }) => estimator === rows[0].estimator) ? ` (${rows[0].estimator})` : '';
}

/** Numbers, and long lists of names, get shades in order. */
function coloursOf(factor: Factor): Colours {
  const { levels } = factor;
  if (!numericAxis(factor) && levels.length <= MOST_DISTINCT_COLOURS) return colourScale(levels);
  const range = quantize((share) => interpolateViridis(0.9 * share), levels.length);
  return { type: 'categorical', domain: [...levels], range };
}

/** Undefined unless the factor has several levels, all numbers. */
export function numericAxis({ name, levels }: Factor): ScaleOptions | undefined {
  const values = levels.map((level) => (level.trim() === '' ? NaN : Number(level)));
  if (values.length < 2 || !values.every(Number.isFinite)) return undefined;
  const [lowest = 0, highest = 0] = extent(values);
  const isWide = lowest > 0 && highest / lowest > WIDEST_LINEAR;
  const tickFormat = (value: number): string => String(toFigures(value, 6));
  if (!isWide) return { type: 'linear', label: name, labelArrow: 'none', ticks: 5, tickFormat };
  // Plot's own log scale would leave some of the levels unlabelled.
  const every = Math.ceil(values.length / 6);
  return {
    type: 'linear',
    transform: Math.log10,
    label: `${name} (log scale)`,
    labelArrow: 'none',
    ticks: values.filter((_, level) => level % every === 0).map(Math.log10),
    tickFormat: (power: number) => tickFormat(10 ** power),
  };
}

/** The part of a colour scale that these rows use. */
export function among(colours: Colours, rows: readonly { readonly estimator: string }[]): Colours {
  const isUsed = (_: unknown, at: number): boolean => rows.some(({ estimator }) => estimator === colours.domain[at]);
  return { ...colours, domain: colours.domain.filter(isUsed), range: colours.range.filter(isUsed) };
}

function spanOf(factor: Factor, { levels: [level], bias, error }: Effect, colour: string): Span {
  return { at: numericAxis(factor) ? Number(level) : factor.levels.indexOf(level), colour, ...banded(bias, error) };
}
