// Where tags and research hooks should go.
import { TapeTooLargeError } from '../inference/tape/machine.js';
import { Tape } from '../inference/tape/tape.js';
import { type Vector, concat, constant, data, parameters } from '../inference/tape/vector.js';
import { InputError } from '../input/errors.js';
import type { ByBox } from '../observations/observations.js';
import { shares, sum, zeros } from '../statistics/vectors.js';
import type { Forecaster, Unknowns } from './forecast.js';
import { type Programme, type Research, spreadByWeights } from './programme.js';
import { tightest } from './room.js';
import { type Simplex, minimiseShares, projected } from './simplex.js';

/**
 * Many spreads are all but equally good, and those far from the fish fare worst when anything changes. So ln MSE is
 * charged this much × ln Σ x²/p, for shares x of the tags and p of the stock. The RMSE rises by at most half of that.
 */
const TIE_BREAK = 0.01;
/** An error of a hundredth of a percent counts as none. */
const NEGLIGIBLE_MSE = 1e-8;
const SLIVER = 1e-3;
/** The worst case is approached through ever sharper soft maxima of ln MSE. */
const SHARPNESSES = [4, 32, 512];
/** A step for the research hooks replays the whole stock, and one for the tags alone only sums over boxes. */
const MOST_STEPS = { tags: 400, staticResearch: 400, ageResearch: 40, refining: 15 };

/** A programme, all but its spread. */
export type Outline = Omit<Programme, 'spread'>;

/** The spread with the least RMSE. `room` must be enough for the tags. */
export function bestSpread(
  forecaster: Forecaster,
  { tagsPerYear, years, research, caps }: Outline,
  room = forecaster.room(research).byBox,
): Programme {
  const simplex = tagSimplex(forecaster, tagsPerYear, room);
  const byBox = parameters(room.length);
  const programme = { tagsPerYear, years, research, caps, spread: spreadByWeights(simplex.scales) };
  const starts = [simplex.scales, forecaster.problem.fleet.catchShares];
  const objective = objectiveOf(forecaster, programme, byBox, { tags: { byBox, room } }, byBox);
  return { ...programme, spread: spreadByWeights(search(objective, [simplex], starts, MOST_STEPS.tags)) };
}

/** Where a share of the hooks should go, searched for together with the tags. `similar` has another share's answer. */
export function bestResearch(
  forecaster: Forecaster,
  share: number,
  { tagsPerYear, years, caps }: Outline,
  similar?: Programme,
): Research {
  const { cases, fleet, tagLimits, hookLimits, researchYears } = forecaster.problem;
  const { boxes, population } = cases[0].scenario;
  const ofResearch = (hooks: ByBox): ByBox => hooks.map((each) => Math.min(1, each / (share * fleet.thousandHooks)));
  const scales = shares(boxes.map(({ areaKm2 }) => areaKm2));
  const hookSimplex = { lower: ofResearch(hookLimits.lower), upper: ofResearch(hookLimits.upper), scales };
  const ofTags = tagSimplex(forecaster, tagsPerYear, tightest(tagLimits.withResearch));
  // Every open box keeps a sliver, to take the tags that others turn away. Else the search could shed tags unseen.
  const simplex = { ...ofTags, lower: ofTags.upper.map((most, box) => Math.min(most, SLIVER * ofTags.scales[box])) };
  const research = { share, years: researchYears, byBox: projected(scales, hookSimplex) };
  const programme = { tagsPerYear, years, research, caps, spread: spreadByWeights(simplex.scales) };

  const both = parameters(2 * boxes.length);
  const [tags, hooks] = both.blocks(boxes.length);
  const starts = [
    [...simplex.scales, ...scales],
    [...fleet.catchShares, ...fleet.catchShares],
  ];
  const warm = similar?.research && [...similar.spread.fixedShares, ...similar.research.byBox];
  const [tried, steps] =
    population.model === 'static'
      ? [starts, MOST_STEPS.staticResearch]
      : [[warm ?? starts[0]], warm ? MOST_STEPS.refining : MOST_STEPS.ageResearch];
  const objective = objectiveOf(forecaster, programme, both, { tags: { byBox: tags }, research: hooks }, tags);
  const found = search(objective, [simplex, hookSimplex], tried, steps);
  return { ...research, byBox: found.slice(boxes.length) };
}

/** Rounded by largest remainders, which keeps the total and any whole caps. */
export function wholeTags({ tagsPerYear, spread }: Programme): number[] {
  const due = spread.fixedShares.map((share) => share * tagsPerYear);
  const tags = due.map(Math.floor);
  const byRemainder = due.map((_, box) => box).sort((a, b) => due[b] - tags[b] - (due[a] - tags[a]));
  for (const box of byRemainder.slice(0, tagsPerYear - sum(tags))) tags[box]++;
  return tags;
}

function stockScales({ problem }: Forecaster): ByBox {
  return problem.fleet.stockShares.map((share) => Math.max(share, 1e-9));
}

function tagSimplex(forecaster: Forecaster, tagsPerYear: number, caps: ByBox): Simplex {
  return {
    lower: zeros(caps.length),
    upper: caps.map((cap) => Math.min(1, cap / tagsPerYear)),
    scales: stockScales(forecaster),
  };
}

/** What a search minimises. Each step gives the tape with a sharper maximum over the cases. */
interface Objective {
  sharpening(): Iterable<Tape>;
  sharpest(): Tape;
}

/** `unknowns`, and each box's share of the tags, must follow from `point`. */
export function objectiveOf(
  forecaster: Forecaster,
  programme: Programme,
  point: Vector,
  unknowns: Unknowns,
  tagShares: Vector,
): Objective {
  const logErrors = concat(
    forecaster.decisive.map((index) =>
      forecaster.errors(programme, index, unknowns).meanSquare.plus(NEGLIGIBLE_MSE).log(),
    ),
  );
  const unevenness = tagShares
    .squared()
    .over(constant(stockScales(forecaster)))
    .sum()
    .log();
  const [sharpness, worst] = [data(1), logErrors.largest()];
  const softMaximum = logErrors.minus(worst).times(sharpness).exp().sum().log().over(sharpness).plus(worst);
  const tape = tapeOf(point, softMaximum.plus(unevenness.times(TIE_BREAK)));
  const sharpnesses = logErrors.length === 1 ? [1] : SHARPNESSES;
  const withSharpness = (value: number): Tape => {
    tape.set(sharpness, [value]);
    return tape;
  };
  return {
    *sharpening() {
      for (const each of sharpnesses) yield withSharpness(each);
    },
    sharpest: () => withSharpness(Math.max(...sharpnesses)),
  };
}

function search(
  objective: Objective,
  simplices: readonly Simplex[],
  starts: readonly (readonly number[])[],
  mostSteps: number,
): number[] {
  const fromStart = (start: readonly number[]): { point: number[]; value: number } => {
    let found = { point: [...start], value: Infinity };
    for (const tape of objective.sharpening()) found = minimiseShares(tape, simplices, found.point, mostSteps);
    return found;
  };
  return starts.map(fromStart).reduce((best, each) => (each.value < best.value ? each : best)).point;
}

function tapeOf(point: Vector, objective: Vector): Tape {
  try {
    return new Tape(point, objective);
  } catch (error) {
    if (!(error instanceof TapeTooLargeError)) throw error;
    const remedy = 'Score fewer years, list fewer cases, or do without research_share';
    throw new InputError({ message: 'the search would need more than its limit of 1 GB', remedy });
  }
}
