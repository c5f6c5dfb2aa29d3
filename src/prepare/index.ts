// The analyses as the library offers them, under the name `prepare`. Each takes plain records, and checks them first.
import * as ages from './ages.js';
import * as accepts from './arguments.js';
import { checked } from './arguments.js';
import * as boxes from './boxes.js';
import * as cpue from './cpue/standardise.js';
import * as detection from './detection.js';
import * as dispersion from './dispersion.js';
import * as growth from './growth.js';
import * as mortality from './mortality.js';
import * as movement from './movement.js';
import * as tagLoss from './tag-loss.js';

export const scaleAges: typeof ages.scaleAges = checked(accepts.AGES, ages.scaleAges);
export const summariseBoxes: typeof boxes.summariseBoxes = checked(accepts.BOXES, boxes.summariseBoxes);
export const standardiseCpue: typeof cpue.standardiseCpue = checked(accepts.CPUE, cpue.standardiseCpue);
export const estimateDetection: typeof detection.estimateDetection = checked(
  accepts.DETECTION,
  detection.estimateDetection,
);
export const estimateDispersion: typeof dispersion.estimateDispersion = checked(
  accepts.DISPERSION,
  dispersion.estimateDispersion,
);
export const fitGrowth: typeof growth.fitGrowth = checked(accepts.GROWTH, growth.fitGrowth);
export const fitWeight: typeof growth.fitWeight = checked(accepts.WEIGHT, growth.fitWeight);
export const estimateMortality: typeof mortality.estimateMortality = checked(
  accepts.MORTALITY,
  mortality.estimateMortality,
);
export const fitMovement: typeof movement.fitMovement = checked(accepts.MOVEMENT, movement.fitMovement);
export const fitTagLoss: typeof tagLoss.fitTagLoss = checked(accepts.TAG_LOSS, tagLoss.fitTagLoss);
