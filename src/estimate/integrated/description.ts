// A complete statement of an integrated model, as plain data. Options and Casal2 files both translate to it.
import type { GrowthOf } from '../../biology/growth.js';
import type { LengthBins } from '../../biology/length-bins.js';
import type { Weight } from '../../biology/schema.js';
import type { CurveOf } from '../../biology/selectivity.js';
import type { Turnover } from '../../biology/single-area/stock.js';
import type { YearRange } from '../../input/fields.js';
import type { Observations } from '../../observations/observations.js';
import type { TagRates } from '../../tags/rates.js';

/** A model and the data to fit it to. */
export interface ModelAndData {
  readonly description: Description;
  readonly observations: Observations;
}

/** A fixed number, or the name of a parameter or of a formula. */
export type Value = number | string;
export type ByCalendarYear<Item> = Readonly<Partial<Record<number, Item>>>;

/** The stock starts from its unfished equilibrium. */
export interface Description {
  readonly years: YearRange;
  /** From that of recruits to the plus group. */
  readonly ages: readonly [youngest: number, oldest: number];
  readonly sexes: readonly Sex[];
  readonly steps: readonly TimeStep[];
  /** Where absent, a year is recruitment, then the steps in order, then ageing. */
  readonly turnover?: Turnover;
  readonly spawning: Moment;
  readonly recruitment: Recruitment;
  /** Fisheries and surveys. */
  readonly gears: readonly Gear[];
  readonly fisheries: readonly Fishery[];
  readonly tagging?: Tagging;
  /** The series of the observations that are fitted, apart from tags. */
  readonly series: readonly Series[];
  readonly catchabilities: readonly Catchability[];
  readonly weights: Weights;
  readonly parameters: readonly Parameter[];
  readonly formulas?: Readonly<Record<string, Formula>>;
  /** Each adds multiplier × (mean of the values − target)². */
  readonly meanPenalties: readonly (Penalty & { readonly values: readonly Value[]; readonly target: number })[];
  readonly additionalPriors?: readonly AdditionalPrior[];
  /** Whether lengths at age follow CASAL's approximation to the normal distribution. */
  readonly approximateNormal?: boolean;
  /** Whether lengths at age are lognormal, and not normal. */
  readonly lognormalLengths?: boolean;
}

/** A value that follows from others. A power has two operands, and an exponential one. */
export interface Formula {
  readonly operation: 'sum' | 'product' | 'power' | 'exp';
  readonly operands: readonly Value[];
}

/** A term in any values. Besides the others, they may be those that `strengthName` gives. */
export type AdditionalPrior = { readonly name: string; readonly values: readonly Value[] } & (
  | { readonly form: 'prior'; readonly prior: Prior }
  /** multiplier × the sum of the squared differences of an order. Those of order 0 are the values. */
  | { readonly form: 'smoothing'; readonly multiplier: number; readonly order: number; readonly logScale: boolean }
  /** multiplier × (the mean, as named − target)² */
  | { readonly form: 'mean' | 'mean_of_logs' | 'log_of_mean'; readonly multiplier: number; readonly target: number }
);

/** A curve, or its values at each of the model's ages. */
export type Ogive = ShapedOgive | { readonly byAge: readonly Value[] };

export type ShapedOgive = CurveOf<Value> & {
  /** The curve is of length, and is averaged over so many quantiles of the length at each age. */
  readonly quantiles?: number;
  /** It is 0 below this age or length. */
  readonly zeroBelow?: number;
  /** Whether its tails are cut as Casal2 cuts them. */
  readonly asCasal2?: boolean;
};

export type Growth = GrowthOf<Value> & {
  /** In place of the curve: mean lengths by step and age, for the unfished stock and in each year. */
  readonly measured?: { readonly usual: ByStepAndAge; readonly byYear: ByCalendarYear<ByStepAndAge> };
};

type ByStepAndAge = readonly (readonly number[])[];

export interface Sex {
  readonly name: string;
  readonly recruitShare: number;
  readonly naturalMortality: Value;
  /** Multiplies the natural mortality. */
  readonly mortalityByAge?: Ogive;
  readonly growth: Growth;
  /** Of tagged fish, where it differs by more than `Tagging.growthDelayYears`. */
  readonly taggedGrowth?: Growth;
  readonly weight: Weight;
  readonly maturity: Ogive;
}

/** Half of a step's natural mortality comes before its fishing, and half after. */
export interface TimeStep {
  readonly name: string;
  /** Of the year's. Each of the two sums to 1 over the steps. */
  readonly mortalityShare: number;
  readonly tagLossShare: number;
  /** Whether the fish that leave the stock with their tags do so before the step's fishing, and not after. */
  readonly tagsLostFirst?: boolean;
  /** Fish are as large as at their age plus this. */
  readonly growthYears: number;
  /** The most of any age that its fisheries can take together. */
  readonly maxHarvestRate: number;
}

/** Numbers lie `share` of the way from those before a step's mortality to those after it. */
export interface Moment {
  readonly step: number;
  readonly share: number;
}

export interface Recruitment {
  /** The size of the stock: its unfished SSB, or with `sizedByR0` its unfished recruits. */
  readonly b0: Value;
  readonly sizedByR0?: boolean;
  /** At 1, recruitment does not depend on SSB. */
  readonly steepness: Value;
  /** Ricker's curve in place of Beverton and Holt's. It depends on SSB at any steepness. */
  readonly isRicker?: boolean;
  /** Recruits come from the SSB of this many years before. It is 0 only where they arrive after spawning. */
  readonly lagYears: number;
  /** By year of recruitment; 1 where absent. */
  readonly strengths: ByCalendarYear<Value>;
  /** The strengths of these years are divided by their mean. */
  readonly standardisedYears: readonly number[];
  /** The strengths of these years have a mean of 1, and come from one coordinate fewer than there are years. */
  readonly simplex?: {
    readonly years: readonly number[];
    readonly coordinates: readonly Value[];
    /** For each strength. With these the objective gains the Jacobian; without, the coordinates' own priors serve. */
    readonly priors?: readonly Prior[];
  };
}

export interface Gear {
  readonly name: string;
  /** One curve that the sexes share, or one for each. */
  readonly curves: readonly Ogive[];
  /** The years that have other curves. */
  readonly byYear?: ByCalendarYear<readonly Ogive[]>;
  /** In these years the curves move value × times years toward older fish. */
  readonly shifts?: ByCalendarYear<{ readonly value: Value; readonly times: number }>;
}

export interface Fishery {
  /** That of its catches in the observations. */
  readonly name: string;
  readonly gear: string;
  readonly step: number;
  /** 1 where absent. */
  readonly detection?: ByCalendarYear<number>;
  /** In place of its step's. */
  readonly maxHarvestRate?: number;
  /** The only sex that it takes, and so the only one that its largest harvest rate heeds. */
  readonly sex?: number;
  /** On the catch that the largest harvest rate leaves untaken. */
  readonly penalty?: Penalty;
}

/** multiplier × (wanted − achieved)², or the same of their logarithms. Those with one name make one term. */
export interface Penalty {
  readonly name: string;
  readonly multiplier: number;
  readonly logScale?: boolean;
}

/** Which fish something is drawn from. */
export type Sampling = (
  | { readonly from: 'catch'; /** By default, all fisheries together. */ readonly fishery?: string }
  | { readonly from: 'stock'; /** By default, every fish alike. */ readonly gear?: string; readonly moment: Moment }
) & { readonly untaggedOnly?: boolean; /** By default, both. */ readonly sex?: number };

export interface Series {
  /** That of a composition, index, abundance at length or age–length sample of the observations. */
  readonly name: string;
  readonly sampling: Sampling;
  readonly ageingCv?: number;
  /** Fish below this age are read without error. */
  readonly ageingExactBelow?: number;
  /** In place of those two: P(age read | true age), by true age. */
  readonly ageingMatrix?: readonly (readonly number[])[];
  /** Of a composition whose bins are not those of the observations. */
  readonly lengthBins?: LengthBins;
  /** Of an index: a CV that is estimated, and added in squares to its own. */
  readonly processError?: Value;
  /** Multiplies its term. */
  readonly likelihoodMultiplier?: number;
  /** Of an index or an abundance at length. */
  readonly catchability?: string;
  /** The δ below which expected values are kept from zero. */
  readonly floor?: number;
}

export type Catchability = { readonly name: string } & (
  | { readonly q: Value }
  | {
      readonly nuisance: {
        readonly logUniform: boolean;
        /** A prior in place of that one. */
        readonly lognormal?: Prior & { readonly type: 'lognormal' };
        readonly lower: number;
        readonly upper: number;
      };
    }
);

export interface Tagging {
  /** Fish are released at the end of this step. */
  readonly step: number;
  readonly releases: readonly Release[];
  readonly cohorts: readonly Cohort[];
  readonly recaptures: { readonly sampling: Sampling; readonly byLength: boolean; readonly floor?: number };
  /** The change in the log of the overlap for each standard deviation of the recaptures' lengths. */
  readonly overlapByLength?: Value;
  readonly minAge: number;
  readonly growthDelayYears: number;
  /** The most of any age that a release can tag, unless it has a limit of its own. */
  readonly maxRate: number;
  /** Whether a year's releases may be more than those in the length bins. The rest had lengths outside them. */
  readonly someOutsideBins?: boolean;
  /** Casal2's bookkeeping: fish that die of tagging stay in the stock, and fish that lose their tags leave it. */
  readonly asCasal2?: boolean;
}

export interface Release {
  readonly year: number;
  /** Its index in `tagLengths.releases`. Without one, it is the year's total, of unknown lengths. */
  readonly source?: number;
  readonly sampling: Sampling;
  readonly taggingMortality: number;
  readonly maxRate?: number;
  readonly penalty?: Penalty;
  /** As in CASAL: the fish tagged at an age are shared between the sexes by their numbers alone. */
  readonly sexesPooled?: boolean;
}

/** The fish tagged in one year. */
export interface Cohort {
  /** Names its term in the objective. */
  readonly name: string;
  readonly year: number;
  readonly recaptureYears: readonly number[];
  /** For so many years after its release it is not taken to be mixed, and loses the tags that really came back. */
  readonly mixingYears?: number;
  readonly loss: Pick<TagRates, 'initial_tag_loss' | 'tag_loss' | 'double_tagged'>;
  /** Casal2's clock: loss begins in this year, and that of double tags goes by whole years, from the one after. */
  readonly lossFrom?: number;
  /** By year and length, where it is looked for in other fish than the observations give. */
  readonly scanned?: ByCalendarYear<readonly number[]>;
  /** Multiplies that of each fishery. */
  readonly detection: number;
}

/** By the name of a series or cohort. */
export type Weights = Readonly<Partial<Record<string, SeriesWeight>>>;

export interface SeriesWeight {
  /** Of a composition's sample sizes, or of the term of an age–length sample. */
  readonly multiplier?: number;
  /** A CV, added in squares to those of an index or an abundance at length. */
  readonly processError?: number;
  /** Divides the term of a tagged cohort. */
  readonly dispersion?: number;
}

export interface Parameter {
  readonly name: string;
  /** A number, or a multiple of the commonest age that a gear caught. B0 and q need neither. */
  readonly start?: number | { readonly gear: string; readonly timesModalAge: number };
  readonly lower: number;
  readonly upper: number;
  /** What the optimiser and samplers move along. Starts and bounds are of the value itself. */
  readonly scale: 'linear' | 'log';
  readonly prior: Prior;
  /** On the log scale: whether the prior is of the logarithm rather than of the value. */
  readonly priorOf?: 'log';
  /** Whether an MCMC holds it at its estimate. */
  readonly heldInMcmc?: boolean;
  /** What its prior and posterior are densities of. With `priorOfValue` the objective gains the Jacobian instead. */
  readonly transformation?: Transformation & { readonly priorOfValue: boolean };
}

export type Transformation =
  | { readonly type: 'log' | 'inverse' | 'sqrt' }
  | { readonly type: 'logistic'; readonly lower: number; readonly upper: number };

export type Prior =
  | { readonly type: 'uniform' | 'log_uniform' }
  | { readonly type: 'normal'; readonly mean: number; readonly sd: number }
  | {
      readonly type: 'beta';
      readonly lower: number;
      readonly upper: number;
      readonly shapes: readonly [number, number];
    }
  | { readonly type: 'students_t'; readonly mean: number; readonly scale: number; readonly df: number }
  | { readonly type: 'lognormal'; readonly mean: number; /** On the log scale. */ readonly sigma: number };
