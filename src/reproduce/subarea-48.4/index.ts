import type { Paper } from '../paper.js';
import { antarcticToothfish } from './antarctic.js';

export const paper: Paper = {
  citation:
    'Earl, Riley and Marsh (2022), Preliminary tag-recapture based population assessment of Antarctic toothfish ' +
    'in Subarea 48.4. In the CCAMLR Stock Assessment Report 2022.',
  reproduce: antarcticToothfish,
};
