// Where the fish are, as far as CPUE tells.
import type { HabitatAssumptions } from '../../observations/assumptions.js';
import type { BoxObservations, ByBox, ByYear } from '../../observations/observations.js';
import { dot, mean, shares, sum, sumOver } from '../../statistics/vectors.js';
import { smoothed } from './smoothing.js';

/** Rounds of alternating between the levels of years and of boxes. One is exact if every year has the same boxes. */
const LEVELLING_ROUNDS = 4;

/** What is taken as known about where fish are. */
export interface DensityOptions extends Pick<HabitatAssumptions, 'areasKm2' | 'neighbours' | 'meanWeightsTonnes'> {
  /** Absent where the data are to decide how much CPUE is smoothed. */
  readonly smoothingYears?: number;
  readonly unfishedDensity: number;
}

export interface Densities {
  /** Each box's share of the vulnerable biomass. */
  readonly biomass: ByYear<ByBox>;
  /** The squared CV of each box's density. Only estimated movement asks for it. */
  variances(): ByYear<ByBox>;
  /** The boxes that have no CPUE in any year. */
  readonly unfished: readonly number[];
  /** By year, what turns the overlap of biomass into that of numbers. */
  readonly inNumbers: ByYear;
}

type Cpue = Pick<BoxObservations, 'cpue' | 'catchTonnes' | 'catchNumbers' | 'effort'>;

/**
 * Biomass goes as area × CPUE (Agnew et al. 2006, equation 3). A box with no CPUE in a year borrows from its other years,
 * and a box with none in any year from its neighbours. Gives nothing if there is no CPUE at all.
 */
export function densitiesOf(boxes: Cpue, options: DensityOptions): Densities | undefined {
  const { cpue, catchTonnes, effort } = boxes;
  const { areasKm2, smoothingYears } = options;
  // A CPUE of 0 beside a catch is one rounded away: taken at its word, it would make the harvest rate infinite.
  // Effort that caught nothing is a true 0.
  const usable = cpue.map((byBox, year) =>
    byBox.map((value, box) => {
      if (catchTonnes[year][box] > 0) return value || NaN;
      return Number.isNaN(value) && Number(effort?.[year][box]) > 0 && sum(catchTonnes[year]) > 0 ? 0 : value;
    }),
  );
  if (!usable.some((byBox) => byBox.some((value) => value > 0))) return undefined;
  const relative = levelled(usable, areasKm2);
  const smooth = smoothingYears === undefined ? smoothed(relative) : undefined;
  const known =
    smooth?.values ??
    relative.map((byBox, year) => byBox.map((_, box) => meanNear(relative, year, box, smoothingYears ?? 0)));
  const biomass = known.map((byBox) =>
    shares(filledFromNeighbours(byBox, options).map((density, box) => density * areasKm2[box])),
  );
  return {
    biomass,
    inNumbers: numbersOverBiomass(boxes, options, biomass),
    variances() {
      const usual = areasKm2.map((_, box) => meanWithin(relative, 0, box, relative.length));
      const borrowed = borrowingVariance(usual, options);
      const { variances } = smooth ?? smoothed(relative);
      return variances.map((byBox) => byBox.map((value) => (Number.isNaN(value) ? borrowed : value)));
    },
    unfished: known[0].flatMap((value, box) => (Number.isNaN(value) ? [box] : [])),
  };
}

export function biomassShares(boxes: Cpue, options: DensityOptions): ByYear<ByBox> | undefined {
  return densitiesOf(boxes, options)?.biomass;
}

/**
 * By year, the fish in a tonne of the stock over those in a tonne of the catch. The overlap factor is that of biomass,
 * and this turns it into that of numbers where fish differ in size from box to box.
 */
function numbersOverBiomass(
  { catchTonnes, catchNumbers }: Cpue,
  options: DensityOptions,
  biomass: ByYear<ByBox>,
): ByYear {
  const seen = catchTonnes.map((byBox, year) =>
    byBox.map((tonnes, box) => {
      if (!catchNumbers) return 1 / (options.meanWeightsTonnes?.[box] ?? 1);
      return tonnes > 0 && catchNumbers[year][box] > 0 ? catchNumbers[year][box] / tonnes : NaN;
    }),
  );
  return seen.map((byBox, year) => {
    const known = byBox.map((_, box) => meanNear(seen, year, box, 0));
    const perTonne = filledFromNeighbours(known, { ...options, unfishedDensity: 1 });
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
function filledFromNeighbours(known: ByBox, { neighbours, unfishedDensity }: DensityOptions): ByBox {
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

/** The squared CV of a density taken from the neighbours, going by how well that would serve the boxes that have one. */
function borrowingVariance(known: ByBox, { neighbours }: DensityOptions): number {
  const pairs = known
    .map((own, box) => [
      own,
      mean(neighbours[box].map((other) => known[other]).filter((value) => !Number.isNaN(value))),
    ])
    .filter(([own, around]) => own + around >= 0);
  return sumOver(pairs, ([own, around]) => (own - around) ** 2) / sumOver(pairs, ([, around]) => around ** 2) || 0;
}
