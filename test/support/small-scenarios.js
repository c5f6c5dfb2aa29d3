// Scenarios small enough for the reference backend to run by the hundred.
import { stringify } from 'yaml';
import { planOf } from '../../src/simulate/plan.js';
import { loadAssessedScenario } from '../../src/study/set-up/scenario.js';
import { filesOf } from './files.js';

const BOXES = `box,cpue_t_per_1000_hooks,area_km2,width_km,move_meanlog,move_cv,mean_weight_t
1,0.2,6,12,2.6,0.4,0.006
2,0.4,4,20,2.0,0.4,0.008
3,0.1,9,15,2.8,0.4,0.005
4,0.3,5,9,1.8,0.4,0.007
5,0.25,3,17,2.4,0.4,0.006
`;
const EFFORT = 'year,box,thousand_hooks\n2001,1,20\n2001,2,4\n2001,4,12\n2001,5,2\n';

/** A ring of three boxes with a tail of two. */
export const STATIC = {
  years: [2001, 2005],
  area: { boxes: 'boxes.csv', junctions: [[1, 3]] },
  population: { model: 'static', natural_mortality: 0.2 },
  movement: { model: 'lognormal' },
  fishing: { effort: 'effort.csv', pattern_year: 2001 },
  tagging: { releases: { total: 120, boxes: [1, 2, 3] } },
};

export const AGES = {
  ...STATIC,
  population: {
    model: 'age_structured',
    natural_mortality: 0.2,
    b0_t: 60,
    max_age: 7,
    growth: { linf_cm: 120, k: 0.25, t0: -0.2, cv: 0.1 },
    weight: { a_t: 2.5e-8, b: 2.8 },
    maturity: { curve: 'logistic', a50: 4, ato95: 2 },
    recruitment: { steepness: 0.7 },
  },
  fishing: { ...STATIC.fishing, catch_t: 9, selectivity: { curve: 'logistic', a50: 3, ato95: 1.5 } },
  tagging: { releases: { per_tonne: 14 } },
  observations: { length_bins_cm: { from: 40, to: 120, width: 20 } },
};

/** `base` with each section of `changes` merged in. A list replaces what was there. */
export function changed(base, changes) {
  const isSection = (value) => typeof value === 'object' && !Array.isArray(value);
  const merged = Object.entries(changes).map(([key, value]) => [
    key,
    isSection(value) ? { ...base[key], ...value } : value,
  ]);
  return { ...base, ...Object.fromEntries(merged) };
}

/** Settings may be YAML text or an object. */
export function load(settings, tables = {}) {
  const text = typeof settings === 'string' ? settings : stringify(settings, { aliasDuplicateObjects: false });
  return loadAssessedScenario(
    filesOf({ 'scenario.yaml': text, 'boxes.csv': BOXES, 'effort.csv': EFFORT, ...tables }),
    'scenario.yaml',
  );
}

export async function planFor(settings, tables, byBox) {
  return planOf((await load(settings, tables)).scenario, byBox);
}

const TAG_TROUBLES = {
  tagging_mortality: 0.15,
  initial_tag_loss: 0.2,
  tag_loss: 0.3,
  double_tagged: true,
  detection: 0.7,
  max_years_at_liberty: 2,
};
const SHIFTING_EFFORT = { effort_cv: 0.5, closure_chance: 0.2, follows_fish: 1 };
const DRIFT = [1, 2, 3, 4, 5].flatMap((from) => [
  { from, to: from, probability: 0.6 },
  { from, to: (from % 5) + 1, probability: 0.4 },
]);

const NOISY_FLEET = {
  ...SHIFTING_EFFORT,
  effort_autocorrelation: 0.7,
  catchability_cv: 0.4,
  catchability_autocorrelation: 0.5,
  unreported_share: { '2003-2004': 0.3 },
  misreporting: { mean: 0.9, cv: 0.2 },
};
const YEARLY_RATES = { detection: { 2003: 0.5 }, tagging_mortality: { 2001: 0.4, 2003: 0.1 } };
const BANDS = [
  { name: 'shallow', area_share: 1, depth_m: 500 },
  { name: 'deep', area_share: 2, depth_m: 1200 },
];
const PREFERS_DEEP = { depth_m: { curve: 'logistic', a50: 800, ato95: 600 } };

const CAPPED = {
  total: 120,
  max_tagged_share: 0.25,
  max_tags_per_tonne: 60,
  max_tags_per_box: [{ box: 4, max_tags: 31 }],
};
const ZONED = {
  zones: [
    { per_tonne: 9, boxes: [1, 2] },
    { per_tonne: 25, boxes: [4] },
  ],
  max_tags_per_box: 50,
};

/** Six cells of a grid of three by three, with columns of their own and no CPUE. */
export const CELLS = [
  [0, 0, 400, 1],
  [10, 0, 700, 1],
  [20, 0, 900, 0],
  [0, 10, 800, 0],
  [10, 10, 1300, 0],
  [20, 20, 1500, 0],
].map(([x_km, y_km, depth_m, nursery], box) => ({ box: box + 1, x_km, y_km, area_km2: 5, depth_m, nursery }));

export const GRID = changed(AGES, {
  area: { boxes: CELLS, layout: 'cells', junctions: [] },
  population: { recruitment: { steepness: 0.7, settles_by: 'nursery' } },
  movement: {
    model: 'preference',
    distance_km: 8,
    by_age: [{ from_age: 3, distance_km: 12, prefers: PREFERS_DEEP }],
  },
  fishing: {
    effort: undefined,
    catch_t: undefined,
    catch_by_box: [1.5, 0, 1, 0, 3, 12].map((catch_t, box) => ({ year: 2001, box: box + 1, catch_t })),
  },
  tagging: { releases: { total: 100, spread: 'catch' } },
});

/** Between them, these use every option of the operating models. */
export const STATIC_CASES = {
  'capped releases': changed(STATIC, { tagging: { releases: CAPPED } }),
  'a noisy fleet, clumps and rates by year': changed(STATIC, {
    fishing: NOISY_FLEET,
    tagging: { ...YEARLY_RATES, releases: { total: 120, per_haul: 10, spread: { catch: 1, even: 1 } } },
    observations: { dispersion: { recaptures: 2 } },
  }),
  'depth bands and a closure': changed(STATIC, {
    area: { depth_bands: BANDS },
    movement: { between_bands: { chance: 0.4, prefers: PREFERS_DEEP } },
    closures: [{ years: [2003, 2005], where: { depth_m: { below: 700 } } }],
  }),
  'the plain model': STATIC,
  'method A': changed(STATIC, { recapture: 'expected', tagging: { detection: 0.8 } }),
  'imperfect tags and independent deaths': changed(STATIC, {
    population: { deaths: 'independent' },
    tagging: TAG_TROUBLES,
  }),
  'most tags dying': changed(STATIC, { population: { natural_mortality: 0.9 }, tagging: { tagging_mortality: 0.2 } }),
  'mixed tags and a matrix': changed(STATIC, {
    movement: { model: 'matrix', matrix: DRIFT },
    tagging: { mixing_years: 2 },
  }),
  'shifting effort and tags by the tonne': changed(STATIC, {
    fishing: SHIFTING_EFFORT,
    tagging: { releases: { per_tonne: 14 } },
  }),
};

export const AGE_CASES = {
  'capped releases': changed(AGES, { fishing: { unreported_share: 0.2 }, tagging: { releases: CAPPED } }),
  'tags a tonne by zone': changed(AGES, { tagging: { releases: ZONED } }),
  'cells, preferences and catch by box, with the cap reached': GRID,
  'depth bands, movement by sex, and a closure': changed(AGES, {
    area: { depth_bands: BANDS },
    population: { sexes: [{ name: 'male' }, { name: 'female' }] },
    movement: {
      between_bands: { chance: 0.3 },
      by_age: [
        { sex: 'male', from_age: 4, model: 'mixed' },
        { sex: 'female', between_bands: { chance: 0.8, prefers: PREFERS_DEEP } },
      ],
    },
    closures: [{ years: [2003, 2005], boxes: ['1/shallow', 4], effort: 'lost' }],
  }),
  'noisy fleets and samples, clumps, and rates by fishery and year': changed(AGES, {
    population: { recruitment: { steepness: 0.7, sigma: 0.3, autocorrelation: 0.6, mean_from: { 2003: 0.7 } } },
    fishing: [
      { ...AGES.fishing, ...NOISY_FLEET, name: 'longline', catch_t: 5 },
      {
        ...AGES.fishing,
        name: 'pots',
        catch_t: 3,
        tagging_mortality: 0.5,
        selectivity: { curve: 'knife_edge', age: 2 },
      },
    ],
    tagging: { ...YEARLY_RATES, releases: { per_tonne: 14, per_haul: 8 } },
    observations: { ages_per_year: 40, lengths_per_year: 30, dispersion: { ages: 3, lengths: 2, recaptures: 2 } },
  }),
  'the plain model': AGES,
  'method A, with mixed tags': changed(AGES, { recapture: 'expected', tagging: { detection: 0.8, mixing_years: 2 } }),
  'imperfect tags, and deaths before fishing': changed(AGES, {
    population: { mortality_before_fishing: 0.5 },
    tagging: { ...TAG_TROUBLES, growth_delay_years: 1, length_preference: -2, min_age: 2 },
  }),
  'two sexes, two fisheries and a survey': changed(AGES, {
    population: {
      sexes: [{ name: 'male', growth: { linf_cm: 90, k: 0.3, t0: 0, cv: 0.1 } }, { name: 'female' }],
      recruitment: { steepness: 0.7, sigma: 0.3 },
    },
    fishing: [
      { ...AGES.fishing, name: 'longline', catch_t: 5, selectivity_shifts: [{ year: 2003, shift_years: 1 }] },
      {
        name: 'trawl',
        effort: { thousand_hooks: 30, spread: 'area' },
        detection: 0.5,
        selectivity: [AGES.fishing.selectivity, { curve: 'knife_edge', age: 2 }],
      },
    ],
    tagging: { releases: { total: 150, spread: { catch: 1, even: 1 } } },
    observations: {
      ages_per_year: 40,
      ageing_cv: 0.2,
      lengths_per_year: 30,
      cpue: { cv: 0.2, box_cv: 0.3, power: 0.5 },
      surveys: [{ name: 'survey', years: [2002, 2004], selectivity: { curve: 'knife_edge', age: 1 }, cv: 0.2 }],
    },
  }),
  'shifting effort, with the cap reached': changed(AGES, { fishing: { ...SHIFTING_EFFORT, catch_t: 16 } }),
  'movement by age and depletion': changed(AGES, {
    movement: {
      responds_to_depletion: true,
      density_rule: { intercept: 3, slope: 0.008, floor: 1 },
      by_age: [{ from_age: 5, distance_multiplier: 0.5 }],
    },
  }),
};
