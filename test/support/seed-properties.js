// Property tests explore the same cases on every run.
import fc from 'fast-check';

fc.configureGlobal({ seed: 1, numRuns: 100 });
