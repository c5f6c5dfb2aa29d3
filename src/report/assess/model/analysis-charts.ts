// Profiles and retrospectives.
import * as Plot from '@observablehq/plot';
import type { Profile, ProfilePoint } from '../../../estimate/integrated/analyses/profile.js';
import type { Retrospective } from '../../../estimate/integrated/analyses/retrospective.js';
import { NORMAL_975 } from '../../../statistics/normal.js';
import { yearAxis } from '../../shared/charts/axes.js';
import type { Chart } from '../../shared/charts/chart.js';
import { BAND_OPACITY, COLOURS, HALF_PAGE, PALETTE, colourScale } from '../../shared/charts/theme.js';
import { signedPercent } from '../../shared/numbers.js';
import { componentsOf } from './components.js';
import { valueAxis } from './style.js';
import { shortTitle } from './words.js';

const { ink, muted } = COLOURS;
const DASHED = { stroke: muted, strokeDasharray: '4 3' };
/** A component that changes by less than this over a profile is left off its chart. */
const FLAT = 0.01;
/** A chart of a profile goes no higher, so that one steep side does not flatten the rest. */
const HIGHEST_RISE = 40;

interface Rise {
  readonly name: string;
  readonly value: number;
  readonly rise: number;
}

/** The components, and each tagged cohort if there are several. */
export function profileCharts(profile: Profile, cohorts: readonly string[]): Record<string, Chart> {
  const points = profile.points.filter(({ status }) => status !== 'not_converged');
  if (points.length < 2) return {};
  const total = risesOf(points, ({ objective }) => [{ name: 'total', value: objective }]);
  const components = risesOf(points, ({ terms }) => componentsOf(terms, cohorts));
  const tags = risesOf(points, ({ terms }) => terms.filter(({ name }) => cohorts.includes(name)));
  const whole = riseChart(`Profile of ${profile.parameter}`, profile, components, total);
  const hasCohorts = tags.some(({ name }) => name !== tags[0].name);
  return {
    components: whole,
    ...(hasCohorts && { tags: riseChart(`Profile of ${profile.parameter}, by tagged cohort`, profile, tags) }),
  };
}

/** Each part above its own least value. */
function risesOf(
  points: readonly ProfilePoint[],
  partsOf: (point: ProfilePoint) => readonly { name: string; value: number }[],
): Rise[] {
  const parts = points.map(partsOf);
  return parts[0].flatMap(({ name }, index) => {
    const values = parts.map((each) => each[index].value);
    const least = Math.min(...values);
    if (name !== 'total' && Math.max(...values) - least < FLAT) return [];
    return points.map(({ value }, at) => ({ name, value, rise: values[at] - least }));
  });
}

function riseChart(
  title: string,
  { parameter, estimate }: Profile,
  rows: readonly Rise[],
  total: readonly Rise[] = [],
): Chart {
  const names = [...new Set(rows.map(({ name }) => name))];
  const top = [...rows, ...total].reduce((most, { rise }) => Math.max(most, rise), NORMAL_975 ** 2 / 2);
  const line = { x: 'value', y: 'rise', clip: top > HIGHEST_RISE };
  const colours = names.length <= PALETTE.length ? colourScale(names) : orderedColours(names);
  return {
    title,
    subtitle: 'Each line is measured from its own minimum',
    legend: [
      ...(total.length > 0 ? [{ label: 'total', colour: ink, symbol: 'line' as const }] : []),
      { label: total.length > 0 ? 'estimate, and 95% limit' : 'estimate', colour: muted, symbol: 'dashed' },
    ],
    plot: {
      x: { label: shortTitle(parameter), labelArrow: 'none', ticks: 8 },
      y: { ...valueAxis('Rise in the objective'), domain: [0, Math.min(top, HIGHEST_RISE)] },
      color: { ...colours, legend: true },
      marks: [
        Plot.ruleY([0]),
        Plot.ruleX([estimate], DASHED),
        Plot.ruleY(total.length > 0 ? [NORMAL_975 ** 2 / 2] : [], DASHED),
        Plot.line(rows, { ...line, stroke: 'name', strokeWidth: 2 }),
        Plot.line(total, { ...line, stroke: ink, strokeWidth: 2.5, marker: 'dot' }),
      ],
    },
  };
}

/** For more lines than the palette has colours, or lines that have an order. */
function orderedColours(domain: readonly string[], scheme: Plot.ColorScheme = 'turbo'): Plot.ScaleOptions {
  return { type: 'ordinal', domain, scheme, range: [0.08, 0.88] };
}

export function retrospectiveChart({ peels, rho }: Retrospective, quantity: string): Chart {
  const [whole, ...shorter] = peels.map(({ lastYear, status, estimates }) =>
    estimates
      .filter((each) => each.quantity === quantity)
      .map((each) => ({ ...each, name: status === 'ok' ? `to ${lastYear}` : `to ${lastYear} (${status})` })),
  );
  const ends = shorter.flatMap((rows) => rows.slice(-1));
  const own = rho.find((each) => each.quantity === quantity);
  const position = { x: 'year', y: 'estimate' };
  return {
    title: `${shortTitle(quantity)} from fewer years`,
    subtitle: own ? `Mohn's rho ${signedPercent(own.rho)}` : 'The band is the 95% interval from all years',
    legend: [{ label: 'all years', colour: ink, symbol: 'line' }],
    plot: {
      ...HALF_PAGE,
      x: { ...yearAxis(whole.map(({ year }) => Number(year))), ticks: 6 },
      y: valueAxis(null),
      color: {
        ...orderedColours(
          ends.map(({ name }) => name),
          'viridis',
        ),
        legend: true,
      },
      marks: [
        Plot.ruleY([0]),
        Plot.areaY(whole, { x: 'year', y1: 'lower', y2: 'upper', fill: muted, fillOpacity: BAND_OPACITY }),
        Plot.line(whole, { ...position, stroke: ink, strokeWidth: 2 }),
        Plot.line(shorter.flat(), { ...position, stroke: 'name' }),
        Plot.dot(ends, { ...position, fill: 'name' }),
      ],
    },
  };
}
