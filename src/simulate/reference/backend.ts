// The readable specification of the operating models. It reads the scenario and the stock's biology, never the
// kernels' tables, and draws from another generator, so its agreement with the fast backends means something.
import type { Backend } from '../simulator.js';
import { plainAgeModel } from './age-model.js';
import { referenceNoise } from './noise.js';
import { referenceStaticModel } from './static-model.js';
import { WholeTags } from './whole-tags.js';

export const reference: Backend = {
  staticModel: referenceStaticModel,
  ageModel: (plan) => plainAgeModel(plan, (world, replicate) => new WholeTags(world, replicate)),
  noise: referenceNoise,
};
