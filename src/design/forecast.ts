// The error that a programme is expected to give, without simulating it.
import { type Geography, type SpatialCorrection, correctionGeography } from '../estimate/overlap/options.js';
import { pooledRatesOf } from '../estimate/yearly-rates.js';
import { type Vector, sumOf } from '../inference/tape/vector.js';
import type { EstimatorChoice } from '../methods/choices.js';
import { type Plan, planOf } from '../simulate/plan.js';
import { tabulate } from '../statistics/vectors.js';
import { withRates } from '../tags/rates.js';
import { ClassesByBox } from './expected/classes-by-box.js';
import { expectedOverlap } from './expected/correction.js';
import { effortDraws, plannedEffort, shiftedEffort } from './expected/effort.js';
import {
  type Formula,
  type Response,
  chapmanMoments,
  petersenMoments,
  responseMoments,
  steadyChapmanMoments,
} from './expected/moments.js';
import { type ExpectedFishery, pooled, returnsOf } from './expected/returns.js';
import { type Effort, type Unit, expectedSeasons } from './expected/seasons.js';
import { tagChancesOf } from './expected/tag-chances.js';
import type { DesignProblem } from './problem.js';
import type { Programme, Research } from './programme.js';

/** Relative to the truth, over the years that count. */
interface Forecast {
  readonly bias: number;
  readonly cv: number;
  readonly rmse: number;
  /** Behind one estimate. */
  readonly recaptures: number;
}

/** The parts of a programme that a search varies, in place of its own. */
export interface Unknowns {
  readonly tags?: Vector;
  readonly research?: Vector;
}

type Errors = Readonly<Record<'mean' | 'variance' | 'meanSquare' | 'recaptures', Vector>>;

export function unitOf({ scored }: Pick<DesignProblem, 'scored'>): Unit {
  return scored[0].quantity === 'vulnerable_numbers' ? 'fish' : 'tonnes';
}

export class Forecaster {
  private readonly geography?: Geography;
  private readonly models: {
    plan: Plan;
    grid: ClassesByBox;
    fisheries: Map<Research | undefined, ExpectedFishery[]>;
  }[];

  /** A fitted model needs a `response`; Petersen and Chapman have formulae. */
  constructor(
    readonly problem: DesignProblem,
    private readonly response?: Response,
  ) {
    this.models = problem.cases.map(({ scenario }) => ({
      plan: planOf(scenario),
      grid: new ClassesByBox(scenario),
      fisheries: new Map(),
    }));
    const { estimator, context } = problem;
    this.geography = correctionGeography(estimator.options.spatial_correction as SpatialCorrection, context);
  }

  /** The indices of the cases that the design must suit. */
  get decisive(): number[] {
    return this.problem.optimise === 'worst_case' ? this.models.map((_, index) => index) : [0];
  }

  forecast(programme: Programme, caseIndex: number): Forecast {
    const errors = this.errors(programme, caseIndex);
    const [[mean], [variance], [meanSquare], [recaptures]] = [
      errors.mean,
      errors.variance,
      errors.meanSquare,
      errors.recaptures,
    ].map((value) => value.toArray());
    return { bias: mean - 1, cv: Math.sqrt(Math.max(0, variance)) / mean, rmse: Math.sqrt(meanSquare), recaptures };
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
    const fisheries = this.fisheries(caseIndex, programme.research, unknowns.research);
    const returnsIn = (fishery: ExpectedFishery, year: number): ReturnType<typeof returnsOf> =>
      returnsOf(fishery, programme, year - context.years[0], unitOf(this.problem), unknowns.tags);
    const later = context.years.filter((year) => year > programme.years[0]);
    const estimates = this.response
      ? [fisheries.map((fishery) => pooled(later.map((year) => returnsIn(fishery, year))))]
      : scored.map(({ year }) => fisheries.map((fishery) => returnsIn(fishery, year ?? NaN)));

    const each = estimates.map((draws) => {
      const moments = draws.map(formula);
      const mean = meanOf(moments.map((draw) => draw.mean));
      const variance = meanOf(moments.map((draw) => draw.variance.plus(draw.mean.minus(mean).squared())));
      return { mean, variance, meanSquare: mean.minus(1).squared().plus(variance) };
    });
    return {
      mean: meanOf(each.map(({ mean }) => mean)),
      variance: meanOf(each.map(({ variance }) => variance)),
      meanSquare: meanOf(each.map(({ meanSquare }) => meanSquare)),
      recaptures: meanOf(estimates.flat().map(({ recaptures }) => recaptures)),
    };
  }

  private formulaFor(caseIndex: number): Formula {
    if (this.response) return responseMoments(this.response);
    if (this.problem.estimator.method === 'petersen') return petersenMoments;
    return this.problem.cases[caseIndex].scenario.recapture === 'expected' ? steadyChapmanMoments : chapmanMoments;
  }

  /** Research hooks are placed for the effort as planned; all else allows for its random shifts. */
  private fisheries(caseIndex: number, research?: Research, researchByBox?: Vector): ExpectedFishery[] {
    const { plan, fisheries } = this.models[caseIndex];
    const { scenario } = plan;
    const planned = plannedEffort(scenario, research);
    if (researchByBox) return [this.fishery(caseIndex, plannedEffort(scenario, research, researchByBox), planned)];
    let known = fisheries.get(research);
    if (!known) {
      const efforts =
        effortDraws(scenario) > 0
          ? tabulate(effortDraws(scenario), (draw) => shiftedEffort(scenario, planned, draw))
          : [planned];
      fisheries.set(research, (known = efforts.map((effort) => this.fishery(caseIndex, effort))));
    }
    return known;
  }

  /** `typical` is needed where `effort` depends on parameters. */
  private fishery(caseIndex: number, effort: Effort, typical?: Effort): ExpectedFishery {
    const { plan, grid } = this.models[caseIndex];
    const { scenario } = plan;
    const { estimator, context } = this.problem;
    const seasons = expectedSeasons(plan, grid, effort);
    const typicalSeasons = typical ? expectedSeasons(plan, grid, typical) : seasons;
    const overlap =
      this.geography && expectedOverlap(scenario, this.geography, seasons, typicalSeasons, unitOf(this.problem));
    // A fitted model's own rates act through its response.
    const { min_years_at_liberty } = estimator.options;
    const options: EstimatorChoice['options'] = this.response ? { min_years_at_liberty } : estimator.options;
    const rates = withRates(context.assumptions.tags, options);
    const landings = typicalSeasons.map(({ landed }) => landed.map((tonnes) => tonnes.toArray()[0]));
    const yearly = pooledRatesOf(
      context,
      options,
    )({
      years: context.years,
      fisheries: scenario.fisheries.map(({ name }, index) => ({
        name,
        catchTonnes: landings.map((each) => each[index]),
      })),
    });
    const subtractsOwn = estimator.options.tags_available === 'after_recaptures';
    return {
      scenario,
      seasons,
      tagChances: tagChancesOf(scenario, grid, seasons, { rates, ...yearly, subtractsOwn, overlap }),
    };
  }
}

function meanOf(values: readonly Vector[]): Vector {
  return sumOf(values).over(values.length);
}
