import { valueIn, yearsIn } from '../../../input/fields.js';
import type { Observations } from '../../../observations/observations.js';
import { mean } from '../../../statistics/vectors.js';
import { UnsuitableError } from '../../estimator.js';
import { detectionOf } from '../../yearly-rates.js';
import type { Description, Fishery, Gear, Ogive, Sampling } from '../description.js';
import type { Calendar } from './calendar.js';
import { describeCurve } from './curves.js';
import { type Request, indexAmong, refuseOutside, refuseRepeats } from './request.js';
import type { CurveOption, Options } from './schema.js';
import type { Given, OptionPath } from './values.js';

const SHIFT = { start: 0, lower: -20, upper: 20 };

type GearOption = Partial<Options['fisheries'][number] & Options['surveys'][number]>;

/** A fishery or survey, with its entry in the options if it has one. */
interface Entry {
  readonly name: string;
  readonly isFishery: boolean;
  readonly option: GearOption;
  readonly path: OptionPath;
}

export interface Fleet {
  readonly fisheries: readonly Fishery[];
  /** What a series from this fishery or survey is drawn from. */
  samplingOf(source: string, series: string): Sampling;
  /** The gears that these samplings or any fishery use. `bySex` lists those whose data tell the sexes apart. */
  gearsFor(
    samplings: readonly Sampling[],
    bySex: readonly Sampling[],
    description: Pick<Description, 'ages' | 'sexes'>,
  ): Gear[];
}

export function describeFleet(request: Request, calendar: Calendar, shape?: Observations): Fleet {
  const { options } = request;
  const detection = detectionOf(request, options.detection);
  const entries = entriesOf(request, shape);
  const names = entries.map(({ name }) => name);
  const gearOf = ({ name, option, path }: Entry): string => {
    if (option.selectivity_of === undefined) return name;
    const owner =
      entries[indexAmong(option.selectivity_of, names, 'fisheries and surveys', [...path, 'selectivity_of'])];
    if (!option.selectivity && !option.shifts && owner.option.selectivity_of === undefined) return owner.name;
    throw new UnsuitableError(
      'a shared selectivity is given in one place only',
      'Give the curves and shifts for one gear, and name that gear in the others',
      [...path, 'selectivity_of'],
    );
  };
  const fisheries = entries
    .filter(({ isFishery }) => isFishery)
    .map((entry): Fishery => {
      const { name, option, path } = entry;
      refuseOutside(request, Object.keys({ ...Object(option.detection) }), [...path, 'detection']);
      const penalty = { name: 'catch', multiplier: options.catch_penalty, logScale: true };
      return {
        name,
        gear: gearOf(entry),
        step: calendar.stepOf(option.step, [...path, 'step']),
        detection: Object.fromEntries(
          request.years.map((year) => [year, valueIn(option.detection, year) ?? detection(year, name)]),
        ),
        penalty,
      };
    });
  const gearIn = (sampling: Sampling): string | undefined =>
    sampling.from === 'stock' ? sampling.gear : fisheries.find(({ name }) => name === sampling.fishery)?.gear;

  return {
    fisheries,
    samplingOf(source, series) {
      const entry = entries.find(({ name }) => name === source);
      if (!entry) {
        const remedy = `Give it one of these sources: ${names.join(', ')}; or add surveys: [{ name: ${source} }]`;
        throw new UnsuitableError(
          `the series "${series}" samples "${source}", which is neither a fishery nor a survey`,
          remedy,
        );
      }
      if (entry.isFishery) return { from: 'catch', fishery: source };
      const { step, share } = entry.option;
      const moment = {
        step: calendar.stepOf(step, [...entry.path, 'step']),
        share: share ?? (step === undefined ? calendar.usual.share : 0.5),
      };
      return { from: 'stock', gear: gearOf(entry), moment };
    },
    gearsFor(samplings, bySex, description) {
      const used = [...fisheries.map(({ gear }) => gear), ...samplings.map(gearIn)];
      return entries
        .filter(({ name }) => used.includes(name))
        .map((entry) => ({
          name: entry.name,
          curves: describeCurves(request, entry, description, bySex.map(gearIn).includes(entry.name)),
          shifts: describeShifts(request, entry),
        }));
    },
  };
}

function entriesOf({ options, assumptions: { stock } }: Request, shape?: Observations): Entry[] {
  refuseRepeats(options.fisheries, 'fisheries');
  refuseRepeats(options.surveys, 'surveys');
  const listed =
    options.fisheries.length > 0 ? options.fisheries.slice(0, shape ? 1 : undefined) : [{ name: 'fishery' }];
  const fisheries = (shape?.fisheries ?? stock?.fisheries ?? listed).map(({ name }) => name);
  options.fisheries.forEach(({ name }, index) =>
    indexAmong(name, fisheries, 'fisheries that have catches', ['fisheries', index, 'name']),
  );
  const surveys = [...new Set([...options.surveys, ...(stock?.surveys ?? [])].map(({ name }) => name))];
  options.surveys.forEach(({ name }, index) => {
    if (stock)
      indexAmong(
        name,
        stock.surveys.map((each) => each.name),
        'surveys',
        ['surveys', index, 'name'],
      );
    if (fisheries.includes(name))
      throw new UnsuitableError(`"${name}" is a fishery`, 'List it under fisheries', ['surveys', index, 'name']);
  });
  const entry = (key: 'fisheries' | 'surveys', name: string): Entry => {
    const index = options[key].findIndex((each) => each.name === name);
    return {
      name,
      isFishery: key === 'fisheries',
      option: options[key][index] ?? {},
      path: index < 0 ? [] : [key, index],
    };
  };
  return [...fisheries.map((name) => entry('fisheries', name)), ...surveys.map((name) => entry('surveys', name))];
}

function describeCurves(
  request: Request,
  { name: gear, isFishery, option, path }: Entry,
  { ages, sexes }: Pick<Description, 'ages' | 'sexes'>,
  isSexed: boolean,
): Ogive[] {
  const {
    options,
    assumptions: { stock },
  } = request;
  const assumed = [...(stock?.fisheries ?? []), ...(stock?.surveys ?? [])]
    .find(({ name }) => name === gear)
    ?.curves.slice(0, sexes.length) ?? ['logistic'];
  const given = option.selectivity ?? (isFishery ? options.selectivity : undefined);
  const curves: CurveOption[] = given ? [given].flat() : assumed.map((curve) => ({ curve }));
  const place = [...(given && !option.selectivity ? [] : path), 'selectivity'];
  if (curves.length > sexes.length)
    throw new UnsuitableError('there are two curves but one sex', 'Give one curve, or add sexes', place);

  return curves.map((curve, sex) =>
    describeCurve(request, curve, {
      prefix: ['selectivity', gear, ...(curves.length > 1 ? [sexes[sex].name] : [])].join('.'),
      path: [...place, ...(Array.isArray(given) ? [sex] : [])],
      oldestAge: ages[1],
      gear,
      isRelative: sex > 0 && isSexed,
    }),
  );
}

/** By year, or a × (depth − mean depth) (Mormede et al. 2014, Appendix B). */
function describeShifts(request: Request, { name, option: { shifts }, path }: Entry): Gear['shifts'] {
  if (!shifts) return undefined;
  const { years, sd_years, by_year = {}, depths_km, years_per_km } = shifts;
  const place = [...path, 'shifts'];
  refuseOutside(request, [...(years ?? []), ...Object.keys({ ...by_year, ...depths_km })], place);
  if (depths_km ? years || shifts.by_year : years_per_km !== undefined) {
    throw new UnsuitableError(
      'shifts go either by year or by depth',
      'Give years or by_year; or else depths_km, with or without years_per_km',
      place,
    );
  }
  if (depths_km) {
    const value = request.parameters.value(
      `shift.${name}.years_per_km`,
      years_per_km ?? 'estimated',
      { start: 0, lower: -100, upper: 100 },
      place,
    );
    const usual = mean(Object.values(depths_km));
    return Object.fromEntries(
      Object.entries(depths_km).map(([year, depth]) => [year, { value, times: depth - usual }]),
    );
  }
  const given = {
    ...Object.fromEntries((years ? yearsIn(years) : []).map((year) => [year, 'estimated' as Given])),
    ...by_year,
  };
  const defaults = { ...SHIFT, prior: { type: 'normal', mean: 0, sd: sd_years } as const };
  return Object.fromEntries(
    Object.entries(given).map(([year, each = 0]) => [
      year,
      { value: request.parameters.value(`shift.${name}.${year}`, each, defaults, place), times: 1 },
    ]),
  );
}
