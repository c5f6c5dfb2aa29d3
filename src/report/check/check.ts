// Reads a file of any kind with the very loader that its command uses, and says what it holds.
import type { Assessment } from '../../assess/assessment.js';
import { assessmentOf, isCasal2, loadAssessment } from '../../assess/load.js';
import { kindOf } from '../../design/file-kind.js';
import { loadDesign } from '../../design/load.js';
import { type Problem, describeProblem } from '../../input/errors.js';
import { yearsIn } from '../../input/fields.js';
import type { Files } from '../../input/files.js';
import { type Settings, readSettings } from '../../input/settings.js';
import { planOf } from '../../simulate/plan.js';
import { simulatorOf } from '../../simulate/simulator.js';
import { wasm } from '../../simulate/wasm/backend.js';
import { studyFrom } from '../../study/set-up/load.js';
import { type AssessedScenario, assessedScenarioFrom } from '../../study/set-up/scenario.js';
import { dataSummary } from '../assess/text.js';
import { fixed, percent } from '../shared/numbers.js';
import { counted } from '../shared/phrases.js';
import { printable } from '../shared/text-table.js';
import { type Fact, factsText, spanOf } from './facts.js';
import { scenarioText } from './scenario.js';
import { warningsAbout } from './warnings.js';

interface Checked {
  readonly kind: string;
  readonly name: string;
  readonly summary: string;
  readonly warnings: readonly string[];
}

export async function checkFile(files: Files, file: string): Promise<Checked> {
  if (isCasal2(file)) return checkAssessment(await loadAssessment(files, file));
  const settings = await readSettings(files, file);
  const kind = kindOf(settings.value);
  if (kind === 'assessment') return checkAssessment(await assessmentOf(files, settings));
  if (kind === 'design') return checkDesign(files, file);
  return kind === 'study' ? checkStudy(files, settings) : checkScenario(files, settings);
}

async function checkScenario(files: Files, settings: Settings): Promise<Checked> {
  const { scenario, warnings } = await assessedScenarioFrom(files, settings);
  return { kind: 'scenario', name: scenario.name, ...tryOut(scenario, warnings) };
}

/** Every scenario is validated, and the first is described. */
async function checkStudy(files: Files, settings: Settings): Promise<Checked> {
  const study = await studyFrom(files, settings);
  const { name, scenarios, factors, replicates, targetMcse } = study.outline;
  const [{ management }] = scenarios;
  const total = `${targetMcse === undefined ? '' : 'up to '}${fixed(scenarios.length * replicates)} replicates in all`;
  const facts = [
    ['Scenarios', `${fixed(scenarios.length)}, with ${total}`] as const,
    ...factors.map(({ name, levels }): Fact => [name, levels.join(', ')]),
    ...(management ? [['Managed', `${management.firstYear} to ${management.lastYear}`] as const] : []),
    ...(management?.procedures ?? []).map(({ name, estimator = 'no estimator', summary }): Fact => [
      `Procedure ${name}`,
      `${estimator}: ${summary}`,
    ]),
  ];
  const first = await study.scenario(0);
  return { kind: 'study', name, ...tryOut(first, study.warnings, facts) };
}

async function checkDesign(files: Files, file: string): Promise<Checked> {
  const { problem, warnings } = await loadDesign(files, file);
  const { name, estimator, tagsPerYear, taggingYears, researchShare, target, cases } = problem;
  const facts: Fact[] = [
    ['Estimator', estimator.label],
    ['Tags to place', `${fixed(tagsPerYear)} a year, ${spanOf(yearsIn(taggingYears))}`],
    ['Research', `${percent(researchShare)} of the hooks`],
    ['Target', target ? `${target.measure} of ${percent(target.value)}` : 'none'],
    ['Cases', cases.map((each) => each.name).join('; ')],
  ];
  return { kind: 'design', name, ...tryOut(cases[0].scenario, warnings, facts) };
}

/** Describes a scenario by simulating its first replicate. `facts` are those of a file that builds on it. */
function tryOut(
  scenario: AssessedScenario,
  problems: readonly Problem[],
  facts?: readonly Fact[],
): Pick<Checked, 'summary' | 'warnings'> {
  const first = simulatorOf(planOf(scenario), wasm)(1);
  const opening = facts ? `${factsText(facts)}\n\nThe first scenario, ${printable(scenario.name)}:\n` : '';
  return {
    summary: opening + scenarioText(scenario, first),
    warnings: [...problems.map(describeProblem), ...warningsAbout(scenario, first)],
  };
}

function checkAssessment(assessment: Assessment): Checked {
  const { name, observations, estimators, base, warnings } = assessment;
  const { compositions = [], indices = [], abundancesAtLength = [], ageLengthSamples = [] } = observations;
  const series = [...compositions, ...indices, ...abundancesAtLength, ...ageLengthSamples];
  const facts: Fact[] = [
    ['Data', dataSummary(assessment)],
    ...series.map(({ name, years }): Fact => [`Series ${name}`, years.length > 0 ? spanOf(years) : 'empty']),
    ['Estimators', estimators.map(({ label }) => label).join(', ')],
  ];
  if (base) facts.push(['Estimated', `${counted(base.description.parameters.length, 'parameter')}, in ${base.label}`]);
  if (base?.ignored) facts.push(['Ignored', `${counted(base.ignored.length, 'block')}, which assess lists`]);
  return { kind: 'assessment', name, summary: factsText(facts), warnings: warnings.map(describeProblem) };
}
