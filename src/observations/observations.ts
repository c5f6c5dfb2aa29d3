import type { LengthBins } from '../biology/length-bins.js';

/** One value for each of `Observations.years`. */
export type ByYear<Value = number> = readonly Value[];
export type ByBox = readonly number[];
export type ByLength = readonly number[];

/**
 * All that an estimator may see of a fishery, whether simulated or real. Nothing here is the truth.
 * Counts may be fractional. In one study, every replicate has the same shape: only the numbers differ.
 */
export interface Observations {
  /** Consecutive. */
  readonly years: readonly number[];
  /** Over all fisheries; NaN where it is known only in numbers. */
  readonly catchTonnes: ByYear;
  readonly catchNumbers?: ByYear;
  /** Fish tagged, before any die of it. */
  readonly releases: ByYear;
  /** Tags reported, by release year and then recapture year. The diagonal holds within-season recaptures. */
  readonly recaptures: ByYear<ByYear>;

  readonly fisheries?: readonly FisheryCatch[];
  readonly boxes?: BoxObservations;
  readonly lengthBins?: LengthBins;
  readonly tagLengths?: TagLengths;
  readonly compositions?: readonly Composition[];
  readonly indices?: readonly Index[];
  readonly abundancesAtLength?: readonly AbundanceAtLength[];
  readonly ageLengthSamples?: readonly AgeLengthSample[];
}

export interface FisheryCatch {
  readonly name: string;
  readonly catchTonnes: ByYear;
}

/** Where tagging and fishing took place, over all fisheries. */
export interface BoxObservations {
  readonly releases: ByYear<ByBox>;
  readonly catchTonnes: ByYear<ByBox>;
  readonly catchNumbers?: ByYear<ByBox>;
  /** Tonnes per 1,000 hooks; NaN where nobody fished. */
  readonly cpue: ByYear<ByBox>;
  /** Thousand hooks. */
  readonly effort?: ByYear<ByBox>;
  /** Only those that are above 0, in the order of their fields. A study records them if an estimator asks. */
  readonly recaptures?: readonly BoxRecaptures[];
}

/** Tags reported, by calendar years and by boxes counted from 0. */
export interface BoxRecaptures {
  readonly releaseYear: number;
  readonly releaseBox: number;
  readonly recaptureYear: number;
  readonly recaptureBox: number;
  readonly tags: number;
}

/** Fish outside the length bins are left out here, but count in the totals of `Observations`. */
export interface TagLengths {
  /** With no `fishery`, the fish came from the catch of all fisheries together. */
  readonly releases: readonly {
    readonly fishery?: string;
    readonly counts: ByYear<ByLength>;
    /** The fish too short for the first bin, in those that `binsFromZero` adds. They will grow into the bins and be seen. */
    readonly below?: ByYear<ByLength>;
  }[];
  /** Fish checked for tags, recaptures included. */
  readonly scanned: ByYear<ByLength>;
  /** By release year and then recapture year; absent for pairs of years that are not recorded. */
  readonly recaptures: ByYear<ByYear<ByLength | undefined>>;
}

/** A series from one fishery or survey. */
interface Series {
  /** Names its term in the objective. */
  readonly name: string;
  /** The fishery or survey that it samples. */
  readonly source: string;
  /** Calendar years. Each other list of the series has one entry for each. */
  readonly years: readonly number[];
}

/** Proportions at age or at length. */
export interface Composition extends Series {
  /** The ages read, or 'length' for the length bins. */
  readonly classes: { readonly minAge: number; readonly maxAge: number; readonly plusGroup: boolean } | 'length';
  /** Whether a row holds all of the first sex and then all of the second, summing to 1 over both. */
  readonly bySex: boolean;
  readonly proportions: readonly (readonly number[])[];
  /** Zero in a year when nothing was caught. */
  readonly sampleSizes: readonly number[];
}

/** CPUE of a fishery, or a survey's index. */
export interface Index extends Series {
  readonly measure: 'biomass' | 'numbers';
  /** NaN in a year when nothing was caught. */
  readonly values: readonly number[];
  readonly cvs: readonly number[];
}

export interface AbundanceAtLength extends Series {
  readonly numbers: readonly ByLength[];
  readonly cvs: readonly ByLength[];
}

/** Fish sampled at random from the catch or survey, each both aged and measured. */
export interface AgeLengthSample extends Series {
  /** `sex` counts from 0. */
  readonly fish: readonly (readonly { readonly sex: number; readonly age: number; readonly lengthCm: number }[])[];
}
