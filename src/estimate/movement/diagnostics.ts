// How well a fitted movement accounts for the recaptures.
import { NORMAL_975 } from '../../statistics/normal.js';
import { dot, sumOver, tabulate, zeros } from '../../statistics/vectors.js';
import { followCohort, plainTagYear } from '../../tags/cohort.js';
import type { EstimatedMovement } from '../overlap/estimated.js';
import { kernelParameters } from './kernel.js';

export type ParameterRow = Readonly<{ parameter: string } & Record<'estimate' | 'lower' | 'upper', number>>;
export type DistanceRow = Readonly<Record<'from_km' | 'to_km' | 'observed' | 'expected', number>>;
export type BoxRow = Readonly<Record<'staying' | 'observed' | 'expected' | 'residual', number>>;

/** The kernel's parameters and the calibration, with 95% intervals that allow for overdispersion. */
export function parameterRows({ reach, minimum, calibration }: EstimatedMovement): ParameterRow[] {
  const row = (parameter: string, value: number, se: number, isLog: boolean): ParameterRow => {
    const [estimate, lower, upper] = [0, -1, 1]
      .map((side) => value + side * NORMAL_975 * se)
      .map((each) => (isLog ? Math.exp(each) : each));
    return { parameter, estimate, lower, upper };
  };
  return [
    ...kernelParameters(reach).map(({ name, isLog }, at) =>
      row(name, minimum.point[at], Math.sqrt(calibration.dispersion * Number(minimum.covariance?.[at][at])), isLog),
    ),
    row('calibration', Math.log(calibration.scale), calibration.logError, true),
  ];
}

/** Recaptures by the distance between the centres of their two boxes: none, and then in classes that double in width. */
export function distanceRows({ reach, journeys, pressure, movement, harvest }: EstimatedMovement): DistanceRow[] {
  const { spans, usualWidthKm } = reach;
  const firstEdge = Number((1.5 * usualWidthKm).toPrecision(2));
  const edgeOf = (step: number): number => (step < 1 ? 0 : firstEdge * 2 ** (step - 1));
  const classOf = (km: number): number => (km === 0 ? 0 : Math.max(1, 1 + Math.ceil(Math.log2(km / firstEdge))));
  const last = Math.max(...spans.map((row) => Math.max(...row.map(({ km }) => (km < Infinity ? classOf(km) : 0)))));
  const [observed, expected] = [zeros(last + 1), zeros(last + 1)];
  const steps = plainTagYear({ movement }, () => harvest);
  spans.forEach((row, origin) => {
    const classes = row.map(({ km }) => Math.min(last, classOf(km)));
    const course = followCohort(
      steps,
      row.map((_, box) => Number(box === origin)),
      0,
    );
    const byLiberty: (readonly number[])[] = [];
    for (const { released, caught, to, tags } of journeys.filter(({ from }) => from === origin)) {
      while (byLiberty.length < caught - released) byLiberty.push(course.next().value);
      const [uncaught, relative] = [byLiberty[caught - released - 1], pressure[caught] ?? []];
      const each = tags / dot(uncaught, relative);
      observed[classes[to]] += tags;
      classes.forEach((at, box) => (expected[at] += each * uncaught[box] * relative[box]));
    }
  });
  return tabulate(last + 1, (step) => ({
    from_km: edgeOf(step - 1),
    to_km: edgeOf(step),
    observed: observed[step],
    expected: expected[step],
  }));
}

/** For each box: the chance that a fish stays a year, and the recaptures there over all years, with Pearson's residual. */
export function boxRows({ movement, calibration }: EstimatedMovement): BoxRow[] {
  return movement.map((chances, box) => {
    const [observed, expected] = [calibration.seen, calibration.expected].map((byYear) =>
      sumOver(byYear, (byBox) => byBox[box] ?? 0),
    );
    return {
      staying: chances[box],
      observed,
      expected,
      residual: expected > 0 ? (observed - expected) / Math.sqrt(expected) : NaN,
    };
  });
}
