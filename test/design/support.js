import { stringify } from 'yaml';
import { loadDesign } from '../../src/design/load.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { dot, sum, tabulate } from '../../src/statistics/vectors.js';
import { thisThread } from '../../src/study/run/executor.js';
import { filesOf } from '../support/files.js';

export const executor = thisThread(wasm);

/** The boxes and effort that the small scenarios name. */
export const TABLES = {
  'boxes.csv': `box,cpue_t_per_1000_hooks,area_km2,width_km,move_meanlog,move_cv,mean_weight_t
1,0.2,60,12,2.6,0.4,0.006
2,0.4,40,20,2.0,0.4,0.008
3,0.1,90,15,2.8,0.4,0.005
4,0.3,50,9,1.8,0.4,0.007
5,0.25,30,17,2.4,0.4,0.006
`,
  'effort.csv': 'year,box,thousand_hooks\n2001,1,150\n2001,2,30\n2001,4,90\n2001,5,15\n',
};

export function designTexts(scenario, design = {}) {
  const yaml = (settings) => stringify(settings, { aliasDuplicateObjects: false });
  return {
    ...TABLES,
    'scenario.yaml': yaml(scenario),
    'design.yaml': yaml({ scenario: 'scenario.yaml', cases: [], ...design }),
  };
}

export async function problemOf(scenario, design) {
  return (await loadDesign(filesOf(designTexts(scenario, design)), 'design.yaml')).problem;
}

/** Two years in which fish stay put, and box k holds `fish[k]` of 0.01 t and loses `harvest[k]` of them in the second. */
export function closedStock(fish, harvest, tags) {
  return {
    years: [2001, 2002],
    area: {
      boxes: fish.map((number, box) => ({
        box: box + 1,
        cpue_t_per_1000_hooks: number / 1e5,
        area_km2: 100,
        width_km: 10,
        mean_weight_t: 0.01,
      })),
    },
    population: { model: 'static', natural_mortality: 0 },
    movement: { model: 'none' },
    fishing: { effort: effortFor(harvest) },
    tagging: { releases: { total: tags, years: [2001, 2001] } },
  };
}

export function effortFor(harvest) {
  return harvest.map((rate, box) => ({ year: 2002, box: box + 1, thousand_hooks: 1000 * rate }));
}

/** Every way to put `total` things in `boxes` boxes. */
export function allSplits(total, boxes) {
  if (boxes === 1) return [[total]];
  return tabulate(total + 1, (first) => allSplits(total - first, boxes - 1).map((rest) => [first, ...rest])).flat();
}

/** Chapman's RMSE in a `closedStock`, from the exact distribution of the recaptures: a hypergeometric count from each box. */
export function exactChapmanRmse(fish, harvest, byBox) {
  let chances = [1];
  byBox.forEach((tagged, box) => {
    const [N, C] = [fish[box], fish[box] * harvest[box]];
    const own = [tabulate(tagged, (tag) => (N - C - tag) / (N - tag)).reduce((product, each) => product * each, 1)];
    for (let m = 0; m < tagged; m++) own.push((own[m] * (tagged - m) * (C - m)) / ((m + 1) * (N - C - tagged + m + 1)));
    const both = new Array(chances.length + tagged).fill(0);
    chances.forEach((before, m) => own.forEach((chance, more) => (both[m + more] += before * chance)));
    chances = both;
  });
  const errors = chances.map((_, m) => (((sum(byBox) + 1) * (dot(fish, harvest) + 1)) / (m + 1) - 1) / sum(fish) - 1);
  return Math.sqrt(
    dot(
      chances,
      errors.map((error) => error ** 2),
    ),
  );
}
