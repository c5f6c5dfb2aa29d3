import { describeProblem } from '../../input/errors.js';
import { boxLayout } from '../../report/box-map/layout.js';
import { fixed } from '../../report/numbers.js';
import type { Files } from '../../input/files.js';
import { type Base, loadForPage } from '../load.js';
import { type Description, MOST_REPLICATES } from '../messages.js';
import { type Source, SourceFiles } from '../source.js';

export interface Opened extends Base {
  readonly files: Files;
  readonly description: Description;
}

export async function open(source: Source): Promise<Opened> {
  const files = new SourceFiles(source);
  const { warnings, ...base } = await loadForPage(files, source.path);
  const { name, population, movement, tagging, replicates, seed } = base.scenario;
  const tables = [...source.dropped.keys()].filter((path) => !/\.ya?ml$/i.test(path));
  const unused = tables.filter((path) => !files.used.has(path));
  const description: Description = {
    name,
    layout: boxLayout(base.scenario),
    isStatic: population.model === 'static',
    hasDistances: movement.model === 'lognormal',
    naturalMortality: tagging.rates.natural_mortality,
    taggingMortality: tagging.rates.tagging_mortality,
    replicates: Math.min(replicates, MOST_REPLICATES),
    seed,
    warnings: [
      ...warnings.map(describeProblem),
      ...(unused.length > 0
        ? [
            `${source.path} does not name ${unused.slice(0, 8).join(', ')}${unused.length > 8 ? ' and others' : ''}, so nothing was read from there.`,
          ]
        : []),
      ...(replicates > MOST_REPLICATES
        ? [`The page runs ${fixed(MOST_REPLICATES)} replicates at most. For more, use isobath bench.`]
        : []),
    ],
  };
  return { ...base, files, description };
}
