// The spatial correction in an assessment's output: the fitted movement, its residuals, and the unfished ground.
import * as Plot from '@observablehq/plot';
import type { SpatialResults } from '../../assess/spatial.js';
import {
  type DistanceRow,
  type ParameterRow,
  boxRows,
  distanceRows,
  parameterRows,
} from '../../estimate/movement/diagnostics.js';
import { LONGEST_FITTED } from '../../estimate/movement/fit.js';
import type { EstimatedMovement } from '../../estimate/overlap/estimated.js';
import { boxMap } from '../shared/box-map/chart.js';
import { boxLayout, layoutNote } from '../shared/box-map/layout.js';
import type { Chart } from '../shared/charts/chart.js';
import { chartSvg, figure } from '../shared/charts/svg.js';
import { COLOURS } from '../shared/charts/theme.js';
import { toCsv } from '../shared/csv.js';
import { html, htmlTable } from '../shared/html.js';
import { fixed, percent, significant } from '../shared/numbers.js';
import { counted } from '../shared/phrases.js';
import { type TextColumn, textTable } from '../shared/text-table.js';
import { OBSERVED_AND_FITTED } from './model/style.js';
import type { Section } from './posterior/sections.js';
import { estimateColumns } from './text.js';

const MEANINGS: Readonly<Record<string, string>> = {
  median_km: 'distance swum in a year, from a box of usual crowding',
  spread: 'of its log; the larger, the longer the tail',
  slowing: 'the distance goes as crowding to minus this power',
  attraction: 'a box is chosen as its crowding to this power',
  band_change: 'chance of the next depth band over that of the same',
  calibration: 'multiplies the overlap; near 1 if the kernel suits the data',
};

const PARAMETER_COLUMNS: TextColumn<ParameterRow>[] = [
  { title: 'parameter', cell: ({ parameter }) => parameter, align: 'left' },
  { title: 'estimate', cell: ({ estimate }) => significant(estimate, 3) },
  { title: 'lower 95%', cell: ({ lower }) => significant(lower, 3) },
  { title: 'upper 95%', cell: ({ upper }) => significant(upper, 3) },
  { title: 'meaning', cell: ({ parameter }) => MEANINGS[parameter], align: 'left' },
];

/** A residual of this size has the strongest colour. */
const LARGEST_RESIDUAL = 4;

function movementSentence({ recaptures, calibration }: EstimatedMovement): string {
  const all = calibration.seen.flat().reduce((total, tags) => total + tags, 0);
  return `Movement is fitted to the ${fixed(recaptures)} recaptures of up to ${LONGEST_FITTED} years at liberty, and calibrated to ${fixed(all)}.`;
}

function unfishedSentence({ unfished, extrapolatedShare, boxes }: SpatialResults): string {
  if (unfished.length === 0) return 'Every box has a CPUE, so none of the biomass is extrapolated.';
  return `${percent(extrapolatedShare)} of the biomass is extrapolated, to the ${unfished.length} of ${counted(boxes.length, 'box', 'boxes')} with no CPUE.`;
}

const RANGE_TITLE = "The estimate if their density is unfished_density times their neighbours'";

function rangeColumns(rows: SpatialResults['range']): TextColumn<SpatialResults['range'][number]>[] {
  const [estimator, ...rest] = estimateColumns(rows).filter(({ title }) => title !== 'se');
  return [
    estimator,
    { title: 'unfished_density', cell: (row) => String(row.unfished_density) },
    { title: 'quantity', cell: ({ quantity }) => quantity, align: 'left' },
    ...rest,
  ];
}

export function spatialText(results: SpatialResults): string[] {
  const { estimated, range } = results;
  return [
    estimated ? `${movementSentence(estimated)}\n${textTable(PARAMETER_COLUMNS, parameterRows(estimated))}` : '',
    unfishedSentence(results) + (range.length > 0 ? `\n${RANGE_TITLE}\n${textTable(rangeColumns(range), range)}` : ''),
  ];
}

export function spatialJson({ estimated, extrapolatedShare, range }: SpatialResults): object {
  return {
    extrapolated_share: extrapolatedShare,
    unfished_density: range,
    ...(estimated && { movement: parameterRows(estimated), distances: distanceRows(estimated) }),
  };
}

export function spatialSection(results: SpatialResults): Section {
  const { boxes, context, biomass, unfished, range, estimated } = results;
  const layout = boxLayout({ boxes, network: context.assumptions.habitat ?? { neighbours: [] } });
  const byBox = estimated && boxRows(estimated);
  const distances = estimated && distanceRows(estimated);
  const subtitle = layoutNote(layout);
  const charts: Record<string, Chart | undefined> = {
    distances: distances && distanceChart(distances),
    staying:
      byBox &&
      boxMap(
        layout,
        byBox.map(({ staying }) => staying),
        { title: 'Fitted movement', subtitle, label: 'Chance of staying in the box for a year' },
      ),
    residuals:
      byBox &&
      residualMap(
        layout,
        byBox.map(({ residual }) => residual),
      ),
    biomass: boxMap(
      layout,
      biomass.map((share) => 100 * share),
      {
        title: `Where the biomass is taken to be in ${context.years.at(-1)}`,
        subtitle: estimated ? undefined : subtitle,
        label: 'Share of the vulnerable biomass (%)',
      },
    ),
  };
  const svgs = Object.fromEntries(
    Object.entries(charts).flatMap(([name, chart]) => (chart ? [[name, chartSvg(chart)]] : [])),
  );
  const tables = {
    'boxes.csv': boxes.map(({ name }, box) => ({
      box: name,
      biomass_share: biomass[box],
      extrapolated: unfished.includes(box),
      ...byBox?.[box],
    })),
    'unfished-density.csv': range,
    'movement-parameters.csv': estimated && parameterRows(estimated),
    'movement-distances.csv': distances,
    'movement.csv': estimated?.movement.flatMap((row, from) =>
      row.map((probability, to) => ({ from: boxes[from].name, to: boxes[to].name, probability })),
    ),
  };
  return {
    html: html`<h2>Spatial correction</h2>
      ${estimated && [html`<p>${movementSentence(estimated)}</p>`, htmlTable(PARAMETER_COLUMNS, parameterRows(estimated)), ['distances', 'staying', 'residuals'].map((name) => figure(svgs[name]))]}
      <h3>Unfished ground</h3>
      <p>${unfishedSentence(results)}</p>
      ${range.length > 0 && htmlTable(rangeColumns(range), range, RANGE_TITLE)} ${figure(svgs.biomass)}`,
    files: Object.fromEntries([
      ...Object.entries(svgs).map(([name, svg]) => [`spatial-${name}.svg`, svg]),
      ...Object.entries(tables).flatMap(([name, rows]) =>
        rows?.length ? [[`spatial-${name}`, toCsv(Object.keys(rows[0]), rows as never)]] : [],
      ),
    ]),
  };
}

function distanceChart(rows: readonly DistanceRow[]): Chart {
  const x = ({ from_km, to_km }: DistanceRow): string => (to_km === 0 ? '0' : `${fixed(from_km)}–${fixed(to_km)}`);
  return {
    title: 'How far the recaptured fish had moved',
    subtitle: 'Between the centres of their boxes, given where they were released and where the fleet fished',
    legend: OBSERVED_AND_FITTED,
    plot: {
      marginLeft: 60,
      x: { type: 'point', domain: rows.map(x), label: 'Distance (km)' },
      y: {
        type: 'sqrt',
        label: 'Recaptures (square-root scale)',
        labelArrow: 'none',
        grid: true,
        nice: true,
        zero: true,
      },
      marks: [
        Plot.ruleY([0]),
        Plot.line(rows, { x, y: 'expected', stroke: COLOURS.blue, strokeWidth: 2 }),
        Plot.dot(rows, { x, y: 'observed', fill: COLOURS.ink, r: 4 }),
      ],
    },
  };
}

function residualMap(layout: ReturnType<typeof boxLayout>, residuals: readonly number[]): Chart {
  const label = '(Observed − expected) / √expected';
  const map = boxMap(layout, residuals, {
    title: 'Residuals of the recaptures by box',
    subtitle: 'Blue has more than the fitted movement expects, and orange fewer',
    label,
  });
  const color = {
    type: 'linear',
    domain: [-LARGEST_RESIDUAL, 0, LARGEST_RESIDUAL],
    range: [COLOURS.vermilion, 'white', COLOURS.blue],
    clamp: true,
    label,
    legend: true,
  } as const;
  return { ...map, plot: { ...map.plot, color: color as Plot.ScaleOptions } };
}
