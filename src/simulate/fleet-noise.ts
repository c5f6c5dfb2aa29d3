// How a replicate's fishing and tagging depart from their plan.
import type { ByBox, ByYear } from '../observations/observations.js';
import { normals, sigmaOfCv } from '../random/normal.js';
import type { Fishery, LocalNoise, Scenario } from '../scenario/scenario.js';
import { reweighted } from '../scenario/static-fishing.js';
import type { ReleaseRule } from '../scenario/tagging.js';
import { dot, shares, sum, zeros } from '../statistics/vectors.js';
import type { Noise } from './noise.js';
import { Stream } from './streams.js';

/** Whether the fishing or the places of tagging differ from one replicate to the next. */
export function hasRandomFishing({ fisheries, tagging }: Scenario): boolean {
  return fisheries.some(isRandom) || !!tagging.releases.perHaul;
}

export function isRandom({ effortShifts, localCatchability, closureChance }: Fishery): boolean {
  return effortShifts.cv > 0 || localCatchability.cv > 0 || closureChance > 0;
}

/**
 * A fishery's `planned` effort or catch as it turns out, and its catchability over the usual, by year and box. Ice and
 * chance closures move a year's effort among the boxes; a closure is shared by all fisheries.
 */
export function fishingOf(
  planned: ByYear<ByBox>,
  fishery: Fishery,
  index: number,
  noise?: Pick<Noise, 'uniforms'>,
): { effort: ByYear<ByBox>; catchability: ByYear<ByBox> } {
  const { localCatchability, effortShifts, closureChance } = fishery;
  const usual = zeros(planned[0].length).fill(1);
  /** Multipliers that would only be applied to 0 in `amounts` are left at 1. */
  const local = (stream: Stream, { cv, autocorrelation }: LocalNoise, amounts?: ByYear<ByBox>): ByBox[] => {
    if (!noise || cv === 0) return planned.map(() => usual);
    const sigma = sigmaOfCv(cv);
    let deviates: number[] = [];
    return planned.map((_, year) => {
      const needed = amounts?.[year] ?? usual;
      if (autocorrelation === 0 && sum(needed) === 0) return usual;
      const innovations = normals(noise.uniforms([stream, year, index]), usual.length);
      deviates =
        year === 0 || autocorrelation === 0
          ? innovations
          : deviates.map((before, box) => nextDeviate(before, autocorrelation, innovations[box]));
      const multipliers = deviates.slice();
      for (let box = 0; box < usual.length; box++) {
        multipliers[box] = needed[box] > 0 ? Math.exp(sigma * (deviates[box] - sigma / 2)) : 1;
      }
      return multipliers;
    });
  };
  const catchability = local(Stream.LocalCatchability, localCatchability);
  if (!noise || (effortShifts.cv === 0 && closureChance === 0)) return { effort: planned, catchability };
  const effort = local(Stream.EffortShift, effortShifts, planned).map((shifts, year) => {
    if (sum(planned[year]) === 0) return planned[year];
    if (closureChance === 0) return reweighted(planned[year], shifts);
    const closure = noise.uniforms([Stream.Closure, year, 0]);
    return reweighted(
      planned[year],
      shifts.map((shift) => shift * Number(closure() >= closureChance)),
    );
  });
  return { effort, catchability };
}

/** A step of a first-order autoregression whose variance is 1. */
export function nextDeviate(before: number, autocorrelation: number, innovation: number): number {
  return autocorrelation * before + Math.sqrt(1 - autocorrelation ** 2) * innovation;
}

/**
 * The rule with its tags dealt out haul by haul, each haul to a box with the chance of the box's share. `fish` and
 * `tonnes` are the catch that is expected.
 */
export function inClumps(
  { tagging, boxes }: Scenario,
  year: number,
  rule: ReleaseRule,
  fish: ByBox,
  tonnes: number,
  noise?: Noise,
): ReleaseRule {
  const { perHaul, total, catchWeight, byZone } = tagging.releases;
  if (!noise || !perHaul) return rule;
  const caught = byZone ? shares(fish.map((number, box) => number * boxes[box].meanWeightTonnes)) : fish;
  const tags = byZone?.[year] ? tonnes * dot(rule.open, caught) : total[year] + rule.perTonne * tonnes;
  if (tags === 0) return rule;
  /** Each box's hauls over their expected number. */
  const luck = (weights: ByBox, shareOfTags: number, part: number): number[] => {
    if (!(shareOfTags * sum(weights) > 0)) return weights.map(() => 1);
    const hauls = Math.max(1, Math.round((tags * shareOfTags) / perHaul));
    const drawn = noise.multinomial(weights, hauls, [Stream.ReleaseHauls, year, part]);
    return shares(weights).map((share, box) => share && drawn[box] / (hauls * share));
  };
  const ofFixed = luck(rule.fixedShares, sum(rule.fixedShares), 0);
  const ofCatch = luck(
    rule.open.map((weight, box) => weight * caught[box]),
    byZone ? 1 : catchWeight,
    1,
  );
  return {
    ...rule,
    fixedShares: rule.fixedShares.map((share, box) => share * ofFixed[box]),
    open: rule.open.map((weight, box) => weight * ofCatch[box]),
  };
}
