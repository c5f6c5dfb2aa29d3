// The search for K. The likelihood jumps wherever a catch becomes too large to take, and has a minimum between jumps.
import { lastInside, minimumNear } from '../../statistics/line-search.js';
import { sum } from '../../statistics/vectors.js';
import { type Series, negativeLogLikelihood, profileRise } from './likelihood.js';
import type { ProductionModel, Trajectory } from './model.js';

/** The search runs from a stock this many times the total catch, down to one that yields only half of that catch. */
const LARGEST_STOCK = 1000;
const LEAST_SHARE_TAKEN = 0.5;
/**
 * Steps in ln K. What a catch leaves changes faster than K the less of it there is, so a step is a share of the least
 * that any year leaves of the unfished biomass. It is fixed once a catch is too large to take.
 */
const STEP = { share: 0.2, least: 0.002, whenShort: 0.01 };
/** A dip of the grid is searched closely unless its −ln L is this far above the lowest. */
const HOPELESS = 10;
const RELATIVE_TOLERANCE = 1e-7;

interface Candidate {
  readonly k: number;
  /** −ln L */
  readonly objective: number;
}

interface Profile {
  readonly best: Candidate;
  /** Every K tried, largest first. */
  readonly tried: readonly Candidate[];
  /** Those within `profileRise` of the least −ln L, with the edges of that set, which may be in several pieces. */
  readonly plausible: readonly Candidate[];
}

export function profileK(model: ProductionModel, catchTonnes: readonly number[], series: readonly Series[]): Profile {
  const objective = (k: number): number => negativeLogLikelihood(series, model.run(k, catchTonnes));
  const at = (k: number): Candidate => ({ k, objective: objective(k) });
  const grid = [...scan(model, catchTonnes)].map(({ k, trajectory }) => ({
    k,
    objective: negativeLogLikelihood(series, trajectory),
  }));

  const hopeless = Math.min(...grid.map((candidate) => candidate.objective)) + HOPELESS;
  const minima = grid.flatMap(({ k, objective: here }, index) => {
    const [above, below] = [grid[index - 1], grid[index + 1]];
    if (!above || !below || here > Math.min(hopeless, above.objective) || here >= below.objective) return [];
    return [at(minimumNear(objective, [below.k, k, above.k], RELATIVE_TOLERANCE * k))];
  });
  const searched = largestFirst([...grid, ...minima]);
  const best = searched.reduce((least, each) => (each.objective < least.objective ? each : least));

  const ceiling = best.objective + profileRise(series);
  const within = (candidate: Candidate): boolean => candidate.objective <= ceiling;
  const edges = searched.slice(1).flatMap((below, index) => {
    const above = searched[index];
    if (within(above) === within(below)) return [];
    const [inside, outside] = within(above) ? [above, below] : [below, above];
    return [at(lastInside((k) => ceiling - objective(k), inside.k, outside.k, RELATIVE_TOLERANCE * inside.k))];
  });
  const tried = largestFirst([...searched, ...edges]);
  return { best, tried, plausible: tried.filter(within) };
}

/**
 * The K at which every catch can be taken and the vulnerable biomass of a year, counted from 0, is `tonnes`. NaN where
 * there is none. Smaller stocks may also give that biomass, but only by yielding less than was caught.
 */
export function forceK(model: ProductionModel, catchTonnes: readonly number[], year: number, tonnes: number): number {
  const excess = (k: number): number => {
    const trajectory = model.run(k, catchTonnes);
    return leastLeft(trajectory, catchTonnes) >= 0 ? trajectory.vulnerableTonnes[year] - tonnes : -Infinity;
  };
  const largest = (LARGEST_STOCK * (sum(catchTonnes) + tonnes)) / model.vulnerablePerK;
  const k = lastInside(excess, largest, 0, 1e-14 * largest);
  return excess(k) < 1e-4 * tonnes ? k : NaN;
}

/** The least that any year's catch leaves, as a share of the unfished vulnerable biomass. Below 0 if it is short. */
export function leastLeft({ vulnerableTonnes }: Trajectory, catchTonnes: readonly number[]): number {
  return Math.min(...catchTonnes.map((tonnes, year) => vulnerableTonnes[year] - tonnes)) / vulnerableTonnes[0];
}

function* scan(
  model: ProductionModel,
  catchTonnes: readonly number[],
): Generator<{ k: number; trajectory: Trajectory }> {
  const totalCatch = sum(catchTonnes);
  let k = (LARGEST_STOCK * totalCatch) / model.vulnerablePerK;
  for (;;) {
    const trajectory = model.run(k, catchTonnes);
    if (!(sum(trajectory.takenTonnes) >= LEAST_SHARE_TAKEN * totalCatch)) return;
    yield { k, trajectory };
    const left = leastLeft(trajectory, catchTonnes);
    k *= Math.exp(-(left < 0 ? STEP.whenShort : Math.max(STEP.least, STEP.share * left)));
  }
}

function largestFirst(candidates: readonly Candidate[]): Candidate[] {
  return candidates.toSorted((left, right) => right.k - left.k);
}
