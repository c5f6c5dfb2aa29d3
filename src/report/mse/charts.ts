// The charts of one scenario of a closed loop, and those across its scenarios.
import * as Plot from '@observablehq/plot';
import type { Example, YearSummary } from '../../study/loop/results.js';
import { IDEAL_LINE, type Span, bandedLines, intervalRows } from '../bench/marks.js';
import { yearAxis } from '../shared/charts/axes.js';
import type { Chart } from '../shared/charts/chart.js';
import { shortened } from '../shared/charts/labels.js';
import { COLOURS, HALF_PAGE, WHOLE_PAGE, type colourScale } from '../shared/charts/theme.js';
import type { Row } from './rows.js';

type Colours = ReturnType<typeof colourScale>;

/** One scenario's results. */
export interface Part {
  readonly rows: readonly Row[];
  readonly years: readonly YearSummary[];
  readonly examples: readonly Example[];
  readonly colours: Colours;
}

const PANEL_HEIGHT = 190;
const STATUS_LABEL = 'SSB (% of B0)';
const REFERENCE_POINTS = [20, 50];
const REFERENCE_LINE = { ...IDEAL_LINE, stroke: COLOURS.vermilion, strokeOpacity: 0.8 };
/** Bars and bands reach this many Monte Carlo errors each way. */
const ERRORS = 2;

/** A titled panel for each procedure, over the years. */
function panels(
  rows: readonly Row[],
  label: string,
): { at: Plot.MarkOptions; plot: Chart['plot']; titles: Plot.Markish } {
  const names = rows.map(({ procedure }) => procedure.name);
  const across = names.length === 4 || names.length > 6 ? 4 : Math.min(3, names.length);
  const at = {
    fx: ({ procedure }: { procedure: string }) => names.indexOf(procedure) % across,
    fy: ({ procedure }: { procedure: string }) => Math.floor(names.indexOf(procedure) / across),
  };
  const { firstYear, lastYear } = rows[0].scenario;
  const named = names.map((procedure) => ({ procedure }));
  return {
    at,
    plot: {
      width: across === 1 ? 640 : WHOLE_PAGE.width,
      height: 90 + PANEL_HEIGHT * Math.ceil(names.length / across),
      marginTop: 46,
      x: { ...yearAxis([firstYear, lastYear]), ticks: 4, labelAnchor: 'center' },
      y: { label, labelArrow: 'none', zero: true, nice: true, grid: true },
      fx: { axis: null, padding: 0.08 },
      fy: { axis: null, padding: 0.18 },
    },
    titles: [
      Plot.ruleX(named, { ...at, x: firstYear - 0.5, stroke: COLOURS.muted, strokeOpacity: 0.5 }),
      Plot.text(named, {
        ...at,
        text: ({ procedure }) => shortened(procedure, Math.floor(130 / across)),
        frameAnchor: 'top',
        dy: -16,
        fontWeight: 'bold',
      }),
    ],
  };
}

export function fanChart({ rows, years, examples, colours }: Part, quantity: 'status' | 'catch_t'): Chart {
  const isStatus = quantity === 'status';
  const scale = isStatus ? 100 : 1;
  const { at, plot, titles } = panels(rows, isStatus ? STATUS_LABEL : 'Catch (t)');
  const own = years.filter((row) => row.quantity === quantity);
  const band = (low: keyof YearSummary, high: keyof YearSummary): Plot.Markish =>
    Plot.areaY(own, {
      ...at,
      x: 'year',
      y1: (row) => scale * row[low],
      y2: (row) => scale * row[high],
      fill: 'procedure',
      fillOpacity: 0.25,
    });
  const single = examples.flatMap(({ procedure, replicate, years, ...values }) =>
    years.map((year, index) => ({ procedure, replicate, year, value: scale * values[quantity][index] })),
  );
  return {
    title: isStatus ? 'The true spawning stock' : 'The catch',
    subtitle: `Management begins at the upright line, in ${rows[0].scenario.firstYear}`,
    legend: [
      { label: 'Median', colour: COLOURS.muted, symbol: 'line' },
      { label: '50% of replicates', colour: COLOURS.muted, opacity: 0.45 },
      { label: '95%', colour: COLOURS.muted, opacity: 0.25 },
      { label: 'Single replicates, the same in each panel', colour: COLOURS.ink, symbol: 'line', opacity: 0.5 },
      ...(isStatus ? [{ label: '20% and 50% of B0', colour: COLOURS.vermilion, symbol: 'dashed' } as const] : []),
    ],
    plot: {
      ...plot,
      color: colours,
      marks: [
        band('lower', 'upper'),
        band('lower_quartile', 'upper_quartile'),
        isStatus ? Plot.ruleY(REFERENCE_POINTS, REFERENCE_LINE) : null,
        Plot.line(single, { ...at, x: 'year', y: 'value', z: 'replicate', strokeWidth: 0.7, strokeOpacity: 0.6 }),
        Plot.line(own, { ...at, x: 'year', y: (row) => scale * row.median, stroke: 'procedure', strokeWidth: 2.5 }),
        titles,
      ],
    },
  };
}

/** `rows` are the procedures that estimate the status. */
export function estimatedStatusChart({ years, colours }: Part, rows: readonly Row[]): Chart {
  const { at, plot, titles } = panels(rows, STATUS_LABEL);
  const [real, estimated] = ['status', 'estimated_status'].map((quantity) =>
    years.filter((row) => row.quantity === quantity && rows.some(({ procedure }) => procedure.name === row.procedure)),
  );
  const [median, y1, y2] = (['median', 'lower', 'upper'] as const).map((key) => (row: YearSummary) => 100 * row[key]);
  return {
    title: 'True against estimated status',
    subtitle: 'Each assessment stands at the last year of its data',
    legend: [
      { label: 'True median', colour: COLOURS.ink, symbol: 'line' },
      { label: '95% of replicates', colour: COLOURS.muted, opacity: 0.2 },
      { label: 'Estimated: median and 95%', colour: COLOURS.muted, symbol: 'dot' },
    ],
    plot: {
      ...plot,
      color: colours,
      marks: [
        Plot.areaY(real, { ...at, x: 'year', y1, y2, fill: COLOURS.muted, fillOpacity: 0.2 }),
        Plot.line(real, { ...at, x: 'year', y: median, strokeWidth: 2 }),
        Plot.ruleX(estimated, { ...at, x: 'year', y1, y2, stroke: 'procedure' }),
        Plot.dot(estimated, { ...at, x: 'year', y: median, fill: 'procedure', r: 3 }),
        titles,
      ],
    },
  };
}

export function biasChart({ years, colours }: Part, rows: readonly Row[]): Chart {
  const names = rows.map(({ procedure }) => procedure.name);
  const spans = years
    .filter(({ quantity, procedure }) => quantity === 'biomass_error' && names.includes(procedure))
    .map(({ procedure, year, mean, mean_mcse }) => spanOf(year, procedure, mean, mean_mcse));
  const x = yearAxis(
    spans.map(({ at }) => at),
    "Last year of the assessment's data",
  );
  return {
    title: 'Bias in the latest vulnerable biomass',
    subtitle: 'Bands reach two Monte Carlo errors each way',
    plot: bandedLines(spans, x, { label: 'Bias (% of the truth)', ideal: 0 }, among(colours, names)),
  };
}

/** Mean catch against a measure that is a share. */
export function tradeOffChart({ rows, colours }: Part, measure: string, title: string, label: string): Chart {
  const points = rows.map((row) => {
    const [across, up] = [row.of(measure), row.of('mean_catch_t')];
    const reach = ERRORS * (up.mcse || 0);
    const span = spanOf(0, row.procedure.name, across.value, across.mcse);
    return { ...span, lower: Math.max(0, span.lower), y: up.value, y1: up.value - reach, y2: up.value + reach };
  });
  const domain = measure === 'final_status' ? undefined : [0, Math.max(10, ...points.map(({ upper }) => upper))];
  return {
    title,
    subtitle: 'Bars reach two Monte Carlo errors each way',
    plot: {
      ...HALF_PAGE,
      x: { label, labelArrow: 'none', labelAnchor: 'center', nice: true, grid: true, inset: 10, ticks: 6, domain },
      y: { label: 'Mean catch (t)', labelArrow: 'none', nice: true, grid: true, inset: 10 },
      color: {
        ...among(
          colours,
          points.map(({ colour }) => colour),
        ),
        legend: true,
      },
      marks: [
        Plot.ruleY(points, { y: 'y', x1: 'lower', x2: 'upper', stroke: 'colour' }),
        Plot.ruleX(points, { x: 'value', y1: 'y1', y2: 'y2', stroke: 'colour' }),
        Plot.dot(points, { x: 'value', y: 'y', fill: 'colour', stroke: 'white', r: 5 }),
      ],
    },
  };
}

/** A measure that is a share, in a row for each scenario. */
export function acrossScenarios(
  rows: readonly Row[],
  labelOf: (scenario: Row['scenario']) => string,
  colours: Colours,
  { measure, title, label, ideal }: { measure: string; title: string; label: string; ideal: number },
): Chart {
  const scenarios = [...new Set(rows.map(({ scenario }) => scenario))];
  const spans = rows.map((row) => {
    const { value, mcse } = row.of(measure);
    return spanOf(scenarios.indexOf(row.scenario), row.procedure.name, value, mcse);
  });
  const own = among(
    colours,
    spans.map(({ colour }) => colour),
  );
  return {
    title,
    subtitle: 'Bars reach two Monte Carlo errors each way',
    plot: intervalRows(scenarios.map(labelOf), spans, { label, ideal }, own),
  };
}

/** In percent. */
function spanOf(at: number, colour: string, share: number, error: number): Span {
  const reach = ERRORS * (error || 0);
  return { at, colour, value: 100 * share, lower: 100 * (share - reach), upper: 100 * (share + reach) };
}

function among(colours: Colours, names: readonly string[]): Colours {
  const isKept = (_: string, index: number): boolean => names.includes(colours.domain[index]);
  return { ...colours, domain: colours.domain.filter(isKept), range: colours.range.filter(isKept) };
}
