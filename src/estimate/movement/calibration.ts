// No kernel of a few parameters is the true movement, so the overlap is calibrated to the recaptures themselves. A tag
// caught where the pressure is r stands for 1 / r tags, however it got there (Horvitz and Thompson 1952). The overlap is
// scaled until the recaptures stand for as many tags as the kernel expects them to. A kernel that is right needs no scaling.
import type { ByYear } from '../../observations/observations.js';
import { dot, sum, zeros } from '../../statistics/vectors.js';
import type { Encounter } from '../overlap/factors.js';
import type { Pressure } from '../overlap/fishing.js';
import type { Journey } from './likelihood.js';

/**
 * The weights are 1 / (r + this). It keeps one stray recapture from standing for a multitude, and leaves the tags of
 * boxes that are hardly fished to the kernel.
 */
const LEAST_PRESSURE = 0.2;

export interface Calibration {
  /** Multiplies every overlap factor. */
  readonly scale: number;
  /** The standard error of its log. */
  readonly logError: number;
  /** How many times more the recaptures vary among boxes and years than independent ones would. At least 1. */
  readonly dispersion: number;
  /** The recaptures by year and box. Those expected have the same total as those seen, for each cohort in each year. */
  readonly seen: ByYear<readonly number[]>;
  readonly expected: ByYear<readonly number[]>;
}

export function weightOf(pressure: number): number {
  return 1 / (pressure + LEAST_PRESSURE);
}

/** Calibrates the encounters of one movement after another. */
export function calibrator(
  journeys: readonly Journey[],
  pressure: Pressure,
): (encounters: ByYear<readonly Encounter[]>) => Calibration {
  const weights = pressure.map((byBox) => byBox?.map(weightOf) ?? []);
  const byCohort = pressure.map(() => zeros(pressure.length));
  const seen = weights.map(({ length }) => zeros(length));
  for (const { released, caught, to, tags } of journeys) {
    byCohort[released][caught] += tags;
    seen[caught][to] += tags;
  }
  const stoodFor = sum(seen.map((byBox, year) => dot(byBox, weights[year])));

  return (encounters) => {
    let [expectedToStandFor, variance, scatter] = [0, 0, 0];
    const expected = weights.map((weight, year) => {
      const [byBox, relative] = [zeros(weight.length), pressure[year] ?? []];
      for (const { released, uncaught } of encounters[year]) {
        const each = byCohort[released][year] / dot(uncaught, relative);
        if (each > 0) for (let box = 0; box < byBox.length; box++) byBox[box] += each * uncaught[box] * relative[box];
      }
      const usual = dot(byBox, weight) / sum(byBox) || 0;
      expectedToStandFor += dot(byBox, weight);
      byBox.forEach((tags, box) => {
        variance += tags * (weight[box] - usual) ** 2;
        scatter += ((seen[year][box] - tags) * (weight[box] - usual)) ** 2;
      });
      return byBox;
    });
    const dispersion = Math.max(1, scatter / variance || 1);
    return {
      scale: expectedToStandFor / stoodFor,
      logError: Math.sqrt(dispersion * variance) / expectedToStandFor,
      dispersion,
      seen,
      expected,
    };
  };
}
