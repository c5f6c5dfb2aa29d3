// The readable specification of the operating models. It reads the scenario and the stock's biology, never the
// kernels' tables, and draws from another generator, so its agreement with the fast backends means something.
import type { SteppingBackend } from '../simulator.js';
import { plainAgeModel, plainAgeRun } from './age-model.js';
import { referenceNoise } from './noise.js';
import { referenceStaticModel } from './static-model.js';
import { WholeTags } from './whole-tags.js';

export const reference: SteppingBackend = {
  staticModel: referenceStaticModel,
  ageModel: (plan) => plainAgeModel(plan, (world, replicate) => new WholeTags(world, replicate)),
  ageRun: (plan) => plainAgeRun(plan, (...start) => new WholeTags(...start)),
  noise: referenceNoise,
};
