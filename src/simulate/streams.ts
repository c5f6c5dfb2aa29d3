/**
 * What random numbers are for. With the year and a part, a stream addresses its own run of Philox blocks, so changing
 * one process leaves the draws of all others as they were. The AssemblyScript kernels import this file too.
 * Results depend on the values: add at the end.
 */
export enum Stream {
  Recruitment,
  EffortShift,
  Closure,
  TagLoss,
  Death,
  Movement,
  MovementLevel,
  Capture,
  Detection,
  ReleaseRounding,
  ReleaseAge,
  ReleaseFate,
  Mixing,
  ReleaseLength,
  RecaptureLength,
  CatchAges,
  CatchLengths,
  AgeLengthPairs,
  CpueIndex,
  CpueByBox,
  SurveyIndex,
  SurveyAges,
  SurveyLengths,
  LocalCatchability,
  ReleaseHauls,
  Misreporting,
  RecaptureClumps,
  DetectedBoxes,
  /** Its part is the stream of the sample, times 256, plus the sample's own part. */
  Overdispersion,
}

/**
 * A word times this is a second draw, so one word can move a tag and decide its fate. The pairs form a lattice whose
 * continued fraction has small terms, which makes any joint chance right to about 1e-8 (Niederreiter 1992, chapter 5).
 */
export const SECOND_DRAW = 0x61c8873f;
