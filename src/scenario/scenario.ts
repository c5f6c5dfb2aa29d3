import type { LengthBins } from '../biology/length-bins.js';
import type { SexBiology, StockBiology } from '../biology/schema.js';
import type { ByClass } from '../biology/single-area/stock.js';
import type { DensityRule } from '../habitat/distance.js';
import type { MovementRule } from '../habitat/movement-rule.js';
import type { Network } from '../habitat/network.js';
import type { ByBox, ByYear } from '../observations/observations.js';
import type { TagRates } from '../tags/rates.js';
import type { ReleaseCaps } from './release-caps.js';
import type { ScenarioFile } from './schema.js';

/** A scenario file with its tables read, its rules worked out and everything checked. Plain data. */
export interface Scenario {
  readonly name: string;
  readonly seed: number;
  readonly replicates: number;
  readonly years: readonly number[];
  readonly boxes: readonly Box[];
  readonly network: Network;
  /** The harvest rate is this × thousand hooks / km², unless effort is scaled to a catch. */
  readonly catchability: number;
  readonly population: StaticPopulation | AgePopulation;
  readonly movement: MovementModel;
  /** A static scenario has one. */
  readonly fisheries: readonly Fishery[];
  /** The fisheries' effort and the rule for releases already allow for these. */
  readonly closures: readonly Closure[];
  readonly tagging: Tagging;
  readonly sampling: Sampling;
  readonly recapture: 'expected' | 'sampled';
  readonly redraw: 'all' | 'fishing';
}

export type StaticScenario = Scenario & { readonly population: StaticPopulation };
export type AgeScenario = Scenario & { readonly population: AgePopulation };

export function isStatic(scenario: Scenario): scenario is StaticScenario {
  return scenario.population.model === 'static';
}

export interface Box {
  readonly name: string;
  readonly areaKm2: number;
  /** Tonnes per 1,000 hooks. */
  readonly cpue: number;
  readonly meanWeightTonnes: number;
  /**
   * N = area × CPUE / (catchability × mean weight), unrounded (Agnew et al. 2006, equation 3). Where the table has no
   * CPUE or mean weight, or recruits do not settle by N, all three are those of the unfished vulnerable stock.
   */
  readonly fish: number;
  readonly longitude?: number;
  readonly latitude?: number;
  readonly xKm?: number;
  readonly yKm?: number;
  /** Where it is one depth band of a section of the contour, with its share of what is given for the whole section. */
  readonly band?: { readonly name: string; readonly section: string; readonly share: number };
}

interface StaticPopulation {
  readonly model: 'static';
  readonly deaths: 'exact' | 'independent';
}

export interface AgePopulation extends StockBiology {
  readonly model: 'age_structured';
  readonly b0Tonnes: number;
  /** Each box's share of the recruits. */
  readonly settlement: ByBox;
  /** The column that gave it, if one did. */
  readonly settlesBy?: string;
  readonly recruitmentAutocorrelation: number;
  /** What multiplies each year's recruitment, and whether a random strength does too. */
  readonly meanStrengths: ByYear;
  readonly isRandomYear: ByYear<boolean>;
}

export interface Closure {
  /** 0 where a box is closed, otherwise 1. */
  readonly open: ByYear<ByBox>;
  readonly effort: 'moved' | 'lost';
  /** Absent where it holds for all. */
  readonly fisheries?: readonly string[];
}

export interface MovementModel {
  readonly rules: readonly MovementRule[];
  /** Which of them each class follows. A static population has one class. */
  readonly ruleOfClass: readonly number[];
  /** For each rule, its model and the columns that it prefers, as the file named them. */
  readonly written: readonly { readonly model: string; readonly prefers: readonly string[] }[];
  /** Present where lognormal movement follows each year's density; with each box's unfished density. */
  readonly response?: DensityRule & { readonly fishPerKm: ByBox };
}

/** A lognormal multiplier for each box and year, whose logarithm is autocorrelated over the years. */
export interface LocalNoise {
  readonly cv: number;
  readonly autocorrelation: number;
}

export interface Fishery {
  readonly name: string;
  /** Thousand hooks, before any random shifts. */
  readonly effort: ByYear<ByBox>;
  /** Tonnes. Where they are given, `effort` is only what they would take of the unfished stock. */
  readonly catchByBox?: ByYear<ByBox>;
  /** 0 where a box is closed to it, otherwise 1. Absent if the scenario has no closures. */
  readonly open?: ByYear<ByBox>;
  /** Absent where the catch is whatever the effort takes. */
  readonly catchTonnes?: ByYear;
  /** Effort, or catch by box, and the yearly catch, as the file gave them. Absent where the fields above say the same. */
  readonly given?: { readonly amounts: ByYear<ByBox>; readonly catchTonnes?: ByYear };
  /** Empty in a static scenario. */
  readonly selectivity: ByYear<ByClass>;
  readonly curves: readonly SexBiology['maturity']['curve'][];
  readonly detection: ByYear;
  readonly taggingMortality: ByYear;
  /** The share of the catch that is reported at all, with its tags. */
  readonly reportedShare: ByYear;
  readonly misreporting: { readonly mean: ByYear; readonly cv: number };
  readonly effortShifts: LocalNoise;
  readonly localCatchability: LocalNoise;
  readonly closureChance: number;
  readonly followsFish: number;
}

/**
 * A box's releases in a year are its entry in `table`, plus its share of (total + perTonne × the year's catch).
 * That share is fixedShares[box] + catchWeight × the box's part of the fish caught in the `open` boxes, so that
 * with a catchWeight of 1 the tagged fish are a random sample of the catch.
 */
export interface Releases {
  readonly table: ByYear<ByBox>;
  readonly total: ByYear;
  readonly perTonne: ByYear;
  readonly fixedShares: ByBox;
  readonly catchWeight: number;
  /** 1 where tags may go, otherwise 0. With zones, each box's tags a tonne. */
  readonly open: ByBox;
  /** Present with zones: whether a box gets `open[box]` tags for each tonne of its own catch. */
  readonly byZone?: ByYear<boolean>;
  readonly caps?: ReleaseCaps;
  /** Present where a rule's tags go out in clumps of this many. */
  readonly perHaul?: number;
}

export interface Tagging {
  readonly releases: Releases;
  /** `natural_mortality` is that of all fish. */
  readonly rates: TagRates;
  /** 0 where a box is closed to every fishery, and so gets none of a rule's tags. Absent if none ever is. */
  readonly open?: ByYear<ByBox>;
  readonly mixingYears: number;
  readonly minAge: number;
  readonly growthDelayYears: number;
  readonly lengthPreference: number;
}

export interface Sampling {
  readonly lengthBins: LengthBins;
  readonly agesPerYear: number;
  readonly ageingCv: number;
  readonly ageingExactBelow?: number;
  readonly ageingMatrix?: readonly (readonly number[])[];
  /** What differs for some fisheries and surveys. */
  readonly samples: ScenarioFile['observations']['samples'];
  readonly lengthsPerYear: number;
  readonly ageLengthPairsPerYear: number;
  readonly cpue: { readonly cv?: number; readonly boxCv: number; readonly power: number };
  readonly dispersion: Readonly<Record<'ages' | 'lengths' | 'recaptures', number>>;
  readonly surveys: readonly Survey[];
}

export interface Survey {
  readonly name: string;
  readonly years: readonly number[];
  readonly selectivity: ByClass;
  readonly curves: Fishery['curves'];
  readonly catchability: number;
  readonly measure: 'biomass' | 'numbers';
  readonly cv?: number;
  readonly agesPerYear: number;
  readonly abundanceAtLengthCv?: number;
}
