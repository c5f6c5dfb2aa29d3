// Where the fish are, as far as CPUE tells.
import type { BoxObservations, ByBox, ByYear, Observations } from '../../observations/observations.js';
import { dot, mean, shares } from '../../statistics/vectors.js';
import type { Geography } from './options.js';

/** Rounds of alternating between the levels of years and of boxes. One is exact if every year has the same boxes. */
const LEVELLING_ROUNDS = 4;

/**
 * Each box's share of the vulnerable biomass by year: area × CPUE, over the total (Agnew et al. 2006, equation 3).
 * A box with no CPUE in a year borrows from the nearest years that have one, and a box with none in any year from its
 * neighbours. Gives nothing if there is no CPUE at all.
 */
export function biomassShares(
  { cpue, catchTonnes }: Pick<BoxObservations, 'cpue' | 'catchTonnes'>,
  geography: Geography,
): ByYear<ByBox> | undefined {
  const { areasKm2, smoothingYears } = geography;
  // A CPUE of 0 beside a catch is one rounded away: taken at its word, it would make the harvest rate infinite.
  const usable = cpue.map((byBox, year) =>
    byBox.map((value, box) => (value === 0 && catchTonnes[year][box] > 0 ? NaN : value)),
  );
  if (!usable.some((byBox) => byBox.some((value) => value > 0))) return undefined;
  const relative = levelled(usable, areasKm2);
  return relative.map((byBox, year) => {
    const known = byBox.map((_, box) => meanNear(relative, year, box, smoothingYears));
    return shares(filledFromNeighbours(known, geography).map((density, box) => density * areasKm2[box]));
  });
}

/**
 * By year, the fish in a tonne of the stock over those in a tonne of the catch. The overlap factor is that of biomass,
 * and this turns it into that of numbers where fish differ in size from box to box.
 */
export function numbersOverBiomass(
  { boxes }: Observations,
  geography: Geography,
  biomass: ByYear<ByBox>,
): ByYear | undefined {
  if (!boxes) return undefined;
  const { catchTonnes, catchNumbers } = boxes;
  const seen = catchTonnes.map((byBox, year) =>
    byBox.map((tonnes, box) => {
      if (!catchNumbers) return 1 / (geography.meanWeightsTonnes?.[box] ?? 1);
      return tonnes > 0 && catchNumbers[year][box] > 0 ? catchNumbers[year][box] / tonnes : NaN;
    }),
  );
  return seen.map((byBox, year) => {
    const known = byBox.map((_, box) => meanNear(seen, year, box, 0));
    const perTonne = filledFromNeighbours(known, { ...geography, unfishedDensity: 1 });
    return dot(biomass[year], perTonne) / dot(shares(catchTonnes[year]), perTonne) || 1;
  });
}

/** CPUE over its year's level, where CPUE ≈ year's level × box's level, so that the stock's trend is taken out. */
function levelled(cpue: ByYear<ByBox>, areasKm2: ByBox): ByYear<ByBox> {
  let relative = cpue;
  for (let round = 0; round < LEVELLING_ROUNDS; round++) {
    const latest = relative;
    const boxLevels = areasKm2.map((_, box) => meanWithin(latest, 0, box, latest.length));
    relative = cpue.map((byBox) => {
      let [seen, usual] = [0, 0];
      for (let box = 0; box < byBox.length; box++) {
        if (Number.isNaN(byBox[box])) continue;
        seen += areasKm2[box] * byBox[box];
        usual += areasKm2[box] * boxLevels[box];
      }
      return byBox.map((value) => value * (usual / seen));
    });
  }
  return relative;
}

/** A box's mean over the years within `reach`, which grows until it holds one. NaN if the box has none. */
function meanNear(values: ByYear<ByBox>, year: number, box: number, reach: number): number {
  let found = meanWithin(values, year, box, reach);
  while (Number.isNaN(found) && reach < values.length) found = meanWithin(values, year, box, ++reach);
  return found;
}

function meanWithin(values: ByYear<ByBox>, year: number, box: number, reach: number): number {
  let [total, count] = [0, 0];
  for (let other = Math.max(0, year - reach); other <= year + reach && other < values.length; other++) {
    if (Number.isNaN(values[other][box])) continue;
    total += values[other][box];
    count++;
  }
  return total / count;
}

/** Gaps fill from their edges inward, each box with the mean of its neighbours that have a value. */
function filledFromNeighbours(known: ByBox, { neighbours, unfishedDensity }: Geography): ByBox {
  let filled = known;
  for (let gaps = Infinity; filled.some(Number.isNaN) && filled.filter(Number.isNaN).length < gaps;) {
    gaps = filled.filter(Number.isNaN).length;
    const before = filled;
    const around = (box: number): number[] =>
      neighbours[box].map((other) => before[other]).filter((value) => !Number.isNaN(value));
    filled = before.map((value, box) => (Number.isNaN(value) ? mean(around(box)) : value));
  }
  // A box with no way to any that has a value takes the mean of all.
  const usual = mean(known.filter((value) => !Number.isNaN(value)));
  return filled.map((value, box) =>
    Number.isNaN(known[box]) ? (Number.isNaN(value) ? usual : value) * unfishedDensity : value,
  );
}
