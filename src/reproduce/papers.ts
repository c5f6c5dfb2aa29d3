// The papers that `reproduce` knows. Each has its inputs in the folder of scenarios/ with the same name.
import type { Paper } from './paper.js';

export const PAPERS: Readonly<Record<string, () => Promise<{ readonly paper: Paper }>>> = {
  'agnew-2006': () => import('./agnew-2006/index.js'),
  'subarea-48.4': () => import('./subarea-48.4/index.js'),
  'prince-edward': () => import('./prince-edward/index.js'),
  'ross-sea': () => import('./ross-sea.js'),
  'heard-island': () => import('./heard-island.js'),
};
