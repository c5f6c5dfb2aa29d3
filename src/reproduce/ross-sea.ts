// Mormede et al. (2014), as far as its printed inputs go.
import { sum } from '../statistics/vectors.js';
import type { Paper } from './paper.js';
import { b0UpTo, loadTagFits, selectivityTests, standIn, tagTotals } from './tag-fits.js';

const B0 = 68_820;
const LAST_YEAR = 2013;

const TOTALS_ONLY =
  'The lengths and ages are unpublished. We fit B0 alone to the totals of recaptures, with assumed selectivity, and ' +
  "take the selected trips' share of the catch to be their share of the releases, 72%.";
const INTERVAL = "The paper's is from MCMC. Ours is from the Hessian, and leaves out all doubt about selectivity.";
const SCANNED =
  "How much the selected trips' share of the catch matters: here they are taken to have scanned all of it.";
const OWN_TESTS = "The paper's own tests, on our stand-ins. It refits selectivity in each, and we cannot.";

export const paper: Paper = {
  citation:
    'Mormede, Dunn and Hanchet (2014), A stock assessment model of Antarctic toothfish in the Ross Sea region ' +
    'incorporating multi-year mark-recapture data. CCAMLR Science 21.',
  main: { row: 'B0 (t)', title: 'B0 (t)' },

  async reproduce(inputs) {
    const fits = await loadTagFits(inputs, 'integrated.yaml');
    const { observations } = fits;
    const base = fits.fit('base');
    const b0 = base.of('b0');
    const b0Of = (label: string): number => fits.fit(label).of('b0').estimate;
    const logistic = b0Of('logistic_north') / b0.estimate;
    const with2012 = b0UpTo(fits.first, 2012) / b0UpTo(fits.first, 2011);
    return {
      inputChecks: [
        { table: 'Table 2', row: 'catch (t)', published: 32_995, computed: sum(observations.catchTonnes) },
        ...tagTotals('Table B1', observations, { releases: 23_626, recaptures: 1175 }),
      ],
      comparisons: [
        standIn('Results', 'B0 (t)', [B0, b0.estimate], TOTALS_ONLY),
        standIn('Results', 'B0, lower limit (t)', [59_540, b0.lower], INTERVAL),
        standIn('Results', 'B0, upper limit (t)', [78_470, b0.upper], INTERVAL),
        standIn('Results', 'SSB in 2013 (t)', [51_530, base.of('ssb', LAST_YEAR).estimate], TOTALS_ONLY),
        standIn('Results', 'SSB / B0 in 2013', [0.75, base.of('status', LAST_YEAR).estimate], TOTALS_ONLY, 2),
        standIn('Sensitivity', 'B0 with a logistic north, over the base', [1.01, logistic], OWN_TESTS, 2),
        standIn('Sensitivity', 'B0 from data to 2012, over that to 2011', [1.075, with2012], OWN_TESTS, 3),
      ],
      variants: [
        ...selectivityTests(fits, b0.estimate),
        {
          row: 'B0, whole catch scanned (t)',
          base: b0.estimate,
          computed: b0Of('all_scanned'),
          decimals: 0,
          note: SCANNED,
        },
      ],
    };
  },
};
