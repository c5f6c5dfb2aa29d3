// The analyses as the library offers them, under the name `prepare`. Each takes plain records.
export { scaleAges } from './ages.js';
export { summariseBoxes } from './boxes.js';
export { standardiseCpue } from './cpue/standardise.js';
export { estimateDetection } from './detection.js';
export { estimateDispersion } from './dispersion.js';
export { fitGrowth, fitWeight } from './growth.js';
export { estimateMortality } from './mortality.js';
export { fitMovement } from './movement.js';
export { fitTagLoss } from './tag-loss.js';
