import { join } from 'node:path';
import { stringify } from 'yaml';
import { disk } from '../../../src/node/disk.js';
import { conductLoop } from '../../../src/node/study/conduct.js';
import { loadStudy } from '../../../src/study/set-up/load.js';
import { scratch } from '../../support/files.js';
import { resultsIn, rowsOf } from '../../support/study.js';

const BOXES = `box,cpue_t_per_1000_hooks,area_km2,width_km,move_meanlog,move_cv,mean_weight_t
1,0.2,60,12,2.6,0.4,0.006
2,0.4,40,20,2.0,0.4,0.008
3,0.1,90,15,2.8,0.4,0.005
`;

/** Three boxes and eight years, with enough tags and ages for the integrated model. */
export const STOCK = {
  years: [2001, 2008],
  area: { boxes: 'boxes.csv' },
  population: {
    model: 'age_structured',
    natural_mortality: 0.2,
    b0_t: 600,
    max_age: 8,
    growth: { linf_cm: 120, k: 0.25, t0: -0.2, cv: 0.1 },
    weight: { a_t: 2.5e-8, b: 2.8 },
    maturity: { curve: 'logistic', a50: 4, ato95: 2 },
    recruitment: { steepness: 0.7, sigma: 0.3 },
  },
  movement: { model: 'mixed' },
  fishing: {
    effort: { thousand_hooks: 100, spread: 'area' },
    catch_t: 50,
    selectivity: { curve: 'logistic', a50: 3, ato95: 1.5 },
  },
  tagging: { releases: { per_tonne: 6 }, max_years_at_liberty: 3 },
  observations: { length_bins_cm: { from: 20, to: 120, width: 20 }, ages_per_year: 200 },
  estimators: ['chapman', { method: 'integrated', year_classes: { years: [2001, 2005] } }],
};

/** A folder with study.yaml, which varies STOCK. */
export function folderWith(study, more = {}) {
  const text = (value) => stringify(value, { aliasDuplicateObjects: false });
  return scratch({
    'boxes.csv': BOXES,
    'stock.yaml': text(STOCK),
    'study.yaml': text({ scenario: 'stock.yaml', replicates: 3, ...study }),
    ...more,
  });
}

export function loaded(study) {
  return loadStudy(disk, join(folderWith(study), 'study.yaml'));
}

/** Runs in this process, as a lone shard so that no report is drawn. `rows` are those of replicates.csv. */
export async function managed(management, study = {}, backend = 'wasm') {
  const folder = folderWith({ ...study, management: { until: 2016, ...management } });
  const read = await loadStudy(disk, join(folder, 'study.yaml'), { shard: { index: 1, count: 1 } });
  const { results } = await conductLoop(read, { out: join(folder, 'out'), threads: 1, backend }, { notify() {} });
  const all = rowsOf(resultsIn(join(folder, 'out'))['replicates.csv']);
  const matching = (list, wanted) =>
    list.filter((row) => Object.entries(wanted).every(([key, value]) => row[key] === value));
  return {
    ...results,
    rows: (wanted = {}) => matching(all, wanted),
    measure: (procedure, measure, wanted) => matching(results.performance, { procedure, measure, ...wanted })[0],
    difference: (wanted) => matching(results.differences, wanted)[0],
  };
}
