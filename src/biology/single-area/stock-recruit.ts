// R / R0, for a steepness h.
import type { AnnualCycle } from './stock.js';

/** With x = SSB / B0: x / (1 − (5h − 1)/(4h)·(1 − x)), or Ricker's x·(5h)^(1.25(1 − x)). */
export function relativeRecruits({ steepness, isRicker }: AnnualCycle, status: number): number {
  if (!(status > 0)) return 0;
  if (isRicker) return status * (5 * steepness) ** (1.25 * (1 - status));
  return status / (1 - ((5 * steepness - 1) / (4 * steepness)) * (1 - status));
}

/** Where fishing leaves a share φ of the unfished SSB per recruit: (4hφ − (1 − h)) / ((5h − 1)φ), or Ricker's. */
export function equilibriumRecruits({ steepness, isRicker }: AnnualCycle, share: number): number {
  if (isRicker) return Math.max(0, (1 + Math.log(share) / (1.25 * Math.log(5 * steepness))) / share) || 0;
  return Math.max(0, (4 * steepness * share - (1 - steepness)) / ((5 * steepness - 1) * share));
}
