// The papers that `reproduce` knows. Each has its inputs in the folder of scenarios/ with the same name.
import type { Paper } from './paper.js';

export const PAPERS: Readonly<Record<string, () => Promise<{ readonly paper: Paper }>>> = {
  'subarea-48.4': () => import('./subarea-48.4/index.js'),
};
