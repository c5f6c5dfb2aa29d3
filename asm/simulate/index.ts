export * from './age-plan';
export { bytesReplicate, bytesStream, bytesYear } from './byte-draws';
export * from './common-plan';
export * from './static-plan';
export { simulateYear, tagsInWater } from './age-model';
export { scatterByBytes } from './byte-scatter';
export { philox } from './philox';
export { scatter } from './samplers';
export { simulateStatic } from './static-model';

// The host never calls these inner loops. Exporting them stops their being inlined, where they would lose their registers.
export { countFates, sortSurvivors } from './age-fates';
export { addTags } from './age-model';
export { multiplyTile } from './vectors';
export { countChosen } from './byte-draws';
export { chooseTags } from './static-model';

/** Memory from here on is the host's to lay out. */
export function freeAddress(): usize {
  return __heap_base;
}
