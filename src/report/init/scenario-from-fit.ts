// A fitted assessment as a scenario: the files of `init --from`.
import type { ModelResults } from '../../assess/analyse.js';
import { InputError, type Problem } from '../../input/errors.js';
import type { Files } from '../../input/files.js';
import { sum } from '../../statistics/vectors.js';
import { toCsv } from '../shared/csv.js';
import { commentedYaml } from './commented-yaml.js';
import { Fitted, type Section, rounded } from './fitted.js';
import { ONE_BOX, effortOf, groundsOf, spreadTags, tableByBox } from './grounds.js';
import { populationOf } from './population.js';
import { samplingOf } from './sampling.js';
import { tagsOf } from './tagging.js';

const COMMENTS = {
  area: 'One row a box. The boxes set where recruits settle, and not how many fish there are.',
  population: 'The fitted stock. The estimator is told its biology, and not B0 or the strengths that it estimates.',
  'population.mortality_before_fishing':
    "The share of the year's natural mortality before fishing, SSB and all samples.",
  'population.recruitment.sigma': 'Year classes that are not listed under strengths vary by this much.',
  'population.recruitment.strengths': 'As fitted, by year of entry at age 1.',
  movement: 'With mixed, all fish are placed afresh each year, as the assessment assumes.',
  fishing: 'The effort says only where a fishery fishes: it is scaled to the catch.',
  tagging: "The assessment's releases and rates.",
  observations: 'What is sampled.',
  'observations.dispersion': 'The variance of the recaptures, over that of a random sample.',
  'observations.samples': 'By year: the effective sample sizes, and the CVs of indices with their process error.',
  estimators: 'Set up like the assessment, with its starting values, bounds and priors.',
};

export interface Request {
  /** The path of the assessment, and its name. */
  readonly from: string;
  readonly name: string;
  /** The paths of the user's tables. */
  readonly boxes?: string;
  readonly effort?: string;
}

export interface ScenarioFromFit {
  /** By name. The scenario is `scenario.yaml`. */
  readonly files: Record<string, string | Uint8Array>;
  /** What the operating model can only approximate. */
  readonly notes: readonly string[];
  readonly warnings: readonly Problem[];
}

export async function scenarioFromFit(disk: Files, results: ModelResults, request: Request): Promise<ScenarioFromFit> {
  const fitted = new Fitted(results);
  const { description, observations, catches, notes } = fitted;
  if (sum(catches.flat()) === 0)
    throw new InputError({
      file: request.from,
      message: 'the assessment has no catch, and a scenario needs a fishery',
      remedy: 'Add its catches',
    });
  const { years, population, options } = populationOf(fitted);
  const sampling = samplingOf(fitted);
  const tags = tagsOf(fitted);
  if (results.base.reweighting)
    notes.add('The estimator keeps the final weights of the data, and does not estimate them again.');
  if (results.base.correct) notes.add('The estimator has no spatial correction.');

  const files: ScenarioFromFit['files'] = {};
  const warnings: Problem[] = [];
  const byRule = { thousand_hooks: 1000, spread: request.boxes === undefined ? 'area' : 'density' };
  const boxesFile = `boxes${/\.\w+$/.exec(request.boxes ?? '')?.[0] ?? '.csv'}`;
  const trial = {
    years,
    population,
    fishing: { effort: byRule, selectivity: sampling.selectivities[0] },
    tagging: { releases: { total: 0 } },
  };
  const grounds = request.boxes === undefined ? undefined : await groundsOf(disk, request.boxes, trial);
  files[boxesFile] = request.boxes === undefined ? ONE_BOX : await disk.read(request.boxes);
  if (grounds?.note) notes.add(grounds.note);

  const active = observations.years.filter(
    (_, index) => observations.catchTonnes[index] > 0 || tags.releases[index] > 0,
  );
  const names = grounds?.boxes.map(({ name }) => name) ?? ['all'];
  const effort =
    grounds && request.effort !== undefined
      ? await effortOf(disk, request.effort, grounds.boxes, active, warnings)
      : undefined;
  if (effort) files['effort.csv'] = tableByBox('thousand_hooks', active, names, effort.byYear);
  if (effort?.borrowed.length)
    notes.add(
      `The table has no effort for ${effort.borrowed.length} of the ${active.length} years fished, so each has that of the nearest year.`,
    );
  if (grounds)
    notes.add(
      effort
        ? 'All fisheries share one pattern of effort, and tags are released in proportion to its catch.'
        : 'Effort is in proportion to the fish in each box.',
    );
  const released = active.map((year, at) => {
    const total = tags.releases[year - observations.years[0]];
    return grounds
      ? spreadTags(total, grounds.boxes, effort?.byYear[at] ?? grounds.boxes.map(({ fish }) => fish))
      : [total];
  });
  const hasTags = sum(tags.releases) > 0;
  if (hasTags) files['releases.csv'] = tableByBox('tags', active, names, released);

  const fisheries = description.fisheries.map(({ name }, index): Section => {
    const table = `catch-${index + 1}.csv`;
    files[table] = toCsv(
      ['year', 'catch_t'],
      observations.years.map((year, at) => ({ year, catch_t: rounded(catches[index][at]) })),
    );
    return { name, effort: effort ? 'effort.csv' : byRule, catch_t: table, selectivity: sampling.selectivities[index] };
  });
  const settings = {
    name: request.name,
    seed: 1,
    replicates: 200,
    years,
    area: { boxes: boxesFile, layout: grounds?.layout },
    population,
    movement: grounds?.movement ?? { model: 'mixed' },
    fishing: fisheries,
    tagging: { releases: hasTags ? 'releases.csv' : { total: 0 }, ...tags.rates },
    observations: { ...sampling.observations, dispersion: tags.dispersion && { recaptures: tags.dispersion } },
    estimators: [{ method: 'integrated', ...options, ...sampling.options, ...tags.options }],
  };
  const heading = [
    `Made from the fit of ${request.from}.`,
    '',
    `  isobath bench scenario.yaml --out results    ${grounds ? 'what space does to the assessment' : 'the self-test: does the assessment recover its own stock?'}`,
    '',
    'The operating model only approximates the assessment in these ways:',
    ...[...notes].map((note) => `- ${note}`),
  ];
  return {
    files: { 'scenario.yaml': commentedYaml(heading, settings, COMMENTS), ...files },
    notes: [...notes],
    warnings,
  };
}
