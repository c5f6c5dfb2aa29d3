import {
  type Geography,
  type SpatialCorrection,
  correctionGeography,
  correctionOptions,
  estimatesMovement,
} from '../../estimate/overlap/options.js';
import { pooledRatesOf } from '../../estimate/yearly-rates.js';
import type { Vector } from '../../inference/tape/vector.js';
import type { EstimatorChoice } from '../../methods/choices.js';
import { contextOf } from '../../scenario/context.js';
import { isReported } from '../../scenario/fisheries.js';
import type { Scenario } from '../../scenario/scenario.js';
import { ageConditionsOf } from '../../simulate/conditions.js';
import { isRandom } from '../../simulate/fleet-noise.js';
import type { Noise } from '../../simulate/noise.js';
import { type Plan, planOf } from '../../simulate/plan.js';
import { philoxNoise } from '../../simulate/wasm/noise.js';
import { withRates } from '../../tags/rates.js';
import type { DesignProblem } from '../problem.js';
import type { Research } from '../programme.js';
import { ClassesByBox } from './classes-by-box.js';
import { expectedOverlap } from './correction.js';
import { effortOf, effortPlacing, recruitmentMatters, searchSeed } from './effort.js';
import type { ExpectedFishery } from './returns.js';
import { type Season, type Unit, expectedSeasons } from './seasons.js';
import { tagChancesOf } from './tag-chances.js';

/** The correction that one which estimates the movement would be, if it found the truth. */
export function withMovementKnown({ options }: EstimatorChoice): SpatialCorrection {
  const correction = correctionOptions(options.spatial_correction as SpatialCorrection);
  return correction && { ...correction, movement: 'assumed', distance_multiplier: 1 };
}

/** The courses that one case's fishery may take, each worked out once. */
export class CaseFisheries {
  readonly noiseOf: (draw: number) => Noise;
  private readonly plan: Plan;
  private readonly grid: ClassesByBox;
  private readonly geography?: Geography;
  private readonly asPlanned = new Map<Research | undefined, ExpectedFishery>();
  private readonly draws = new Map<Research | undefined, ExpectedFishery[]>();

  constructor(
    private readonly problem: DesignProblem,
    readonly scenario: Scenario,
    private readonly unit: Unit,
  ) {
    this.plan = planOf(scenario);
    this.grid = new ClassesByBox(scenario);
    this.noiseOf = philoxNoise(searchSeed(scenario));
    const { estimator, context } = problem;
    this.geography = estimatesMovement(estimator.options)
      ? correctionGeography(withMovementKnown(estimator), contextOf(scenario))
      : correctionGeography(estimator.options.spatial_correction as SpatialCorrection, context);
  }

  planned(research?: Research): ExpectedFishery {
    const fishery =
      this.asPlanned.get(research) ??
      this.fishery(expectedSeasons(this.plan, this.grid, effortOf(this.scenario, research)));
    this.asPlanned.set(research, fishery);
    return fishery;
  }

  /** With one draw of the effort, the catchability and the year classes, if they make a difference. */
  drawn(research: Research | undefined, draw: number): ExpectedFishery {
    const { scenario, plan, grid } = this;
    if (!scenario.fisheries.some(isRandom) && !recruitmentMatters(scenario)) return this.planned(research);
    const known = this.draws.get(research) ?? [];
    this.draws.set(research, known);
    if (!known[draw]) {
      const noise = this.noiseOf(draw);
      const strengths = plan.model === 'static' ? undefined : ageConditionsOf(plan.scenario)(noise).strengths;
      known[draw] = this.fishery(expectedSeasons(plan, grid, effortOf(scenario, research, noise), strengths));
    }
    return known[draw];
  }

  /** As planned, with `byBox` in place of the research's own shares. */
  placing(research: Research, byBox: Vector): ExpectedFishery {
    const seasons = expectedSeasons(this.plan, this.grid, effortPlacing(this.scenario, research, byBox));
    return this.fishery(seasons, this.planned(research).seasons);
  }

  /** Frees the draws, which take some megabytes each. */
  forget(): void {
    this.draws.clear();
  }

  /** `typical` are needed where `seasons` depend on parameters. */
  private fishery(seasons: readonly Season[], typical = seasons): ExpectedFishery {
    const { scenario, geography, grid, unit } = this;
    const { estimator, context } = this.problem;
    const overlap = geography && expectedOverlap(scenario, geography, seasons, typical, unit);
    // A fitted model's own rates act through its response.
    const { min_years_at_liberty } = estimator.options;
    const options: EstimatorChoice['options'] =
      estimator.method === 'integrated' ? { min_years_at_liberty } : estimator.options;
    const rates = withRates(context.assumptions.tags, options);
    const fisheries = scenario.fisheries.flatMap((fishery, index) =>
      isReported(fishery)
        ? [{ name: fishery.name, catchTonnes: typical.map(({ landed }) => landed[index].toArray()[0]) }]
        : [],
    );
    const yearly = pooledRatesOf(context, options)({ years: context.years, fisheries });
    const subtractsOwn = estimator.options.tags_available === 'after_recaptures';
    const tagChances = tagChancesOf(scenario, grid, seasons, { rates, ...yearly, subtractsOwn, overlap });
    return { scenario, seasons, tagChances };
  }
}
