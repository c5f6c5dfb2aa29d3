// A posterior sample in words and columns.
import {
  type PosteriorSample,
  type Variable,
  derivedSeries,
} from '../../../estimate/integrated/analyses/posterior/mcmc.js';
import { mean, sum } from '../../../statistics/vectors.js';
import { fixed, percent, significant } from '../../shared/numbers.js';
import { firstFew } from '../../shared/phrases.js';
import { type TextColumn, printable, textTable } from '../../shared/text-table.js';

/** The limits that Vehtari et al. (2021) advise. */
const MOST_R_HAT = 1.01;
const LEAST_EFFECTIVE_DRAWS = 400;
const MOST_NAMED = 4;

function variableName({ quantity, year }: Variable): string {
  return year === null ? quantity : `${quantity} ${year}`;
}

/** B0, and the last year's SSB and status. */
export function keyVariables(sample: PosteriorSample): Variable[] {
  return ['b0', 'ssb', 'status'].flatMap((name) => derivedSeries(sample, name).slice(-1));
}

/** The key variables, and then the parameters that are not among them. */
export function tabledVariables(sample: PosteriorSample): Variable[] {
  const parameters = sample.variables.filter(({ kind, quantity }) => kind === 'parameter' && quantity !== 'b0');
  return [...keyVariables(sample), ...parameters];
}

export const VARIABLE_COLUMNS: readonly TextColumn<Variable>[] = [
  { title: '', cell: variableName, align: 'left' },
  { title: 'median', cell: ({ summary }) => significant(summary.median, 3) },
  { title: 'lower 95%', cell: ({ summary }) => significant(summary.lower, 3) },
  { title: 'upper 95%', cell: ({ summary }) => significant(summary.upper, 3) },
  { title: 'R-hat', cell: ({ summary }) => fixed(summary.r_hat, 3) },
  { title: 'ESS', cell: ({ summary }) => fixed(summary.ess_bulk) },
  { title: 'tail ESS', cell: ({ summary }) => fixed(summary.ess_tail) },
  { title: 'Geweke z', cell: ({ summary }) => fixed(summary.geweke_z, 1) },
  { title: 'stationary', cell: ({ summary, traces }) => `${fixed(summary.chains_stationary)}/${traces.length}` },
];

export function samplerSummary({ settings, chains }: PosteriorSample): string {
  const name = settings.sampler === 'nuts' ? 'NUTS' : 'Metropolis';
  const thinning = settings.thin > 1 ? ` (one in ${fixed(settings.thin)})` : '';
  const acceptance = percent(mean(chains.map((chain) => chain.acceptance)), 0);
  return (
    `${name}: ${chains.length} × ${fixed(settings.draws)} draws${thinning} after a warm-up of ` +
    `${fixed(settings.warmUp)}, seed ${settings.seed}, acceptance ${acceptance}.`
  );
}

/** Reasons to doubt the sample, each with what to do. */
export function posteriorWarnings(sample: PosteriorSample): string[] {
  const variables = tabledVariables(sample).filter(({ kind, summary }) => kind === 'parameter' || summary.sd > 0);
  const apart = variables.filter(({ summary }) => !(summary.r_hat <= MOST_R_HAT));
  const thin = variables.filter(({ summary }) => !(summary.ess_bulk >= LEAST_EFFECTIVE_DRAWS));
  const divergences = sum(sample.chains.map((chain) => chain.divergences));
  const cutShort = sum(sample.chains.map((chain) => chain.depthLimitHits));
  const iterations = fixed(sample.chains.length * sample.settings.draws * sample.settings.thin);
  return [
    apart.length > 0 && `R-hat is above ${MOST_R_HAT} for ${listed(apart)}. Raise draws and warm_up.`,
    thin.length > 0 && `There are fewer than ${LEAST_EFFECTIVE_DRAWS} effective draws of ${listed(thin)}. Raise draws.`,
    divergences > 0 &&
      `${fixed(divergences)} of ${iterations} trajectories diverged, so part of the posterior may be missed. ` +
        'Raise target_acceptance, or narrow the priors of parameters that the data say little about.',
    cutShort > 0 &&
      `${fixed(cutShort)} of ${iterations} trajectories reached the limit of steps, which slows mixing. Raise warm_up.`,
  ].filter((warning) => warning !== false);
}

function listed(variables: readonly Variable[]): string {
  return printable(firstFew(variables.map(variableName), MOST_NAMED));
}

export function posteriorText(sample: PosteriorSample): string {
  return `Posterior\n${samplerSummary(sample)}\n${textTable(VARIABLE_COLUMNS, keyVariables(sample))}`;
}
