import { readCasal2 } from '../../src/casal2/read.js';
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
