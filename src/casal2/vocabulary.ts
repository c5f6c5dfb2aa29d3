// The part of Casal2's language that isobath reads. Whatever else could change a result is refused.
import type { Problem } from '../input/errors.js';
import { nearest } from '../input/nearest.js';
import { type Block, changing } from './syntax/block.js';

const OBSERVATION = 'years categories time_step likelihood delta likelihood_multiplier simulation_likelihood tolerance';
const INDEX = `${OBSERVATION} error_value_multiplier=1 time_step_proportion selectivities catchability process_error table:obs`;
const COMPOSITION = `${OBSERVATION} error_value_multiplier plus_group sum_to_one simulated_data_sum_to_one process_errors table:obs table:error_values`;
const OF_STOCK = 'time_step_proportion selectivities';
const OF_CATCH = 'method_of_removal mortality_process mortality_instantaneous_process';
const ESTIMATE = 'parameter lower_bound upper_bound same estimation_phase mcmc_fixed';
const TRANSFORMATION = 'parameters prior_applies_to_restored_parameters';
const OF_TWO = `${TRANSFORMATION}=false`;
const PHASE = 'casal_initialisation_switch casal_intialisation_switch exclude_processes';
const CURVE = 'length_based intervals partition_type=model|age';
const LISTED = 'v length_based=false intervals partition_type=model|age';
const SHAPED = `${CURVE} alpha beta`;
const GROWTH =
  'cv_first cv_last by_length distribution=normal|lognormal|none length_weight time_step_proportions compatibility_option=casal2|casal';
const RECRUITMENT =
  'categories proportions b0 r0 steepness ssb age ssb_offset b0_initialisation_phase recruitment_multipliers standardise_years ycs_values ycs_years standardise_ycs_years prior_standardised_ycs=false';
const VARYING = 'parameter years';

/** By kind of block and then type, the subcommands and tables. After `=` come the only values that are supported. */
const SUPPORTED: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  model: {
    age: 'min_age max_age age_plus=true start_year final_year projection_final_year base_weight_units=tonnes initialisation_phases time_steps length_bins length_plus length_plus_group threads',
  },
  categories: { '': 'format names age_lengths' },
  initialisation_phase: { derived: PHASE, iterative: `${PHASE} years lambda convergence_years plus_group` },
  time_step: { '': 'processes' },
  process: {
    ageing: 'categories',
    null_process: '',
    recruitment_beverton_holt: RECRUITMENT,
    recruitment_ricker: RECRUITMENT,
    mortality_instantaneous:
      'categories m relative_m_by_age selectivities time_step_proportions time_step_ratio biomass=true table:catches table:method',
    tag_by_length:
      'years from to selectivities penalty initial_mortality initial_mortality_selectivity u_max n tolerance compatibility_option=casal2|casal table:proportions table:numbers',
    tag_loss:
      'categories tag_loss_rate time_step_proportions time_step_ratio selectivities tag_loss_type=single|double year',
  },
  derived_quantity: {
    biomass: 'time_step time_step_proportion time_step_proportion_method=weighted_sum categories selectivities',
  },
  selectivity: {
    constant: `${CURVE} a=0 b c beta`,
    knife_edge: `${SHAPED} e`,
    logistic: `${SHAPED} a50 ato95`,
    inverse_logistic: `${SHAPED} a50 ato95`,
    double_normal: `${SHAPED} mu sigma_l sigma_r`,
    double_normal_plateau: `${SHAPED} a1 a2 sigma_l sigma_r`,
    double_exponential: `${SHAPED} x0 x1 x2 y0 y1 y2`,
    all_values: LISTED,
    all_values_bounded: `${LISTED} l h`,
    multi_selectivity:
      'years selectivity_labels default_selectivity projection_selectivity length_based=false intervals',
  },
  time_varying: {
    constant: `${VARYING} values value`,
    exogenous: `${VARYING} a exogenous_variable`,
    annual_shift: `${VARYING} a b c values scaling_years`,
    linear: `${VARYING} slope intercept`,
  },
  age_length: {
    von_bertalanffy: `${GROWTH} linf k t0`,
    schnute: `${GROWTH} y1 y2 tau1 tau2 a b`,
    data: `${GROWTH} external_gaps=mean|nearest_neighbour internal_gaps=mean|nearest_neighbour|interpolate time_step_measurements_were_made table:data`,
  },
  length_weight: { basic: 'a b units' },
  ageing_error: { normal: 'cv k normalise_rows', none: '', data: 'table:data tolerance', off_by_one: 'p1 p2 k' },
  catchability: { free: 'q', nuisance: 'lower_bound upper_bound q' },
  penalty: { process: 'multiplier log_scale' },
  likelihood: { multinomial: '', lognormal: '', binomial: '' },
  observation: {
    abundance: INDEX,
    biomass: INDEX,
    proportions_at_age: `${COMPOSITION} ${OF_STOCK} min_age max_age ageing_error`,
    proportions_at_length: `${COMPOSITION} ${OF_STOCK} length_bins`,
    process_removals_by_age: `${COMPOSITION} ${OF_CATCH} min_age max_age ageing_error`,
    process_removals_by_length: `${COMPOSITION} ${OF_CATCH} length_bins`,
    tag_recapture_by_length: `${OBSERVATION} ${OF_STOCK} error_value_multiplier=1 process_error=0 overlap_scalar tagged_categories tagged_selectivities detection dispersion length_bins plus_group table:recaptured table:scanned`,
  },
  estimate: {
    uniform: ESTIMATE,
    uniform_log: ESTIMATE,
    normal: `${ESTIMATE} mu cv`,
    normal_by_stdev: `${ESTIMATE} mu sigma`,
    normal_log: `${ESTIMATE} mu sigma`,
    lognormal: `${ESTIMATE} mu cv`,
    students_t: `${ESTIMATE} mu sigma df`,
    beta: `${ESTIMATE} mu sigma a b`,
  },
  parameter_transformation: {
    log: TRANSFORMATION,
    inverse: TRANSFORMATION,
    sqrt: TRANSFORMATION,
    logistic: `${TRANSFORMATION} lower_bound upper_bound`,
    simplex: `${TRANSFORMATION} sum_to_one`,
    average_difference: OF_TWO,
    difference: `${OF_TWO} difference_parameter`,
    log_sum: OF_TWO,
    orthogonal: OF_TWO,
  },
  additional_prior: {
    uniform_log: 'parameter',
    lognormal: 'parameter mu cv',
    beta: 'parameter mu sigma a b',
    vector_average: 'parameter method=k|l|m k multiplier',
    vector_smoothing: 'parameter log_scale multiplier lower_bound upper_bound r',
    element_difference: 'parameter second_parameter multiplier',
  },
};

/** These say what to print, check or do next. None changes the objective. */
export const IGNORED_KINDS = ['report', 'minimiser', 'assert', 'mcmc', 'profile', 'project', 'simulate'];

/** These do nothing unless another block names them. */
export const PASSIVE_KINDS = [
  ...['initialisation_phase', 'time_step', 'process', 'derived_quantity', 'selectivity', 'age_length', 'age_weight'],
  ...['length_weight', 'ageing_error', 'catchability', 'penalty', 'likelihood'],
];

const ELSEWHERE = `${changing('remove it')}; docs/casal2.md lists what is supported`;
const IN_PARTITION = ['transition_category', 'transition_category_by_age', 'maturation', 'markovian_movement'];

function typeOf(block: Block): string {
  return block.type || (block.kind === 'model' ? 'age' : '');
}

/** What a block may hold, each with the values that it is limited to, if any. */
function partsOf(block: Block): Map<string, string | undefined> {
  const types = Object.hasOwn(SUPPORTED, block.kind) ? SUPPORTED[block.kind] : {};
  const listed = Object.hasOwn(types, typeOf(block)) ? types[typeOf(block)].split(' ') : [];
  return new Map(['type', 'label', ...listed].map((part) => [part.split('=')[0], part.split('=')[1]]));
}

/** For each subcommand whose values are limited, a function that refuses any other. */
export function valueChecksOf(block: Block): (() => unknown)[] {
  return [...partsOf(block)].flatMap(([key, values]) => {
    if (values === undefined) return [];
    if (/^(true|false|\d+)$/.test(values)) return () => block.demand(key, JSON.parse(values) as boolean | number);
    return () => block.choice(key, values.split('|'));
  });
}

/** Everything in a block that isobath does not know. */
export function unsupportedIn(block: Block): Problem[] {
  const problem = (key: string | undefined, message: string, word: string, known: readonly string[]): Problem => {
    const guess = nearest(word, known);
    return {
      ...block.placeOf(key),
      message,
      remedy: guess ? `Write "${guess}" if that is what you meant. ${ELSEWHERE}` : ELSEWHERE,
    };
  };
  if (!Object.hasOwn(SUPPORTED, block.kind)) {
    return [
      problem(undefined, 'this kind of block is not supported', block.kind, [
        ...Object.keys(SUPPORTED),
        ...IGNORED_KINDS,
      ]),
    ];
  }
  const types = SUPPORTED[block.kind];
  const type = typeOf(block);
  if (!Object.hasOwn(types, type)) {
    const refusal = (message: string, remedy: string): Problem[] => [{ ...block.placeOf('type'), message, remedy }];
    const [names, guess] = [Object.keys(types).join(', '), nearest(type, Object.keys(types))];
    if ('' in types) return refusal('this kind of block has no type', 'Remove it');
    if (!type) return refusal('the type is missing', `Give one of: ${names}`);
    if (block.kind === 'process' && IN_PARTITION.includes(type))
      return refusal(
        'maturity or areas in the partition are not supported',
        changing('keep only sexes and tags as categories'),
      );
    const meant = guess ? `Write "${guess}" if that is what you meant. ` : '';
    return refusal(`the type "${type}" is not supported`, meant + changing(`use one of ${names}`));
  }
  const known = [...partsOf(block).keys()];
  return [
    ...[...block.entries.keys()]
      .filter((key) => !known.includes(key))
      .map((key) =>
        problem(
          key,
          'this subcommand is not supported',
          key,
          known.filter((each) => !each.includes(':')),
        ),
      ),
    ...[...block.tables.keys()]
      .filter((name) => !known.includes(`table:${name}`))
      .map((name) =>
        problem(
          name,
          'this table is not supported',
          name,
          known.filter((each) => each.includes(':')).map((each) => each.slice('table:'.length)),
        ),
      ),
  ];
}
