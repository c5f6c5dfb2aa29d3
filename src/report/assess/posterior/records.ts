// A posterior and a projection as tidy rows, for CSV and JSON.
import type { PosteriorSample } from '../../../estimate/integrated/analyses/posterior/mcmc.js';
import type { Band, ProjectedYear, Projection } from '../../../manage/projection.js';
import type { Cell } from '../../shared/csv.js';

export type Row = Readonly<Record<string, Cell>>;

export function posteriorRecords({ variables, chains }: PosteriorSample): Record<'summary' | 'chains', Row[]> {
  return {
    summary: variables.map(({ kind, quantity, year, summary }) => ({ kind, quantity, year, ...summary })),
    chains: chains.map(({ stepSize, acceptance, evaluations, divergences, depthLimitHits }, index) => ({
      chain: index + 1,
      step_size: stepSize,
      acceptance,
      evaluations,
      divergences,
      depth_limit_hits: depthLimitHits,
    })),
  };
}

/** A row for each draw and a column for each variable that varies, named as R's MCMC packages expect. */
export function drawRecords({ variables, chains }: PosteriorSample): Row[] {
  const columns = variables
    .filter(({ kind, summary }) => kind === 'parameter' || summary.sd > 0)
    .map(({ quantity, year, traces }) => ({ name: year === null ? quantity : `${quantity}_${year}`, traces }));
  return chains.flatMap(({ draws }, chain) =>
    draws.map((_, draw) => ({
      '.chain': chain + 1,
      '.iteration': draw + 1,
      ...Object.fromEntries(columns.map(({ name, traces }) => [name, traces[chain][draw]])),
    })),
  );
}

export function projectionRecords({ catchLimitTonnes, equilibrium, catches, past }: Projection): {
  readonly rule: Row;
  readonly catches: Row[];
  readonly years: Row[];
} {
  return {
    rule: {
      catch_limit_t: catchLimitTonnes,
      binding: Number.isFinite(catchLimitTonnes) ? catches[0].binding : null,
      equilibrium_harvest_rate: equilibrium.rate,
      equilibrium_yield_t: equilibrium.yieldTonnes,
    },
    catches: catches.map(({ catchTonnes, meanTakenTonnes, medianFinalStatus, risk, meetsRule }) => ({
      catch_t: catchTonnes,
      mean_taken_t: meanTakenTonnes,
      median_final_status: medianFinalStatus,
      risk,
      meets_rule: meetsRule,
    })),
    years: [
      ...yearRecords(null, past),
      ...catches.flatMap(({ catchTonnes, years }) => yearRecords(catchTonnes, years)),
    ],
  };
}

function yearRecords(catchTonnes: number | null, years: readonly ProjectedYear[]): Row[] {
  const record = (quantity: string, year: number, band: Band): Row => ({
    catch_t: catchTonnes,
    quantity,
    year,
    ...band,
  });
  return [
    ...years.map(({ year, ssb }) => record('ssb', year, ssb)),
    ...years.map(({ year, status }) => record('status', year, status)),
  ];
}
