import { sum } from '../statistics/vectors.js';
import type { Executor } from '../study/run/executor.js';
import type { Forecaster } from './forecast.js';
import { type Programme, type SpreadName, costPerYear, spreadByWeights, usualSpread } from './programme.js';
import type { Outcome, Simulated } from './results.js';
import { tightest } from './room.js';
import { type Outline, bestSpread, wholeTags } from './search.js';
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
  /** The error that counts: the target's, or else the RMSE. */
  readonly measure: 'cv' | 'rmse';
  private readonly programmes = new Map<string, Programme>();
  private readonly tried = new Map<string, Trial>();
  private readonly simulated = new Map<string, Simulated>();

  constructor(
    readonly forecaster: Forecaster,
    private readonly executor: Executor,
  ) {
    this.measure = forecaster.problem.target?.measure ?? 'rmse';
  }

  /** The best spread is in whole tags. The usual spreads have the same caps, and no research effort. */
  programme(spread: SpreadName, outline: Outline): Programme {
    const { tagsPerYear, years, caps } = outline;
    if (spread !== 'best')
      return { tagsPerYear, years, caps, spread: usualSpread(this.forecaster.problem, spread, years) };
    let programme = this.programmes.get(keyOf(outline));
    if (!programme) {
      const found = bestSpread(this.forecaster, outline);
      this.programmes.set(keyOf(outline), (programme = { ...found, spread: spreadByWeights(wholeTags(found)) }));
    }
    return programme;
  }

  /** In the decisive case where the error is largest. */
  atWorst(spread: SpreadName, outline: Outline): Trial {
    const key = spread + keyOf(outline);
    let trial = this.tried.get(key);
    if (!trial) {
      const programme = this.programme(spread, outline);
      const worst = this.forecaster.worst(programme, this.measure);
      this.tried.set(key, (trial = this.inCase(spread, programme, worst.caseIndex, worst)));
    }
    return trial;
  }

  errorOf({ outcome }: Trial): number {
    return outcome[`predicted_${this.measure}`];
  }

  meets(trial: Trial): boolean {
    return this.errorOf(trial) <= (this.forecaster.problem.target?.value ?? -Infinity);
  }

  /** The one with the least error. */
  nearest(tried: readonly Trial[]): Trial {
    return tried.reduce((best, trial) => (this.errorOf(trial) < this.errorOf(best) ? trial : best));
  }

  inCase(
    spread: Outcome['spread'],
    programme: Programme,
    caseIndex: number,
    { bias, cv, rmse, rmseMcse, recaptures } = this.forecaster.forecast(programme, caseIndex),
  ): Trial {
    const { problem } = this.forecaster;
    const released = this.forecaster.meanReleases(programme, caseIndex);
    // Which boxes are fished depends on the case and the research, and the releases already follow that.
    const limits = tightest(problem.tagLimits.without.filter(({ name }) => name !== 'only_where_fished'));
    const outcome: Outcome = {
      spread,
      case: problem.cases[caseIndex].name,
      tags_per_year: programme.tagsPerYear,
      first_tagging_year: programme.years[0],
      research_share: programme.research?.share ?? 0,
      cost_per_year: costPerYear(problem, programme),
      within_caps: released.every((tags, box) => tags < limits[box] + 0.5),
      expected_recaptures: recaptures,
      predicted_bias: bias,
      predicted_cv: cv,
      predicted_rmse: rmse,
      ...NOT_SIMULATED,
      predicted_rmse_mcse: rmseMcse,
      tags_released: sum(released),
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
}

function keyOf({ tagsPerYear, years, research }: Outline): string {
  return JSON.stringify([tagsPerYear, years, research?.share]);
}
