import { estimatesMovement } from '../../estimate/overlap/options.js';
import { describeProblem } from '../../input/errors.js';
import type { Files } from '../../input/files.js';
import { boxLayout } from '../../report/shared/box-map/layout.js';
import { fixed } from '../../report/shared/numbers.js';
import { mean } from '../../statistics/vectors.js';
import { type Base, loadForPage } from '../load.js';
import { type Description, MOST_REPLICATES } from '../messages.js';
import { type Source, SourceFiles, isYaml } from '../source.js';
import { isCorrectable } from './changes.js';

export interface Opened extends Base {
  readonly files: Files;
  readonly description: Description;
}

const MOST_NAMED = 8;

export async function open(source: Source): Promise<Opened> {
  const files = new SourceFiles(source);
  const { warnings, ...base } = await loadForPage(files, source.path);
  const { name, population, movement, fisheries, tagging, replicates, seed } = base.scenario;
  const dying = fisheries.flatMap(({ taggingMortality }) => taggingMortality);
  const varies = new Set(dying).size > 1;
  const correctable = base.scenario.estimators.filter(isCorrectable);
  const description: Description = {
    name,
    layout: boxLayout(base.scenario),
    isStatic: population.model === 'static',
    hasDistances: movement.rules.some(({ model }) => model !== 'matrix'),
    naturalMortality: tagging.rates.natural_mortality,
    taggingMortality: varies ? mean(dying) : dying[0],
    taggingMortalityVaries: varies,
    isCatchByBox: [base.file.fishing].flat().every(({ catch_by_box }) => catch_by_box !== undefined),
    correction: correctable.length > 0 ? correctable.every(({ options }) => estimatesMovement(options)) : undefined,
    replicates: Math.min(replicates, MOST_REPLICATES),
    seed,
    warnings: [
      ...warnings.map(describeProblem),
      ...notesOnDropped(source, files),
      ...(replicates > MOST_REPLICATES
        ? [`The page runs ${fixed(MOST_REPLICATES)} replicates at most. For more, use isobath bench.`]
        : []),
    ],
  };
  return { ...base, files, description };
}

/** So that the user knows which of their tables are in use. */
function notesOnDropped(source: Source, { used }: SourceFiles): string[] {
  const replacing = [...used].filter(([, path]) => source.files.has(path));
  const unused = [...source.dropped.keys()].filter((path) => !isYaml(path) && !used.has(path));
  const named = `${unused.slice(0, MOST_NAMED).join(', ')}${unused.length > MOST_NAMED ? ' and others' : ''}`;
  return [
    ...replacing.map(([dropped, path]) => `Your ${dropped} is used in place of ${path}.`),
    ...(unused.length > 0 ? [`Not used, since ${source.path} has no table of that name: ${named}.`] : []),
  ];
}
