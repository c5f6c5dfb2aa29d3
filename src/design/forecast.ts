// The error that a programme is expected to give, without simulating it.
import { type Vector, concat, constant, sumOf } from '../inference/tape/vector.js';
import { yearsIn } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import type { ByBox } from '../observations/observations.js';
import { tabulate, variance } from '../statistics/vectors.js';
import { CaseFisheries } from './expected/case-fisheries.js';
import { forecastDraws, searchDraws } from './expected/effort.js';
import {
  type Formula,
  type MovementError,
  type Response,
  type Returns,
  chapmanMoments,
  petersenMoments,
  responseMoments,
  steadyChapmanMoments,
  withMisreporting,
  withMovementError,
} from './expected/moments.js';
import { type Releases, type UnknownSpread, releasesOf, unknownReleasesOf } from './expected/releases.js';
import { type ExpectedFishery, pooled, returnsOf } from './expected/returns.js';
import type { Unit } from './expected/seasons.js';
import { type UsualYear, usualYears, within } from './fleet.js';
import type { DesignProblem } from './problem.js';
import { type Programme, type Research, outlineOf, scenarioWith, spreadByWeights } from './programme.js';
import { type Room, roomOf } from './room.js';

/** Relative to the truth, over the years that count. */
export interface Forecast {
  readonly bias: number;
  readonly cv: number;
  readonly rmse: number;
  /** The Monte Carlo error of `rmse`, where it is a mean over draws of the fleet's noise; otherwise 0. */
  readonly rmseMcse: number;
  /** Behind one estimate. */
  readonly recaptures: number;
}

/** The parts of a programme that a search varies, in place of its own. */
export interface Unknowns {
  readonly tags?: UnknownSpread;
  readonly research?: Vector;
}

/** What a pilot simulation has measured of an estimator whose error has no formula. */
export interface Calibration {
  readonly response?: Response;
  readonly movementError?: MovementError;
}

interface Errors extends Readonly<Record<'mean' | 'variance' | 'meanSquare' | 'recaptures', Vector>> {
  readonly meanSquareByDraw: () => Vector[];
}

/** How often a search passes on the tags that full boxes turn away: in one fishery, or in each of many draws. */
const SEARCH_ROUNDS = { planned: 3, drawn: 1 };

export function unitOf({ scored }: Pick<DesignProblem, 'scored'>): Unit {
  return scored[0].quantity === 'vulnerable_numbers' ? 'fish' : 'tonnes';
}

export class Forecaster {
  private readonly fisheries: CaseFisheries[];
  private readonly rooms = new Map<Research | undefined, Room>();

  /** A fitted model needs a `response`; Petersen and Chapman have formulae. */
  constructor(
    readonly problem: DesignProblem,
    private readonly calibration: Calibration = {},
  ) {
    this.fisheries = problem.cases.map(({ scenario }) => new CaseFisheries(problem, scenario, unitOf(problem)));
  }

  /** The indices of the cases that the design must suit. */
  get decisive(): number[] {
    return this.problem.optimise === 'worst_case' ? this.fisheries.map((_, index) => index) : [0];
  }

  /** The years of tagging in the scenario as given, with this research. */
  taggingYears(research?: Research): UsualYear[] {
    const { scenario, seasons } = this.fisheries[0].planned(research);
    const outline = outlineOf(this.problem);
    const spread = spreadByWeights(scenario.boxes.map(() => 1));
    return within(usualYears(scenarioWith(scenario, { ...outline, spread, research }), seasons), outline.years);
  }

  room(research?: Research): Room {
    const { tagLimits, caps } = this.problem;
    const room =
      this.rooms.get(research) ??
      roomOf(research ? tagLimits.withResearch : tagLimits.without, caps, this.taggingYears(research));
    this.rooms.set(research, room);
    return room;
  }

  /** Each box's tags in an average year of tagging, with the fishing as planned. */
  meanReleases(programme: Programme, caseIndex: number): ByBox {
    const { scenario, seasons } = this.fisheries[caseIndex].planned(programme.research);
    const releases = releasesOf(scenario, seasons, programme);
    return meanOf(yearsIn(programme.years).map((year) => releases(year - scenario.years[0]))).toArray();
  }

  forecast(programme: Programme, caseIndex: number): Forecast {
    const errors = this.errors(programme, caseIndex);
    const [mean, spread, meanSquare, recaptures] = concat([
      errors.mean,
      errors.variance,
      errors.meanSquare,
      errors.recaptures,
    ]).toArray();
    const [rmse, byDraw] = [Math.sqrt(meanSquare), concat(errors.meanSquareByDraw()).toArray()];
    const rmseMcse = byDraw.length > 1 ? Math.sqrt(variance(byDraw) / byDraw.length) / (2 * rmse) : 0;
    return { bias: mean - 1, cv: Math.sqrt(Math.max(0, spread)) / mean, rmse, rmseMcse, recaptures };
  }

  /** The decisive case in which `measure` is largest. */
  worst(programme: Programme, measure: 'cv' | 'rmse'): Forecast & { readonly caseIndex: number } {
    return this.decisive
      .map((caseIndex) => ({ ...this.forecast(programme, caseIndex), caseIndex }))
      .reduce((worst, each) => (each[measure] > worst[measure] ? each : worst));
  }

  errors(programme: Programme, caseIndex: number, unknowns: Unknowns = {}): Errors {
    const { scored, context } = this.problem;
    const formula = this.formulaFor(caseIndex);
    const draws = this.draws(programme, caseIndex, unknowns);
    const returnsIn = ({ fishery, releases }: Draw, year: number): Returns =>
      returnsOf(fishery, programme.years, releases, year - context.years[0], unitOf(this.problem));
    const later = context.years.filter((year) => year > programme.years[0]);
    const estimates = this.calibration.response
      ? [draws.map((draw) => pooled(later.map((year) => returnsIn(draw, year))))]
      : scored.map(({ year }) => draws.map((draw) => returnsIn(draw, year ?? NaN)));

    const moments = estimates.map((byDraw) => byDraw.map(formula));
    const each = moments.map((byDraw) => {
      const mean = meanOf(byDraw.map((draw) => draw.mean));
      const variance = meanOf(byDraw.map((draw) => draw.variance.plus(draw.mean.minus(mean).squared())));
      return { mean, variance, meanSquare: mean.minus(1).squared().plus(variance) };
    });
    return {
      mean: meanOf(each.map(({ mean }) => mean)),
      variance: meanOf(each.map(({ variance }) => variance)),
      meanSquare: meanOf(each.map(({ meanSquare }) => meanSquare)),
      recaptures: meanOf(estimates.flat().map(({ recaptures }) => recaptures)),
      meanSquareByDraw: () =>
        draws.map((_, at) =>
          meanOf(moments.map((byDraw) => byDraw[at].mean.minus(1).squared().plus(byDraw[at].variance))),
        ),
    };
  }

  private formulaFor(caseIndex: number): Formula {
    const { response, movementError } = this.calibration;
    if (response) return responseMoments(response);
    const isSteady = this.problem.cases[caseIndex].scenario.recapture === 'expected';
    const chapman = isSteady ? steadyChapmanMoments : chapmanMoments;
    const formula = this.problem.estimator.method === 'petersen' ? petersenMoments : chapman;
    return withMisreporting(movementError ? withMovementError(formula, movementError) : formula);
  }

  /** Research hooks are placed for the fishing as planned; all else allows for its noise. */
  private draws(programme: Programme, caseIndex: number, { tags, research: hooks }: Unknowns): Draw[] {
    const fisheries = this.fisheries[caseIndex];
    const { scenario } = fisheries;
    const { research, tagsPerYear, spread } = programme;
    if (!this.decisive.includes(caseIndex)) {
      for (const [index, other] of this.fisheries.entries()) if (index > 0 && other !== fisheries) other.forget();
    }
    const count = searchDraws(scenario);
    if (tags || hooks) {
      const unknown = tags ?? { byBox: constant(spread.fixedShares) };
      const isDrawn = !hooks && count > 0;
      const courses = isDrawn
        ? tabulate(count, (draw) => fisheries.drawn(research, draw))
        : [research && hooks ? fisheries.placing(research, hooks) : fisheries.planned(research)];
      const rounds = isDrawn ? SEARCH_ROUNDS.drawn : SEARCH_ROUNDS.planned;
      return courses.map((fishery) => ({
        fishery,
        releases: unknownReleasesOf(scenario, fishery.seasons, programme, unknown, rounds),
      }));
    }
    return tabulate(forecastDraws(scenario) || 1, (draw) => {
      const fishery = fisheries.drawn(research, count + draw);
      // Clumps are nothing beside more tags than could be simulated.
      const noise = tagsPerYear <= LIMITS.tags ? fisheries.noiseOf(count + draw) : undefined;
      return { fishery, releases: releasesOf(scenario, fishery.seasons, programme, noise) };
    });
  }
}

/** One course of the fishery, and the tags released in it. */
interface Draw {
  readonly fishery: ExpectedFishery;
  readonly releases: Releases;
}

function meanOf(values: readonly Vector[]): Vector {
  return sumOf(values).over(values.length);
}
