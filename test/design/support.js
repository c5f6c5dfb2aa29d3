import { stringify } from 'yaml';
import { loadDesign } from '../../src/design/load.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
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
