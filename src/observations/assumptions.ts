import type { Selectivity, StockBiology } from '../biology/schema.js';
import type { MovementRule } from '../habitat/movement-rule.js';
import type { Network } from '../habitat/network.js';
import type { TagRates } from '../tags/rates.js';

type RatesByYear = Readonly<Partial<Record<string, number>>>;

/** What is known before any data: the same for every replicate of a study. */
export interface Context {
  readonly years: readonly number[];
  /** The years in which tags from an earlier year could be caught. */
  readonly recaptureYears: readonly number[];
  /** The years in which fish are tagged. */
  readonly taggingYears?: readonly number[];
  readonly assumptions: Assumptions;
}

/**
 * What an assessment takes as known from outside its data. In `bench` these are the operating model's true rates, and
 * an estimator's options override them. No abundance, year-class strength or selectivity parameter is among them.
 */
export interface Assumptions {
  readonly tags: TagRates;
  /** By calendar year, where it differs from that of `tags` or of a fishery. */
  readonly detectionByYear?: RatesByYear;
  readonly taggingMortalityByYear?: RatesByYear;
  /** Absent where there is no operating model, or one with no ages. */
  readonly stock?: StockAssumptions;
  readonly habitat?: HabitatAssumptions;
}

export interface StockAssumptions extends StockBiology {
  readonly ageingCv: number;
  readonly ageingExactBelow?: number;
  readonly ageingMatrix?: readonly (readonly number[])[];
  /** Younger fish are never tagged. */
  readonly minTaggingAge: number;
  readonly growthDelayYears: number;
  readonly fisheries: readonly (Gear & { readonly detection: number; readonly detectionByYear?: RatesByYear })[];
  readonly surveys: readonly Gear[];
}

/** A fishery or survey: the form of its selectivity, without the values. */
export interface Gear {
  readonly name: string;
  /** One curve that the sexes share, or one for each. */
  readonly curves: readonly Selectivity['curve'][];
}

export interface HabitatAssumptions extends Network {
  readonly names?: readonly string[];
  readonly areasKm2: readonly number[];
  /** Of a fish in each box's catch. They stand in where the data have no catch in numbers by box. */
  readonly meanWeightsTonnes?: readonly number[];
  /** Each box's lognormal for the distance moved in a year, where movement is of that kind. */
  readonly distances?: readonly { readonly meanlog: number; readonly sdlog: number }[];
  /** What gives `movement`, where it has distances that can be scaled. */
  readonly rule?: MovementRule;
  /** The chance of moving from one box to another in a year. Empty where an assessment assumes none. */
  readonly movement: readonly (readonly number[])[];
  /** Years of movement, without deaths, that tags get at release. */
  readonly mixingYears?: number;
}
