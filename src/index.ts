// The library. Every name here is a promise to later releases, so add few.
export type { EstimateRow } from './assess/assessment.js';
export type { Estimate, Target } from './estimate/estimator.js';
export type { Context } from './observations/assumptions.js';
export { InputError, type Problem } from './input/errors.js';
export { type AssessResults, assess } from './node/assess.js';
export { type Design, type DesignOptions, design } from './node/design.js';
export { type BenchOptions, type BenchResults, bench } from './node/study/library.js';
export { type MseOptions, type MseResults, mse } from './node/study/loop-library.js';
export type { Observations } from './observations/observations.js';
export * as prepare from './prepare/index.js';
export type { OwnEstimator } from './study/run/own-estimators.js';
export type { Difference, Failure, Manifest, Summary } from './study/score/results.js';
