import { shares } from '../statistics/vectors.js';
import type { Executor } from '../study/run/executor.js';
import type { Forecaster } from './forecast.js';
import { type Programme, type SpreadName, costPerYear, usualSpread } from './programme.js';
import type { Outcome, Simulated } from './results.js';
import { type Outline, bestSpread, tagCapsOf } from './search.js';
import { jobFor, simulate } from './simulation.js';

const NOT_SIMULATED: Simulated = {
  n: 0,
  n_failed: 0,
  rel_bias: NaN,
  rel_bias_mcse: NaN,
  cv: NaN,
  cv_mcse: NaN,
  rel_rmse: NaN,
  rel_rmse_mcse: NaN,
};

/** A programme in one case, and what is expected of it. */
export interface Trial {
  readonly programme: Programme;
  readonly caseIndex: number;
  readonly outcome: Outcome;
}

/** What every question needs: programmes of a given size, their forecasts, and simulations to confirm them. */
export class Trials {
  private readonly programmes = new Map<string, Programme>();
  private readonly simulated = new Map<string, Simulated>();

  constructor(
    readonly forecaster: Forecaster,
    private readonly executor: Executor,
  ) {}

  /** The usual spreads have no research effort. */
  programme(spread: SpreadName, { tagsPerYear, years, research }: Outline): Programme {
    if (spread !== 'best') return { tagsPerYear, years, spread: usualSpread(this.forecaster.problem, spread, years) };
    const key = JSON.stringify([tagsPerYear, years, research?.share]);
    const programme = this.programmes.get(key) ?? bestSpread(this.forecaster, { tagsPerYear, years, research });
    this.programmes.set(key, programme);
    return programme;
  }

  /** In the decisive case where `measure` is largest. */
  atWorst(spread: SpreadName, outline: Outline, measure: 'cv' | 'rmse'): Trial {
    const programme = this.programme(spread, outline);
    const { decisive } = this.forecaster;
    return this.inCase(
      spread,
      programme,
      decisive.length > 1 ? this.forecaster.worst(programme, measure).caseIndex : 0,
    );
  }

  inCase(spread: SpreadName, programme: Programme, caseIndex: number): Trial {
    const { problem } = this.forecaster;
    const { bias, cv, rmse, recaptures } = this.forecaster.forecast(programme, caseIndex);
    const outcome: Outcome = {
      spread,
      case: problem.cases[caseIndex].name,
      tags_per_year: programme.tagsPerYear,
      first_tagging_year: programme.years[0],
      research_share: programme.research?.share ?? 0,
      cost_per_year: costPerYear(problem, programme),
      within_caps: this.isWithinCaps(programme),
      expected_recaptures: recaptures,
      predicted_bias: bias,
      predicted_cv: cv,
      predicted_rmse: rmse,
      ...NOT_SIMULATED,
    };
    return { programme, caseIndex, outcome };
  }

  async confirmed({ programme, caseIndex, outcome }: Trial): Promise<Outcome> {
    const { problem } = this.forecaster;
    const { scenario } = problem.cases[caseIndex];
    const key = JSON.stringify([programme, caseIndex]);
    const simulated =
      this.simulated.get(key) ??
      (await simulate(problem, this.executor, jobFor(problem, scenario, programme), scenario.replicates));
    this.simulated.set(key, simulated);
    return { ...outcome, ...simulated };
  }

  private isWithinCaps({ tagsPerYear, spread, research }: Programme): boolean {
    const { catchShares } = this.forecaster.problem.fleet;
    const byBox =
      spread.catchWeight > 0 ? shares(catchShares.map((share, box) => share * spread.open[box])) : spread.fixedShares;
    return tagCapsOf(this.forecaster, research).every((cap, box) => byBox[box] * tagsPerYear < cap + 0.5);
  }
}
