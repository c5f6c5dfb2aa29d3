// Reads a file of any kind with the very loader that its command uses, and says what it holds.
import { assessmentOf } from '../../assess/assessment.js';
import { describeProblem } from '../../input/errors.js';
import type { Files } from '../../input/files.js';
import { type Settings, readSettings } from '../../input/settings.js';
import { scenarioFrom } from '../../scenario/load.js';
import { planOf } from '../../simulate/plan.js';
import { simulatorOf } from '../../simulate/simulator.js';
import { wasm } from '../../simulate/wasm/backend.js';
import { dataSummary } from '../assessment/text.js';
import { doubtsAbout } from './doubts.js';
import { type Fact, factsText, spanOf } from './facts.js';
import { scenarioText } from './scenario.js';

interface Checked {
  readonly kind: string;
  readonly name: string;
  readonly summary: string;
  readonly warnings: readonly string[];
}

export async function checkFile(files: Files, file: string): Promise<Checked> {
  const settings = await readSettings(files, file);
  const has = (key: string): boolean => Object.hasOwn(Object(settings.value), key);
  if (has('data')) return checkAssessment(files, settings);
  return checkScenario(files, settings);
}

async function checkScenario(files: Files, settings: Settings): Promise<Checked> {
  const { scenario, warnings } = await scenarioFrom(files, settings);
  const first = simulatorOf(planOf(scenario), wasm)(1);
  return {
    kind: 'scenario',
    name: scenario.name,
    summary: scenarioText(scenario, first),
    warnings: [...warnings.map(describeProblem), ...doubtsAbout(scenario, first)],
  };
}

async function checkAssessment(files: Files, settings: Settings): Promise<Checked> {
  const assessment = await assessmentOf(files, settings);
  const { name, observations, estimators, warnings } = assessment;
  const { compositions = [], indices = [], abundancesAtLength = [], ageLengthSamples = [] } = observations;
  const series = [...compositions, ...indices, ...abundancesAtLength, ...ageLengthSamples];
  const summary = factsText([
    ['Data', dataSummary(assessment)],
    ...series.map(({ name, years }): Fact => [`Series ${name}`, years.length > 0 ? spanOf(years) : 'empty']),
    ['Estimators', estimators.map(({ label }) => label).join(', ')],
  ]);
  return { kind: 'assessment', name, summary, warnings: warnings.map(describeProblem) };
}
