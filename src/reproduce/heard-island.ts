// Candy and Constable (2008), as far as its printed inputs go.
import type { Paper } from './paper.js';
import { loadTagFits, selectivityTests, standIn, tagTotals } from './tag-fits.js';

/** Of the model a2-tags, which has the tags and no reweighting. */
const PRINTED = { b0: 82_181, status: 0.521 };
const LAST_YEAR = 2007;

const TAGS_ONLY =
  'The surveys, lengths, CPUE and biology are unpublished. We fit B0 alone, with assumed biology and selectivity and ' +
  'constant recruitment, to recaptures summed over the fisheries, which the paper fits one by one. Its five models ' +
  'give 78,314 to 152,332 t.';

export const paper: Paper = {
  citation:
    'Candy and Constable (2008), An integrated stock assessment for the Patagonian toothfish for the Heard and ' +
    'McDonald Islands using CASAL. CCAMLR Science 15.',
  main: { row: 'B0, a2-tags (t)', title: 'B0 (t)' },

  async reproduce(inputs) {
    const fits = await loadTagFits(inputs, 'integrated.yaml');
    const base = fits.fit('base');
    const status = base.of('status', LAST_YEAR).estimate;
    return {
      comparisons: [
        standIn('Table 3', 'B0, a2-tags (t)', [PRINTED.b0, base.of('b0').estimate], TAGS_ONLY),
        standIn('Table 3', 'SSB / B0 in 2007, a2-tags', [PRINTED.status, status], TAGS_ONLY, 3),
      ],
      inputChecks: tagTotals('Table 2', fits.observations, { releases: 12_666, recaptures: 1751 }),
      variants: selectivityTests(fits, base.of('b0').estimate),
    };
  },
};
