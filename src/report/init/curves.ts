// A fit's curves, as the scenario's and as the estimator's.
import { curveNamed } from '../../biology/selectivity.js';
import type { Gear, Ogive, ShapedOgive } from '../../estimate/integrated/description.js';
import { type Fitted, type Section, rounded } from './fitted.js';

const POSITIVE = ['ato95', 'sigma_l', 'sigma_r', 'alpha', 'y0', 'y1', 'y2'];
/** The values that move with a curve along the ages. */
const POSITIONS = ['a50', 'mu', 'a1', 'age', 'x0', 'x1', 'x2'];

/** Whether our own files can give a curve by its values. */
function isShaped(ogive: Ogive): ogive is ShapedOgive {
  return 'curve' in ogive && !ogive.zeroBelow && ogive.values.alpha !== 0;
}

export function listedCurve(byAge: readonly number[]): Section {
  const values = byAge.map(rounded);
  return { curve: 'listed', by_age: values.slice(0, values.findLastIndex((value) => value !== values.at(-1)) + 2) };
}

/** A curve at its fitted values, divided by `height`, for fish that are called `older` years older where it applies. */
export function trueCurve(fitted: Fitted, ogive: Ogive, byAge: readonly number[], older = 0, height = 1): Section {
  const hasOwnHeight = 'curve' in ogive && curveNamed(ogive.curve)?.hasOwnHeight;
  if (!isShaped(ogive) || ogive.quantiles || hasOwnHeight)
    return listedCurve(moved(byAge, older).map((value) => value / height));
  const { alpha = 1, ...shape } = ogive.values;
  const values = Object.entries(shape).map(([key, value]) => [
    key,
    rounded(fitted.valueOf(value) - (POSITIONS.includes(key) ? older : 0)),
  ]);
  const relative = rounded(fitted.valueOf(alpha) / height);
  if (relative === 0) return listedCurve([0]);
  return { curve: ogive.curve, ...Object.fromEntries(values), alpha: relative === 1 ? undefined : relative };
}

/** A gear's curves, scaled to a height of 1 as the operating model needs, and that height. */
export function trueSelectivity(fitted: Fitted, gear: Gear, step: number): { selectivity: unknown; height: number } {
  const { schedules } = fitted.recorded;
  const bySex = fitted.bySex(schedules.selectivity(gear.name, undefined, step));
  const [height] = fitted.read(schedules.heightOf(gear.name));
  const isOfLength = gear.curves.some((curve) => 'curve' in curve && curve.quantiles);
  const curves = (isOfLength ? bySex : gear.curves).map((_, sex) =>
    trueCurve(fitted, gear.curves[sex] ?? gear.curves[0], bySex[sex], fitted.olderIn(step), height),
  );
  if (isOfLength)
    fitted.notes.add(`The selectivity of ${gear.name} acts by age, at its mean over the lengths of each.`);
  if (gear.byYear) fitted.notes.add(`The selectivity of ${gear.name} is its usual one in every year.`);
  return { selectivity: curves.length === 1 ? curves[0] : curves, height };
}

/** The option that estimates a gear's curves as the fit did. */
export function selectivityOption(fitted: Fitted, gear: Gear, step: number): unknown {
  const bySex = fitted.bySex(fitted.recorded.schedules.selectivity(gear.name, undefined, step));
  const older = fitted.olderIn(step);
  const curves = gear.curves.map((ogive, sex): Section => {
    if (!isShaped(ogive)) {
      if (!fitted.recorded.schedules.selectivity(gear.name, undefined, step).isConstant)
        fitted.notes.add(`The estimator holds the selectivity of ${gear.name} at its estimate.`);
      return listedCurve(moved(bySex[sex], older));
    }
    const values = Object.entries({ ...ogive.values, alpha: ogive.values.alpha ?? 1 }).map(([key, value]) => [
      key,
      fitted.optionOf(value, {
        offset: POSITIONS.includes(key) && !ogive.quantiles ? -older : 0,
        within: [POSITIVE.includes(key) ? 0.001 : -Infinity, Infinity],
      }),
    ]);
    return { curve: ogive.curve, ...Object.fromEntries(values), length_based: ogive.quantiles ? true : undefined };
  });
  return curves.length === 1 ? curves[0] : curves;
}

export function moved(byAge: readonly number[], older: number): number[] {
  return byAge.map((_, index) => byAge[Math.min(index + older, byAge.length - 1)] ?? 0);
}
