import * as Plot from '@observablehq/plot';
import { extent, interpolateViridis, quantize } from 'd3';
import type { Factor, Summary } from '../../study/results.js';
import { yearAxis } from '../charts/axes.js';
import type { Chart } from '../charts/chart.js';
import { colourScale } from '../charts/theme.js';
import type { Effect } from './factors.js';
import { BIAS, type Span, bandedLines, intervalRows } from './marks.js';
import { ERRORS, quantityName } from './words.js';

export type Colours = ReturnType<typeof colourScale>;

const MOST_COLOURED_SCENARIOS = 7;
/** Levels that are all positive and span more than this are spaced by their logarithms. */
const WIDEST_LINEAR = 12;
const ERROR_NOTE = `± ${ERRORS} Monte Carlo errors`;

/** A share and its Monte Carlo error, as a percentage with its band. */
export function banded(share: number, error: number): Pick<Span, 'value' | 'lower' | 'upper'> {
  return { value: 100 * share, lower: 100 * (share - ERRORS * error), upper: 100 * (share + ERRORS * error) };
}

/** `rows` are of one quantity. Several scenarios get a panel for each estimator. */
export function biasByYear(rows: readonly Summary[], colours: Colours): Chart {
  const scenarios = [...new Set(rows.map(({ scenario }) => scenario))];
  const isGrid = scenarios.length > 1;
  const byScenario = isGrid && scenarios.length <= MOST_COLOURED_SCENARIOS;
  const spans = rows.map(({ scenario, estimator, year, rel_bias, rel_bias_mcse }) => ({
    at: year ?? NaN,
    colour: byScenario ? scenario : estimator,
    line: scenario,
    panel: isGrid ? estimator : undefined,
    ...banded(rel_bias, rel_bias_mcse),
  }));
  const years = yearAxis(spans.map(({ at }) => at));
  const x = isGrid ? { ...years, ticks: Math.min(4, Number(years.ticks)) } : years;
  const used = byScenario ? colourScale(scenarios) : { ...among(colours, rows), legend: !isGrid };
  return {
    title: `Bias in ${quantityName(rows[0].quantity)}, by year`,
    subtitle: isGrid && !byScenario ? 'One line for each scenario' : `Bands are ${ERROR_NOTE}`,
    plot: bandedLines(spans, x, BIAS, used),
  };
}

/** The effects of one factor. Where other factors vary too, each scenario is a faint dot. */
export function biasByFactor(factor: Factor, effects: readonly Effect[], colours: Colours, target: string): Chart {
  const axis = numericAxis(factor);
  const spans = effects.map((effect) => spanOf(factor, effect, effect.estimator));
  const isAveraged = effects.some(({ biases }) => biases.length > 1);
  const plot = axis ? bandedLines(spans, axis, BIAS, colours) : intervalRows(factor.levels, spans, BIAS, colours);
  const scenarios = effects.flatMap(({ biases }, at) => biases.map((bias) => ({ ...spans[at], value: 100 * bias })));
  const position = axis ? { x: 'at', y: 'value' } : { x: 'value', y: 'at' };
  const dots = Plot.dot(isAveraged ? scenarios : [], { ...position, fill: 'colour', fillOpacity: 0.25, r: 1.8 });
  const averaged = isAveraged ? ', averaged over the other factors; faint dots are scenarios' : '';
  return {
    title: `Bias by ${factor.name}`,
    subtitle: `In ${target}, ${ERROR_NOTE}${averaged}`,
    plot: { ...plot, marks: [dots, ...(plot.marks ?? [])] },
  };
}

/** The joint effects of two factors, with a line for each level of the second. */
export function biasByTwoFactors([first, second]: Factor[], effects: readonly Effect[], target: string): Chart {
  const axis = numericAxis(first);
  const estimators = [...new Set(effects.map(({ estimator }) => estimator))];
  const shades = quantize((share) => interpolateViridis(0.9 * share), Math.max(2, second.levels.length));
  const colours =
    numericAxis(second) || second.levels.length > MOST_COLOURED_SCENARIOS
      ? { type: 'categorical' as const, domain: [...second.levels], range: shades }
      : colourScale(second.levels);
  const spans = effects.map((effect) => ({
    ...spanOf(first, effect, effect.levels[1]),
    panel: effect.estimator,
  }));
  const inRows = spans.map((span) => ({ ...span, at: span.at + first.levels.length * estimators.indexOf(span.panel) }));
  const labels = estimators.flatMap((estimator) => first.levels.map((level) => `${estimator}: ${level}`));
  const averaged = effects.some(({ biases }) => biases.length > 1) ? ', averaged over the other factors' : '';
  return {
    title: `Bias by ${first.name} and ${second.name}`,
    subtitle: `In ${target}, ${ERROR_NOTE}${averaged}. Colours are levels of ${second.name}`,
    plot: axis ? bandedLines(spans, axis, BIAS, colours) : intervalRows(labels, inRows, BIAS, colours),
  };
}

/** Undefined unless the factor has several levels, all numbers. */
export function numericAxis({ name, levels }: Factor): Plot.ScaleOptions | undefined {
  const values = levels.map((level) => (level.trim() === '' ? NaN : Number(level)));
  if (values.length < 2 || !values.every(Number.isFinite)) return undefined;
  const [lowest = 0, highest = 0] = extent(values);
  const isWide = lowest > 0 && highest / lowest > WIDEST_LINEAR;
  const tickFormat = (value: number): string => String(Number(value.toPrecision(6)));
  const every = Math.ceil(values.length / 6);
  return isWide
    ? {
        type: 'log',
        label: `${name} (log scale)`,
        labelArrow: 'none',
        ticks: values.filter((_, level) => level % every === 0),
        tickFormat,
      }
    : { type: 'linear', label: name, labelArrow: 'none', ticks: 5, tickFormat };
}

/** The part of a colour scale that these rows use. */
export function among(colours: Colours, rows: readonly { readonly estimator: string }[]): Colours {
  const isUsed = (_: unknown, at: number): boolean => rows.some(({ estimator }) => estimator === colours.domain[at]);
  return { ...colours, domain: colours.domain.filter(isUsed), range: colours.range.filter(isUsed) };
}

function spanOf(factor: Factor, { levels: [level], bias, error }: Effect, colour: string): Span {
  return { at: numericAxis(factor) ? Number(level) : factor.levels.indexOf(level), colour, ...banded(bias, error) };
}
