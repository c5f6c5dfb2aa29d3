// The estimators that a file can name. To add one, write its Method and list it here. Each is loaded when it is needed.
import type { Method } from '../estimate/estimator.js';

export const METHODS: Readonly<Record<string, () => Promise<Method>>> = {
  petersen: async () => (await import('../estimate/petersen.js')).petersen,
  chapman: async () => (await import('../estimate/chapman.js')).chapman,
  integrated: async () => (await import('../manage/catch-limit.js')).integrated,
  aspm: async () => (await import('../estimate/aspm/aspm.js')).aspm,
  overlap: async () => (await import('../estimate/overlap/diagnostic.js')).overlap,
  size_overlap: async () => (await import('../estimate/size-overlap.js')).sizeOverlap,
  external: async () => (await import('./external/method.js')).loadExternal(),
};
