// The few sentences with which the terminal and the report open.
import type { DesignResults } from '../../design/results.js';
import { fixed, percent, signedPercent, significant } from '../shared/numbers.js';
import { counted } from '../shared/phrases.js';
import { errorPhrase, rough, tagsPhrase, withError } from './wording.js';

/** What to do and the error to expect; why, and what it costs; how that compares with now; and how far to trust it. */
export function recommendationOf(results: DesignResults): string[] {
  const floor = results.target ? 'the number of tags' : 'the error, like any number of tags that it leads to,';
  return [
    [action(results), expectation(results)],
    [reason(results), cost(results), caps(results)],
    [comparedWithNow(results)],
    results.recommendation.is_lower_bound
      ? [
          `The scenario has none of the noise of real fleets, such as shifting effort or tags in clumps, so ${floor} is a lower bound.`,
        ]
      : [],
  ]
    .map((sentences) => sentences.filter(Boolean).join(' '))
    .filter(Boolean);
}

function span([first, last]: readonly number[]): string {
  return first === last ? `${first}` : `${first} to ${last}`;
}

function action(results: DesignResults): string {
  const { tags_per_year, tagging_years, research_share, recommendation, boxes } = results;
  const research =
    research_share > 0
      ? `, and set ${significant(100 * research_share, 2).replace(/\.0+$/, '')}% of the hooks where the design says`
      : recommendation.offered_research_share > 0
        ? ', with no research hooks'
        : '';
  const used = counted(boxes.filter(({ tags }) => tags > 0).length, 'box', 'boxes');
  return `Release ${tagsPhrase(results, tags_per_year)} in ${span(tagging_years)}, over ${used}${research}.`;
}

function expectation({ recommendation: design, estimator, quantity, years, target, optimise }: DesignResults): string {
  const measure = target?.measure ?? 'rmse';
  const simulated =
    measure === 'cv' ? withError(design.cv, design.cv_mcse) : withError(design.rel_rmse, design.rel_rmse_mcse);
  return [
    `Expect ${errorPhrase(measure, design[`predicted_${measure}`])} in ${estimator}'s ${quantity}`,
    years ? ` in ${span(years)}` : '',
    optimise === 'worst_case' ? `, in the worst case, "${design.case}"` : '',
    simulated && ` (simulated: ${simulated}, with a bias of ${signedPercent(design.rel_bias)})`,
    '.',
  ].join('');
}

function reason(results: DesignResults): string {
  const { recommendation: design, target, budget } = results;
  const forBudget = `This is the best programme for a budget of ${fixed(budget)} a year.`;
  if (!target) {
    if (design.basis === 'budget') return forBudget;
    return design.tags_per_year < design.offered_tags_per_year
      ? `The catch has room for only this many of today's ${fixed(design.offered_tags_per_year)} tags.`
      : "This is the best spread of today's number of tags. Set a target or a budget to have the number chosen too.";
  }
  const goal = errorPhrase(target.measure, target.value);
  if (design.basis === 'target') return `This is the cheapest programme that meets the target, ${goal}.`;
  const instead =
    design.basis === 'budget' ? forBudget : 'This is the cheapest programme that comes about as near as any.';
  return `The target, ${goal}, is out of reach: ${obstacle(results)}. ${instead}`;
}

function obstacle({ recommendation: { obstacle, binding_caps }, needs }: DesignResults): string {
  const need = needs.find(({ spread, varying }) => spread === 'best' && varying === 'tags');
  const binding = new Intl.ListFormat('en-GB').format(
    binding_caps.map(({ name, boxes }) => `${name} in ${counted(boxes, 'box', 'boxes')}`),
  );
  const limits = binding && ` (${binding})`;
  if (obstacle === 'budget')
    return `it needs more than the budget${need?.status === 'met' ? `, such as ${fixed(need.tags_per_year)} tags at ${fixed(need.cost_per_year)} a year` : ''}`;
  if (obstacle === 'limit') return `there is too little room for tags where they are needed${limits}`;
  const left = rough(need?.least_error ?? NaN);
  return obstacle === 'bias'
    ? `however many tags are released, bias leaves ${left}${limits && `, with the limits on where they may go${limits}`}`
    : `however many tags are released, the noise in the fishing and the other data leaves ${left}`;
}

function cost({ recommendation: { cost_per_year } }: DesignResults): string {
  return Number.isNaN(cost_per_year) ? '' : `It costs ${fixed(cost_per_year)} a year.`;
}

function caps({
  max_tagged_share: share,
  max_tags_per_tonne: perTonne,
  recommendation: design,
}: DesignResults): string {
  const most = [
    share !== null &&
      (share < 1 ? `${Number((100 * share).toPrecision(6))}% of the fish caught there` : 'the fish caught there'),
    perTonne !== null && `${perTonne} fish a tonne`,
  ].filter(Boolean);
  const isShort = design.tags_released < 0.99 * design.tags_per_year;
  return [
    most.length > 0 && `No box tags more than ${most.join(', or ')}.`,
    isShort && `Some years catch too few fish for them all, so ${fixed(design.tags_released)} tags go out on average.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function comparedWithNow({ current, target }: DesignResults): string {
  if (!current) return "The scenario's own tagging gives no estimate to compare this with.";
  const { tags_per_year, cost_per_year, cv, rel_rmse, rel_bias, n, n_failed } = current;
  const now = `Now, ${fixed(tags_per_year)} tags a year${Number.isNaN(cost_per_year) ? '' : ` cost ${fixed(cost_per_year)} and`} give`;
  if (n < 2) return `${now} no usable estimate in ${n_failed} of ${n + n_failed} replicates.`;
  const error = target?.measure === 'cv' ? errorPhrase('cv', cv) : errorPhrase('rmse', rel_rmse);
  const failed = n_failed > 0 ? `; ${percent(n_failed / (n + n_failed), 0)} of replicates give no estimate` : '';
  return `${now} ${error}, with a bias of ${signedPercent(rel_bias)}${failed}.`;
}
