// The scenario's fisheries, surveys and samples, and the estimator's options for them.
import type { Gear, Series } from '../../estimate/integrated/description.js';
import { named } from '../../estimate/integrated/model/inputs.js';
import { sum } from '../../statistics/vectors.js';
import { selectivityOption, trueSelectivity } from './curves.js';
import { type Fitted, type Section, differ, rounded } from './fitted.js';

const EVERY_FISH = { curve: 'constant' };

/** A fishery or a survey, with what is sampled from it by year. */
interface Source {
  readonly name: string;
  readonly gear?: Gear;
  readonly step: number;
  readonly samples: Partial<Record<'ages' | 'lengths' | 'index_cv', Record<number, number>>>;
  index?: Series;
}

export interface Sampling {
  /** For each of the fit's fisheries. */
  readonly selectivities: readonly unknown[];
  readonly observations: Section;
  readonly options: Section;
}

export function samplingOf(fitted: Fitted): Sampling {
  const { description, observations, notes } = fitted;
  const gearNamed = (name?: string): Gear | undefined =>
    name === undefined ? undefined : named(description.gears, name);
  const fisheries = description.fisheries.map(({ name, gear, step }): Source => ({
    name,
    gear: gearNamed(gear),
    step,
    samples: {},
  }));
  const surveys: Source[] = [];
  const sourceOf = ({ name, sampling }: Series, kind: keyof Source['samples']): Source => {
    const fishery =
      sampling.from === 'catch'
        ? (fisheries.find((each) => each.name === sampling.fishery) ?? fisheries[0])
        : undefined;
    if (fishery && kind !== 'index_cv') return fishery;
    const { gear, step } =
      sampling.from === 'stock' ? { gear: gearNamed(sampling.gear), step: sampling.moment.step } : (fishery as Source);
    const found = surveys.find((each) => each.gear === gear && each.step === step && !each.samples[kind]);
    const isTaken = [...fisheries, ...surveys].some((each) => each.name === name);
    return found ?? surveys[surveys.push({ name: isTaken ? `${name}_survey` : name, gear, step, samples: {} }) - 1];
  };

  const fits = fitted.results.model.fits(fitted.results.point);
  // Indices come first, so that each survey has the name of its own.
  for (const series of description.series.toSorted((a, b) => Number(!a.catchability) - Number(!b.catchability))) {
    const { kind, years, precision } = named(fits, series.name);
    if (kind === 'age_length' || kind === 'abundance_at_length' || series.likelihoodMultiplier === 0) continue;
    const key = kind === 'index' ? 'index_cv' : kind === 'age_composition' ? 'ages' : 'lengths';
    const source = sourceOf(series, key);
    const byYear = (source.samples[key] ??= {});
    years.forEach((year, row) => {
      const [size] = precision[row];
      if (size > 0)
        byYear[year] =
          key === 'index_cv'
            ? rounded(size)
            : (byYear[year] ?? 0) + Math.max(1, Math.round(size * (series.likelihoodMultiplier ?? 1)));
    });
    if (key === 'index_cv') source.index = series;
    if (key === 'index_cv' && series.sampling.from === 'catch')
      notes.add(`${series.name} sees the whole stock, as a survey does.`);
    if (key !== 'index_cv')
      notes.add(
        'Compositions are random samples of their effective size, of all ages by sex or of lengths with the sexes together.',
      );
    if (series.processError !== undefined) notes.add(`The estimator is told the process error of ${series.name}.`);
  }
  if (surveys.length > 0) notes.add('Surveys see the stock just before fishing.');
  for (const { name } of fits.filter(({ kind }) => kind === 'abundance_at_length'))
    notes.add(`The abundance at length, ${name}, is left out.`);
  const pairs = fits.filter(({ kind }) => kind === 'age_length').flatMap(({ precision }) => precision.flat());
  if (pairs.length > 0) notes.add('The age–length pairs are spread evenly over the fisheries and years.');
  const fished = fitted.catches.flat().filter((tonnes) => tonnes > 0).length;

  const all = [...fisheries, ...surveys];
  const truths = all.map(({ gear, step }) =>
    gear ? trueSelectivity(fitted, gear, step) : { selectivity: EVERY_FISH, height: 1 },
  );
  const gearOptions = all.map(({ name, gear, step }): Section => {
    const owner = all.find((each) => each.gear === gear && fitted.olderIn(each.step) === fitted.olderIn(step));
    if (gear?.shifts) notes.add(`The selectivity of ${gear.name} does not shift.`);
    if (gear && owner && owner.name !== name) return { name, selectivity_of: owner.name };
    return { name, selectivity: gear ? selectivityOption(fitted, gear, step) : EVERY_FISH };
  });
  const ageing = ageingError(fitted);
  const samples = all
    .filter((each) => Object.keys(each.samples).length > 0)
    .map(({ name, samples }) => ({ source: name, ...samples }));
  const series = surveys.flatMap((survey) => seriesOption(fitted, survey, surveys));
  return {
    selectivities: fisheries.map((_, index) => truths[index].selectivity),
    observations: {
      length_bins_cm: lengthBins(fitted),
      ...ageing,
      age_length_pairs_per_year: pairs.length > 0 ? Math.ceil(sum(pairs) / fished) : undefined,
      surveys: nonEmpty(
        surveys.map(({ name, index, samples }, at) => {
          const { selectivity, height } = truths[fisheries.length + at];
          const years = Object.values(samples).flatMap((byYear) => Object.keys(byYear).map(Number));
          const q =
            index?.catchability === undefined
              ? undefined
              : fitted.read(named(fitted.recorded.catchabilities, index.catchability).q)[0];
          return {
            name,
            years: years.length > 0 ? [Math.min(...years), Math.max(...years)] : description.years,
            selectivity,
            catchability: q && rounded(q * height),
            measure: index && named(observations.indices, index.name).measure,
          };
        }),
      ),
      samples: nonEmpty(samples),
    },
    options: {
      fisheries: gearOptions.slice(0, fisheries.length),
      surveys: nonEmpty(gearOptions.slice(fisheries.length)),
      series: nonEmpty(series),
      ...ageing,
      ageing_cv: undefined,
    },
  };
}

function nonEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

function seriesOption(fitted: Fitted, { name, index }: Source, surveys: readonly Source[]): Section[] {
  if (index?.catchability === undefined) return [];
  const owner = surveys.find((each) => each.index?.catchability === index.catchability);
  if (owner && owner.name !== name) return [{ name: `${name}_index`, q_of: `${owner.name}_index` }];
  const catchability = named(fitted.description.catchabilities, index.catchability);
  if ('q' in catchability) return [{ name: `${name}_index`, q: fitted.scaleOptionOf(catchability.q) }];
  const { logUniform, lognormal: prior } = catchability.nuisance;
  return [{ name: `${name}_index`, q: prior ? { prior } : logUniform ? 'nuisance_log_uniform' : 'nuisance' }];
}

/** That of the first sample of ages. */
function ageingError({ description, observations, ages, notes }: Fitted): Section {
  const aged = description.series.filter(
    ({ name }) =>
      observations.compositions?.some((each) => each.name === name && each.classes !== 'length') ||
      observations.ageLengthSamples?.some((each) => each.name === name),
  );
  if (aged.length === 0) return {};
  const errors = aged.map(({ ageingCv, ageingExactBelow, ageingMatrix }) =>
    JSON.stringify([ageingCv, ageingExactBelow, ageingMatrix]),
  );
  if (new Set(errors).size > 1) notes.add(`All ages are read with the error of ${aged[0].name}.`);
  const [{ ageingCv, ageingExactBelow, ageingMatrix }] = aged;
  if (!ageingMatrix) return { ageing_cv: ageingCv, ageing_exact_below: ageingExactBelow || undefined };
  const [youngest] = description.ages;
  const rows = ages.map((age) =>
    ages.map((read) => (age < youngest ? Number(read === age) : (ageingMatrix[age - youngest][read - youngest] ?? 0))),
  );
  return rows.every((row, at) => row[at] === 1)
    ? {}
    : { ageing_matrix: rows.map((row) => row.map((chance) => rounded(chance / sum(row)))) };
}

function lengthBins({ observations: { lengthBins: bins }, notes }: Fitted): Section | undefined {
  if (!bins) return undefined;
  const { edgesCm, plusGroup } = bins;
  const [from, to] = [edgesCm[0], edgesCm[edgesCm.length - 1]];
  if (differ(edgesCm.slice(1).map((edge, at) => edge - edgesCm[at]))) notes.add('The length bins are of equal width.');
  return { from, to, width: (to - from) / (edgesCm.length - 1), plus_group: plusGroup };
}
