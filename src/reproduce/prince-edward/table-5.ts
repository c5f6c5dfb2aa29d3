import { negativeLogLikelihood, profileRise } from '../../estimate/aspm/likelihood.js';
import { leastLeft } from '../../estimate/aspm/search.js';
import type { Index } from '../../observations/observations.js';
import { fixed } from '../../report/shared/numbers.js';
import { sum } from '../../statistics/vectors.js';
import { type Comparison, judge } from '../comparison.js';
import type { Case } from './cases.js';

/** Half of the last digit that Table 3 prints. */
const CPUE_ROUNDING = 0.0005;

const NOTES = {
  short:
    'At the printed K the catch of 1997 is more than the whole vulnerable biomass. The paper says what it does then ' +
    'only for future years. That rule, a harvest rate of 0.9, is used here, and the best fit is then at a larger K.',
  notLeast: 'At the printed K this model gives about the printed −ln L, but it fits better at our K.',
  flat: 'Yield is so flat near its peak that a small difference in the search for it moves the level this much.',
};

/** A row that is left out where the paper has no legible value. */
type Row = Omit<Comparison, 'table' | 'published'> & { readonly published?: number };

/** Our own fit, and then the model at the printed K, which tests the dynamics apart from the search. */
export function compareCase(chosen: Case): Comparison[] {
  const { printed, observations } = chosen;
  const short = leastLeft(chosen.project(printed.k), observations.catchTonnes) < 0;
  const reason = short ? NOTES.short : printed.caveat;
  const rows = [...ownFit(chosen, reason), ...atPrintedK(chosen, reason)];
  return rows.flatMap(({ published, row, note, ...rest }) => {
    if (published === undefined) return [];
    const comparison = { table: 'Table 5', row: `${printed.title}: ${row}`, published, ...rest };
    return [judge('', comparison).verdict === 'differs' ? { ...comparison, note } : comparison];
  });
}

function objectiveAt({ series, project }: Case, k: number, cpue: Index): number {
  return negativeLogLikelihood([series(cpue)], project(k));
}

/** The CPUE as printed, and then with each value in turn moved by its rounding. */
function roundings(cpue: Index): Index[] {
  return [
    cpue,
    ...cpue.values.map((value, year) => ({ ...cpue, values: cpue.values.with(year, value + CPUE_ROUNDING) })),
  ];
}

/** The first figure, with a tolerance of its own rounding plus the moves that rounded inputs made in the others. */
function allowing(decimals: number, [computed, ...moved]: number[]): Pick<Row, 'computed' | 'decimals' | 'tolerance'> {
  return { computed, decimals, tolerance: 0.5 / 10 ** decimals + sum(moved.map((each) => Math.abs(each - computed))) };
}

function objectiveRow(chosen: Case, k: number): Row {
  const objectives = roundings(chosen.cpue).map((cpue) => objectiveAt(chosen, k, cpue));
  return { row: '−ln L', published: chosen.printed.objective, ...allowing(3, objectives) };
}

function ownFit(chosen: Case, reason: string | undefined): Row[] {
  const { printed, cpue, estimateK, forced } = chosen;
  const fits = roundings(cpue).map(estimateK);
  const fitted = (part: 'estimate' | 'lower' | 'upper'): number[] => fits.map((fit) => fit[part]);
  const least = objectiveRow(chosen, fits[0].estimate);
  const note = reason ?? (forced ? undefined : NOTES.notLeast);
  const heights = printed.interval?.map((k) => fixed(objectiveAt(chosen, k, cpue) - least.computed, 1)).join(' and ');
  const rise = fixed(profileRise([chosen.series(cpue)]), 2);
  const limitNote = `Our limits are where −ln L is ${rise} above its least. At the printed limits it is ${heights} above.`;
  const limits = (['lower', 'upper'] as const).map((limit, side) => ({
    row: `${limit} limit of K (t)`,
    published: printed.interval?.[side],
    ...allowing(0, fitted(limit)),
    note: reason === NOTES.short ? reason : limitNote,
  }));
  return [
    { row: 'K (t)', published: printed.k, ...allowing(0, fitted('estimate')), note },
    ...limits,
    { ...least, note },
  ];
}

function atPrintedK(chosen: Case, note: string | undefined): Row[] {
  const { printed, model, observations, project, forced } = chosen;
  const { yieldPerK, level } = model.maximumYield();
  const rounded = [printed.k, printed.k + 0.5];
  const tonnes = (perK: number): number[] => rounded.map((k) => perK * k);
  const left = (biomass: 'ssb' | 'vulnerableTonnes', year: number): number[] =>
    rounded.map((k) => project(k)[biomass]).map((path) => path[year - observations.years[0]] / path[0]);
  const ssbDecimals = Number(printed.ssb2002) < 0.001 ? 4 : 3;
  const rows = [
    ...(forced ? [] : [objectiveRow(chosen, printed.k)]),
    { row: 'vulnerable K (t)', published: printed.vulnerableK, ...allowing(0, tonnes(model.vulnerablePerK)) },
    { row: 'MSY (t)', published: printed.msy, ...allowing(0, tonnes(yieldPerK)) },
    { row: 'SSB left in 2002', published: printed.ssb2002, ...allowing(ssbDecimals, left('ssb', 2002)) },
    {
      row: 'vulnerable left in 2002',
      published: printed.vulnerable2002,
      ...allowing(3, left('vulnerableTonnes', 2002)),
    },
    {
      row: 'vulnerable left in 2010',
      published: printed.vulnerable2010,
      ...allowing(3, left('vulnerableTonnes', 2010)),
    },
  ];
  return [
    ...rows.map((each) => ({ ...each, row: `${each.row}, at printed K`, note })),
    { row: 'MSY level', published: printed.msyLevel, computed: level, decimals: 3, note: NOTES.flat },
  ];
}
