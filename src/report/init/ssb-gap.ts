// How far a scenario made from a fit is from that fit.
import type { ModelResults } from '../../assess/analyse.js';
import type { Problem } from '../../input/errors.js';
import type { Files } from '../../input/files.js';
import { loadScenario } from '../../scenario/load.js';
import { planOf } from '../../simulate/plan.js';
import { simulatorOf } from '../../simulate/simulator.js';
import { wasm } from '../../simulate/wasm/backend.js';
import { sum } from '../../statistics/vectors.js';
import { loadStudy } from '../../study/set-up/load.js';

export interface SsbGap {
  /** For each of the fit's years: the scenario's SSB over the fit's, less 1. */
  readonly gaps: readonly { readonly year: number; readonly gap: number }[];
  /** The catch that the scenario's stock cannot yield. */
  readonly shortfallTonnes: number;
  readonly warnings: readonly Problem[];
}

/** Loads the scenario as `bench` will, and simulates one replicate. Its year classes are given, so one is enough. */
export async function ssbGap(files: Files, path: string, { derived }: ModelResults): Promise<SsbGap> {
  const { warnings } = await loadStudy(files, path);
  const { scenario } = await loadScenario(files, path);
  const { truth } = simulatorOf(planOf(scenario), wasm)(0);
  const ssb = [truth.quantities.ssb ?? []].flat();
  const gaps = derived
    .filter(({ quantity }) => quantity === 'ssb')
    .map(({ year, estimate }) => ({ year: Number(year), gap: ssb[Number(year) - scenario.years[0]] / estimate - 1 }));
  return { gaps, shortfallTonnes: sum(truth.shortfallTonnes ?? []), warnings };
}

export function ssbGapText({ gaps, shortfallTonnes }: SsbGap): string {
  const worst = gaps.reduce((most, each) => (Math.abs(each.gap) > Math.abs(most.gap) ? each : most));
  const inYear = ({ year, gap }: (typeof gaps)[number]): string =>
    `${gap < 0 ? '-' : '+'}${Math.abs(100 * gap).toFixed(1)}% in ${year}`;
  const shortfall =
    shortfallTonnes >= 0.5 ? ` Its stock cannot yield ${Math.round(shortfallTonnes)} t of the catch.` : '';
  return `The operating model's SSB differs from the fit's by at most ${inYear(worst)}, and by ${inYear(gaps[gaps.length - 1])}.${shortfall}`;
}
