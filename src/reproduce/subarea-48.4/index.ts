import type { Paper } from '../paper.js';
import { antarcticToothfish } from './antarctic.js';
import { patagonianToothfish } from './patagonian.js';

export const paper: Paper = {
  citation:
    'Earl, Riley and Marsh (2022), Preliminary tag-recapture based population assessment of Antarctic toothfish ' +
    'in Subarea 48.4; and Earl and Readdy (2021), Assessment of Patagonian toothfish in Subarea 48.4. ' +
    'Both in the CCAMLR Stock Assessment Report 2022.',
  main: { row: 'five-year geometric mean (t)', title: 'five-year mean biomass (t)' },
  async reproduce(inputs) {
    const parts = [await antarcticToothfish(inputs), await patagonianToothfish(inputs)];
    return {
      comparisons: parts.flatMap(({ comparisons }) => comparisons),
      inputChecks: parts.flatMap(({ inputChecks = [] }) => inputChecks),
      variants: parts.flatMap(({ variants = [] }) => variants),
      figures: parts[0].figures,
    };
  },
};
