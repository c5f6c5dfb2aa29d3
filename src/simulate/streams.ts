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
