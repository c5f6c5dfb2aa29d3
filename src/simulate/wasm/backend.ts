import type { Backend } from '../simulator.js';
import { wasmAgeModel, wasmStaticModel } from './models.js';
import { philoxNoise } from './noise.js';

export const wasm: Backend = { staticModel: wasmStaticModel, ageModel: wasmAgeModel, noise: philoxNoise };
