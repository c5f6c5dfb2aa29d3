import { expect } from 'vitest';
import { Population } from '../../src/biology/single-area/population.js';
import { readCasal2 } from '../../src/casal2/read.js';
import { Model } from '../../src/estimate/integrated/model.js';
import { stockReader } from '../../src/manage/fitted-stock.js';
import { filesOf } from './files.js';

/** A made-up assessment, small enough to check by hand, with one of most kinds of block. */
export const SMALL = `@model
min_age 1
max_age 4
start_year 2001
final_year 2004
initialisation_phases start
time_steps summer winter
length_bins 20 50 80
@initialisation_phase start
type derived
@categories
format sex.tag
names m,f.none,2002
age_lengths growth*4
@time_step summer
processes recruit die shed tag
@time_step winter
processes die shed grow_older
@process grow_older
type ageing
categories *
@process recruit
type recruitment_beverton_holt
categories tag=none
proportions 0.5 0.5
b0 5000
steepness 0.8
ssb ssb
recruitment_multipliers 1 0.5 1.5 1
@derived_quantity ssb
type biomass
time_step winter
categories *
selectivities mature
@process die
type mortality_instantaneous
categories *
m 0.3
relative_m_by_age one
time_step_proportions 0.4 0.6
table catches
year line
2002 300
2003 400
2004 350
end_table
table method
method category selectivity u_max time_step penalty
line * hooked 0.9 summer short
end_table
@penalty short
type process
multiplier 10
@process tag
type tag_by_length
years 2002
from m.none + f.none
to format=*.2002
selectivities hooked
initial_mortality 0.1
table numbers
2002 100 600 300
end_table
@process shed
type tag_loss
categories tag=2002
tag_loss_rate 0.05
time_step_proportions 0.5 0.5
year 2002
@selectivity one
type constant
c 1
@selectivity mature
type all_values_bounded
l 2
h 3
v 0.5 1
@selectivity hooked
type logistic
a50 2
ato95 1
@age_length growth
type von_bertalanffy
linf 110
k 0.4
t0 0
cv_first 0.15
length_weight heft
@length_weight heft
type basic
units kgs
a 1e-5
b 3
@observation ages
type process_removals_by_age
method_of_removal line
categories sex=m+ sex=f+
years 2003
min_age 1
max_age 3
likelihood multinomial
table obs
2003 0.04 0.08 0.38 0.06 0.09 0.35
end_table
table error_values
2003 200
end_table
@observation cpue
type biomass
categories *+
selectivities hooked
time_step summer
catchability q
years 2003:2004
likelihood lognormal
table obs
2003 1.1 0.2
2004 0.9 0.2
end_table
@catchability q
type nuisance
@observation returns
type tag_recapture_by_length
categories *+
tagged_categories tag=2002+
selectivities one
tagged_selectivities one
time_step summer
detection 1
years 2003
likelihood binomial
table recaptured
2003 0 12 40
end_table
table scanned
2003 5000 20000 45000
end_table
@estimate
parameter process[recruit].b0
lower_bound 500
upper_bound 1e6
type uniform_log
@estimate
parameter selectivity[hooked].a50
lower_bound 0.5
upper_bound 4
type uniform
@report all
type default
`;

/** Reads `text` as config.csl2, beside any other files. */
export function readText(text, others = {}) {
  return readCasal2(filesOf({ 'config.csl2': text, ...others }), 'config.csl2');
}

/** SMALL with each piece of text replaced. */
export function edited(changes) {
  return Object.entries(changes).reduce((text, [from, to]) => {
    if (!text.includes(from)) throw new Error(`The configuration has no "${from}"`);
    return text.replace(from, to);
  }, SMALL);
}

/**
 * The projection shares no arithmetic with the model. So three more years of the model, each with the last catches and
 * average recruitment, must give the SSB of the projected stock; and without fishing, that stock must settle at B0.
 */
export function expectProjectionToFollow(model, point) {
  const { description, inputs } = model;
  const [first, last] = description.years;
  const later = [1, 2, 3].map((more) => last + more);
  const held = (byYear) => byYear && { ...byYear, ...Object.fromEntries(later.map((year) => [year, byYear[last]])) };
  const grown = (growth) =>
    growth && { ...growth, measured: growth.measured && { ...growth.measured, byYear: held(growth.measured.byYear) } };
  const longer = new Model({
    description: {
      ...description,
      years: [first, last + later.length],
      gears: description.gears.map((gear) => ({ ...gear, byYear: held(gear.byYear) })),
      sexes: description.sexes.map((sex) => ({
        ...sex,
        growth: grown(sex.growth),
        taggedGrowth: grown(sex.taggedGrowth),
      })),
    },
    observations: {
      ...inputs.observations,
      fisheries: inputs.observations.fisheries.map(({ name, catchTonnes }) => ({
        name,
        catchTonnes: [...catchTonnes, ...later.map(() => catchTonnes.at(-1))],
      })),
    },
  });
  const expected = longer.quantities(later.map((year) => ({ quantity: 'ssb', year })))(point);

  const stock = stockReader(model, {})(point);
  const shares = stock.cycle.steps.flatMap(({ fisheries }) => fisheries.map(({ catchShare }) => catchShare));
  const population = new Population(stock.cycle);
  population.start(stock);
  for (const ssb of expected) {
    population.recruit(1);
    population.fish((fishery, vulnerable) => (shares[fishery] * inputs.observations.catchTonnes.at(-1)) / vulnerable);
    population.age();
    // Fish that lose their tags leave a Casal2 model, and stay in a projection.
    expect(population.ssb / ssb).toBeCloseTo(1, description.tagging ? 1 : 9);
  }
  if (model.recorded.schedules.growthVaries) return;
  const [r0] = model.quantities([{ quantity: 'r0', year: null }])(point);
  const { ssb, numbers } = population.equilibrium([]);
  const [unfished] = model.reader([model.recorded.population.unfished.numbers])(point);
  const total = (values) => values.reduce((a, b) => a + b);
  expect(ssb).toBeCloseTo(1, 9);
  // In the usual order of the year, the equilibrium already holds the year's recruits.
  const before = numbers.filter((_, index) => index % population.ages > 0);
  expect((total(before) * stock.b0) / r0).toBeCloseTo(total(unfished) / r0, 9);
}
