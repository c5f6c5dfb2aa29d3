// The part of Casal2's language that isobath reads. Whatever else could change a result is refused.
import type { Problem } from '../input/errors.js';
import { nearest } from '../input/nearest.js';
import type { Block } from './syntax/block.js';

const OBSERVATION =
  'years categories time_step likelihood delta likelihood_multiplier error_value_multiplier simulation_likelihood tolerance';
const INDEX = `${OBSERVATION} time_step_proportion selectivities catchability process_error table:obs`;
const COMPOSITION = `${OBSERVATION} plus_group sum_to_one simulated_data_sum_to_one process_errors table:obs table:error_values`;
const OF_STOCK = 'time_step_proportion selectivities';
const OF_CATCH = 'method_of_removal mortality_process mortality_instantaneous_process';
const ESTIMATE = 'parameter lower_bound upper_bound same estimation_phase mcmc_fixed';
const TRANSFORMATION = 'parameters prior_applies_to_restored_parameters';

/** By kind of block and then type, the subcommands and tables. */
const SUPPORTED: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  model: {
    age: 'min_age max_age age_plus start_year final_year projection_final_year base_weight_units initialisation_phases time_steps length_bins length_plus length_plus_group threads',
  },
  categories: { '': 'format names age_lengths' },
  initialisation_phase: { derived: 'casal_initialisation_switch' },
  time_step: { '': 'processes' },
  process: {
    ageing: 'categories',
    null_process: '',
    recruitment_beverton_holt:
      'categories proportions b0 steepness ssb age ssb_offset b0_initialisation_phase recruitment_multipliers standardise_years ycs_values ycs_years standardise_ycs_years',
    mortality_instantaneous: 'categories m relative_m_by_age time_step_proportions biomass table:catches table:method',
    tag_by_length:
      'years from to selectivities penalty initial_mortality u_max n tolerance compatibility_option table:proportions table:numbers',
    tag_loss: 'categories tag_loss_rate time_step_proportions selectivities tag_loss_type year',
  },
  derived_quantity: { biomass: 'time_step time_step_proportion time_step_proportion_method categories selectivities' },
  selectivity: {
    constant: 'c',
    knife_edge: 'e alpha',
    logistic: 'a50 ato95 alpha',
    double_normal: 'mu sigma_l sigma_r alpha',
    double_normal_plateau: 'a1 a2 sigma_l sigma_r alpha',
    all_values: 'v',
    all_values_bounded: 'l h v',
  },
  age_length: {
    von_bertalanffy:
      'linf k t0 cv_first cv_last by_length distribution length_weight time_step_proportions compatibility_option',
  },
  length_weight: { basic: 'a b units' },
  ageing_error: { normal: 'cv k', none: '' },
  catchability: { free: 'q', nuisance: 'lower_bound upper_bound' },
  penalty: { process: 'multiplier log_scale' },
  observation: {
    abundance: INDEX,
    biomass: INDEX,
    proportions_at_age: `${COMPOSITION} ${OF_STOCK} min_age max_age ageing_error`,
    proportions_at_length: `${COMPOSITION} ${OF_STOCK} length_bins`,
    process_removals_by_age: `${COMPOSITION} ${OF_CATCH} min_age max_age ageing_error`,
    process_removals_by_length: `${COMPOSITION} ${OF_CATCH} length_bins`,
    tag_recapture_by_length: `${OBSERVATION} ${OF_STOCK} tagged_categories tagged_selectivities detection dispersion length_bins plus_group table:recaptured table:scanned`,
  },
  estimate: {
    uniform: ESTIMATE,
    uniform_log: ESTIMATE,
    normal: `${ESTIMATE} mu cv`,
    normal_by_stdev: `${ESTIMATE} mu sigma`,
    lognormal: `${ESTIMATE} mu cv`,
  },
  parameter_transformation: { log: TRANSFORMATION, simplex: `${TRANSFORMATION} sum_to_one` },
  additional_prior: { uniform_log: 'parameter', vector_average: 'parameter method k multiplier' },
};

/** These say what to print, check or do next. None changes the objective. */
export const IGNORED_KINDS = ['report', 'minimiser', 'assert', 'mcmc', 'profile', 'project', 'simulate'];

/** These do nothing unless another block names them. */
export const PASSIVE_KINDS = [
  ...['initialisation_phase', 'time_step', 'process', 'derived_quantity', 'selectivity', 'age_length', 'age_weight'],
  ...['length_weight', 'ageing_error', 'catchability', 'penalty', 'likelihood'],
];

const ELSEWHERE = 'Remove it if the assessment can do without it; docs/casal2.md lists what is supported';

/** Everything in a block that isobath does not know. */
export function unsupportedIn(block: Block): Problem[] {
  const problem = (key: string | undefined, message: string, word: string, known: readonly string[]): Problem => {
    const guess = nearest(word, known);
    return {
      ...block.placeOf(key),
      message,
      remedy: guess
        ? `Write "${guess}" if that is what you meant. Otherwise: ${ELSEWHERE.replace('R', 'r')}`
        : ELSEWHERE,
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
  const type = block.type || (block.kind === 'model' ? 'age' : '');
  if (!Object.hasOwn(types, type)) {
    const message = type ? `the type "${type}" is not supported` : 'the type is missing';
    return [
      {
        ...block.placeOf('type'),
        message,
        remedy: '' in types ? 'Remove it' : `Use one of: ${Object.keys(types).join(', ')}`,
      },
    ];
  }
  const known = ['type', ...types[type].split(' ')];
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
