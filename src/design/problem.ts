import type { Target } from '../estimate/estimator.js';
import type { YearRange } from '../input/fields.js';
import type { EstimatorChoice } from '../methods/choices.js';
import type { Context } from '../observations/assumptions.js';
import type { ByBox } from '../observations/observations.js';
import type { ReleaseCaps } from '../scenario/release-caps.js';
import type { AssessedScenario } from '../study/set-up/scenario.js';
import type { Constraint } from './room.js';
import type { DesignFile } from './schema.js';

/** One way that the fishery may be. */
export interface Case {
  readonly name: string;
  readonly scenario: AssessedScenario;
}

/** The least and the most that each box may have. */
interface BoxLimits {
  readonly lower: ByBox;
  readonly upper: ByBox;
}

/** The scenario's fishery on average, with no research. */
export interface Fleet {
  /** Each box's share of the stock, in the unit of the quantity estimated. */
  readonly stockShares: ByBox;
  readonly catchShares: ByBox;
  /** Reported, in a year of tagging. */
  readonly catchTonnes: number;
  /** The first fishery's, in a year of research. */
  readonly thousandHooks: number;
}

/** A design file with its scenario read and everything checked. */
export interface DesignProblem {
  readonly name: string;
  /** The first is the scenario as given. */
  readonly cases: readonly Case[];
  readonly optimise: DesignFile['optimise'];
  readonly estimator: EstimatorChoice;
  /** What the estimator assumes in every case: the scenario as given. */
  readonly context: Context;
  /** The estimates whose error counts. */
  readonly scored: readonly Target[];
  readonly target?: { readonly measure: 'cv' | 'rmse'; readonly value: number };
  /** The most that may be spent in a year. */
  readonly budget?: number;
  /** Today's tags: the file's number, or else the scenario's. */
  readonly tagsPerYear: number;
  /** The scenario's mean in a year of tagging, or 0. */
  readonly currentTags: number;
  readonly taggingYears: YearRange;
  readonly researchShare: number;
  readonly researchYears: YearRange;
  readonly prices?: DesignFile['prices'];
  readonly fleet: Fleet;
  /** What every programme's releases keep to, in every year. */
  readonly caps: ReleaseCaps;
  /** Where the file allows no tags at all. */
  readonly isClosed: readonly boolean[];
  /** The limits on a box's tags a year that do not depend on its catch: with the research effort, and without. */
  readonly tagLimits: Readonly<Record<'withResearch' | 'without', readonly Constraint[]>>;
  /** Thousand research hooks a year. */
  readonly hookLimits: BoxLimits;
}
