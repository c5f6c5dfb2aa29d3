export * from './age-plan';
export { bytesReplicate, bytesStream, bytesYear } from './byte-draws';
export * from './common-plan';
export * from './static-plan';
export { simulateYear, tagsInWater } from './age-model';
export { philox } from './philox';
export { scatter } from './samplers';
export { simulateStatic } from './static-model';

// The host never calls these inner loops. Exporting them stops their being inlined, where they would lose their registers.
export { sortSurvivors } from './age-fates';
export { countChosen } from './byte-draws';
export { moveByBytes } from './static-movement';
export { chooseTags } from './static-model';

/** Memory from here on is the host's to lay out. */
export function freeAddress(): usize {
  return __heap_base;
}
