import type { SteppingBackend } from '../simulator.js';
import { WasmAgeRun } from './age-run.js';
import { wasmAgeModel, wasmStaticModel } from './models.js';
import { philoxNoise } from './noise.js';

export const wasm: SteppingBackend = {
  staticModel: wasmStaticModel,
  ageModel: wasmAgeModel,
  ageRun: (plan) => new WasmAgeRun(plan),
  noise: philoxNoise,
};
