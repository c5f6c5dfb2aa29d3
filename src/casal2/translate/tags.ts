// Recaptures, and all that is known of tags put together.
import type { Cohort, Tagging, Weights } from '../../estimate/integrated/description.js';
import type { Observations } from '../../observations/observations.js';
import { sum, tabulate, zeros } from '../../statistics/vectors.js';
import type { Block } from '../syntax/block.js';
import { binsOf, countOf, yearsOf } from './frame.js';
import { floorOf, groupsOf, stockSampling } from './observed.js';
import { type Losses, type Released, readReleases } from './releases.js';
import type { Translation } from './translation.js';

const NO_LOSS = { loss: { initial_tag_loss: 0, tag_loss: 0, double_tagged: false } };

interface Recaptured {
  readonly block: Block;
  readonly cohort: Omit<Cohort, 'loss'>;
  readonly method: Tagging['recaptures'];
  readonly dispersion: number;
  /** By year of recapture, then length. */
  readonly recaptured: readonly number[][];
  readonly scanned: readonly number[][];
}

interface Tags {
  readonly tagging?: Tagging;
  readonly weights: Weights;
  readonly data: Pick<Observations, 'releases' | 'recaptures' | 'tagLengths'>;
}

export function readTags(translation: Translation, losses: Losses): Tags {
  const { config, years, ages } = translation;
  const released = readReleases(translation);
  const seen = config.attemptEach(config.all('observation', 'tag_recapture_by_length'), (block) =>
    readRecaptures(translation, block, released[0]?.step),
  );
  config.attemptEach(seen, (each) => refuseDisagreement(each, seen));
  const weights = Object.fromEntries(seen.map(({ cohort, dispersion }) => [cohort.name, { dispersion }]));
  if (released.length === 0)
    return { weights, data: { releases: zeros(years.length), recaptures: years.map(() => zeros(years.length)) } };

  const inYear = years.map((year) => released.filter(({ release }) => release.year === year));
  const cohorts = years
    .filter((_, index) => inYear[index].length > 0)
    .map((year) => ({
      ...(seen.find(({ cohort }) => cohort.year === year)?.cohort ?? {
        name: `tags_${year}`,
        year,
        recaptureYears: [],
        detection: 1,
      }),
      ...(losses.byReleaseYear.get(year) ?? NO_LOSS),
    }));
  const tagging: Tagging = {
    step: released[0].step,
    maxRate: 1,
    releases: inYear.flatMap((own) => own.map(({ release }, source) => ({ ...release, source }))),
    cohorts,
    recaptures: seen[0]?.method ?? { sampling: { from: 'catch' }, byLength: true },
    minAge: ages[0],
    growthDelayYears: 0,
    asCasal2: true,
  };
  return { tagging, weights, data: dataOf(years, inYear, seen, released[0].counts.length) };
}

function dataOf(
  years: readonly number[],
  released: readonly Released[][],
  seen: readonly Recaptured[],
  bins: number,
): Tags['data'] {
  const rowOf = (from: Recaptured | undefined, table: 'recaptured' | 'scanned', year: number): number[] | undefined =>
    from?.[table][from.cohort.recaptureYears.indexOf(year)];
  const recaptures = years.map((releaseYear) => {
    const own = seen.find(({ cohort }) => cohort.year === releaseYear);
    return years.map((year) => rowOf(own, 'recaptured', year));
  });
  return {
    releases: released.map((own) => sum(own.flatMap(({ counts }) => counts))),
    recaptures: recaptures.map((row) => row.map((counts) => sum(counts ?? []))),
    tagLengths: {
      releases: tabulate(Math.max(...released.map((own) => own.length)), (source) => ({
        counts: released.map((own) => own[source]?.counts ?? zeros(bins)),
      })),
      scanned: years.map(
        (year) =>
          rowOf(
            seen.find(({ cohort }) => cohort.recaptureYears.includes(year)),
            'scanned',
            year,
          ) ?? zeros(bins),
      ),
      recaptures,
    },
  };
}

function readRecaptures(translation: Translation, block: Block, taggingStep = 0): Recaptured {
  const { categories, partition, selectivities, config, lengthBins } = translation;
  const covered = groupsOf(translation, block, false);
  const { groups, untaggedOnly } = covered;
  const tagged = categories.groupsOf(block, 'tagged_categories');
  const year = partition.roles.get(tagged[0][0])?.releaseYear;
  if (
    year === undefined ||
    tagged.length > 1 ||
    String(tagged[0].toSorted()) !== String(partition.cohort(year).toSorted())
  ) {
    return block.unsupported(
      'tagged_categories',
      "these are not the categories into which one year's fish were tagged",
      'list those of every sex, joined by +',
    );
  }
  if (untaggedOnly) block.unsupported('categories', 'the fish scanned must include the tagged ones', 'write *+');
  if (
    String(selectivities.labelsOf(block, 'tagged_selectivities', tagged)) !==
    String(selectivities.labelsOf(block, 'selectivities', groups))
  ) {
    block.unsupported(
      'tagged_selectivities',
      'tagged fish must be selected as all others are',
      'give the same as in selectivities',
    );
  }
  const recaptureYears = yearsOf(translation, block).toSorted((a, b) => a - b);
  const sampling = stockSampling(translation, block, covered);
  const earliest = sampling.moment.step > taggingStep ? year : year + 1;
  if (recaptureYears[0] < earliest)
    block.unsupported('years', `recaptures before the release of ${year} are not supported`, `start from ${earliest}`);
  const bins = binsOf(translation, block);
  if (JSON.stringify(bins) !== JSON.stringify(lengthBins))
    block.unsupported(
      'length_bins',
      "recaptures in bins other than the model's are not supported",
      'use the length_bins of @model',
    );
  const [recaptured, scanned] = ['recaptured', 'scanned'].map((name) =>
    block.rowsByYear(name, recaptureYears, [countOf(bins)]),
  );
  recaptured.forEach((row, at) => {
    const skipped = sum(row.filter((_, bin) => scanned[at][bin] === 0));
    if (skipped > 0)
      config.warn(
        block.placeOf('recaptured'),
        `the likelihood skips ${skipped} of the recaptures of ${recaptureYears[at]}, since no fish of their lengths were scanned`,
        'Check both tables',
      );
  });
  const excess = recaptured.findIndex((row, at) =>
    row.some((count, bin) => count > scanned[at][bin] && scanned[at][bin] > 0),
  );
  if (excess >= 0)
    block.refuse(
      'recaptured',
      `a bin of ${recaptureYears[excess]} has more recaptures than fish scanned`,
      'Check both tables',
    );
  return {
    block,
    cohort: {
      name: block.label,
      year,
      recaptureYears,
      detection:
        block.number('detection', { min: 0, max: 1 }) / inEveryYear(block, 'overlap_scalar', recaptureYears.length),
      scanned: Object.fromEntries(recaptureYears.map((each, row) => [each, scanned[row]])),
    },
    method: { sampling, byLength: true, floor: floorOf(block) },
    dispersion:
      inEveryYear(block, 'dispersion', recaptureYears.length) /
      Math.max(1e-100, block.number('likelihood_multiplier', { min: 0 }, 1)),
    recaptured,
    scanned,
  };
}

/** A factor that Casal2 takes by year. */
function inEveryYear(block: Block, key: string, years: number): number {
  const [first = 1, ...rest] = block.has(key) ? block.numbers(key, { above: 0 }, years) : [];
  return rest.every((each) => each === first)
    ? first
    : block.unsupported(key, 'one that differs by year is not supported', 'give one');
}

/** Every cohort is looked for in the same way. */
function refuseDisagreement(own: Recaptured, all: readonly Recaptured[]): void {
  const { block, cohort, method } = own;
  for (const other of all.slice(0, all.indexOf(own))) {
    const { title } = other.block;
    if (other.cohort.year === cohort.year)
      block.unsupported(
        'tagged_categories',
        `${title} observes the same fish, which is not supported`,
        'join the two observations',
      );
    if (JSON.stringify(other.method) !== JSON.stringify(method))
      block.unsupported(
        undefined,
        `its timing, selectivities or delta differ from those of ${title}, which is not supported`,
        'give all recaptures the same',
      );
  }
}
