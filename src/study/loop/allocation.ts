// How a limit becomes each fishery's catch.
import type { AgeScenario, Fishery } from '../../scenario/scenario.js';
import { dot, sum } from '../../statistics/vectors.js';

/**
 * A limit bounds the catch that is reported, so any that is not comes on top. Fisheries share it as they shared the
 * reported catch: by the plan where that gives a catch, and else by what each took in the last year that was fished.
 * `taken` is that, by fishery. One that reports nothing goes on as planned. Closures that lose effort lose its catch.
 */
export function catchesUnder(
  limit: number,
  { fisheries }: AgeScenario,
  year: number,
  taken: readonly number[],
): (number | undefined)[] {
  const usual = fisheries.map(({ given, catchTonnes, effort }, index) =>
    sum((given?.amounts ?? effort)[year]) > 0 ? ((given?.catchTonnes ?? catchTonnes)?.[year] ?? taken[index]) : 0,
  );
  const reporting = reportingIn(fisheries, year);
  const scale = limit / dot(usual, reporting);
  return fisheries.map((fishery, index) => {
    if (reporting[index] === 0) return undefined;
    const sought = fisheries.length === 1 ? limit / reporting[index] : usual[index] && usual[index] * scale;
    return sought * keptIn(fishery, year);
  });
}

/** Each fishery's reported catch over its real one, on average. */
export function reportingIn(fisheries: readonly Fishery[], year: number): number[] {
  return fisheries.map(({ reportedShare, misreporting }) => reportedShare[year] * misreporting.mean[year]);
}

function keptIn({ given, catchByBox, effort }: Fishery, year: number): number {
  const [left, planned] = [sum((catchByBox ?? effort)[year]), given ? sum(given.amounts[year]) : 0];
  // Effort that closures only move comes to the same total, but for rounding.
  return left < planned * (1 - 1e-9) ? left / planned : 1;
}
