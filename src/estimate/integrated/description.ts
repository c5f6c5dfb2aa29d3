// A complete statement of an integrated model, as plain data. Options and Casal2 files both translate to it.
import type { GrowthOf } from '../../biology/growth.js';
import type { Weight } from '../../biology/schema.js';
import type { CurveOf } from '../../biology/selectivity.js';
import type { YearRange } from '../../input/fields.js';
import type { Observations } from '../../observations/observations.js';
import type { TagRates } from '../../tags/rates.js';

/** A model and the data to fit it to. */
export interface ModelAndData {
  readonly description: Description;
  readonly observations: Observations;
}

/** A fixed number, or the name of a parameter. */
export type Value = number | string;
export type ByCalendarYear<Item> = Readonly<Partial<Record<number, Item>>>;

/** A year is recruitment, then the steps in order, then ageing. The stock starts from its unfished equilibrium. */
export interface Description {
  readonly years: YearRange;
  /** From that of recruits to the plus group. */
  readonly ages: readonly [youngest: number, oldest: number];
  readonly sexes: readonly Sex[];
  readonly steps: readonly TimeStep[];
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
  /** Each adds multiplier × (mean of the values − target)². */
  readonly meanPenalties: readonly (Penalty & { readonly values: readonly Value[]; readonly target: number })[];
  /** Whether lengths at age follow CASAL's approximation to the normal distribution. */
  readonly approximateNormal?: boolean;
}

/** A curve, or its values at each of the model's ages. */
export type Ogive = CurveOf<Value> | { readonly byAge: readonly number[] };

export interface Sex {
  readonly name: string;
  readonly recruitShare: number;
  readonly naturalMortality: Value;
  readonly growth: GrowthOf<Value>;
  /** Of tagged fish, where it differs by more than `Tagging.growthDelayYears`. */
  readonly taggedGrowth?: GrowthOf<Value>;
  readonly weight: Weight;
  readonly maturity: Ogive;
}

/** Half of a step's natural mortality comes before its fishing, and half after. */
export interface TimeStep {
  readonly name: string;
  /** Of the year's. Each of the two sums to 1 over the steps. */
  readonly mortalityShare: number;
  readonly tagLossShare: number;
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
  readonly b0: Value;
  /** At 1, recruitment does not depend on SSB. */
  readonly steepness: Value;
  /** Recruits come from the SSB of this many years before: at least 1. */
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
) & { readonly untaggedOnly?: boolean };

export interface Series {
  /** That of a composition, index, abundance at length or age–length sample of the observations. */
  readonly name: string;
  readonly sampling: Sampling;
  readonly ageingCv?: number;
  /** Of an index or an abundance at length. */
  readonly catchability?: string;
  /** The δ below which expected values are kept from zero. */
  readonly floor?: number;
}

export type Catchability = { readonly name: string } & (
  | { readonly q: Value }
  | { readonly nuisance: { readonly logUniform: boolean; readonly lower: number; readonly upper: number } }
);

export interface Tagging {
  /** Fish are released at the end of this step. */
  readonly step: number;
  readonly releases: readonly Release[];
  readonly cohorts: readonly Cohort[];
  readonly recaptures: { readonly sampling: Sampling; readonly byLength: boolean; readonly floor?: number };
  readonly minAge: number;
  readonly growthDelayYears: number;
  /** The most of any age that one release can tag. */
  readonly maxRate: number;
  readonly penalty?: Penalty;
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
}

export type Prior =
  | { readonly type: 'uniform' | 'log_uniform' }
  | { readonly type: 'normal'; readonly mean: number; readonly sd: number }
  | { readonly type: 'lognormal'; readonly mean: number; /** On the log scale. */ readonly sigma: number };
