import type { ManagementOutline } from '../loop/results.js';
import type { Range } from '../run/batch.js';
import type { Manifest, Series, StudyDescription } from '../score/results.js';

/** Of manifest.json, the CSV files and the checkpoint. Every release reads all earlier formats. */
export const FORMAT_VERSION = 1;

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

/**
 * All that scoring needs to know of a study, so that saved replicates can be scored without its input files.
 * A checkpoint stores it as it stands: a change here is a change of format.
 */
export interface Outline extends StudyDescription {
  /** As the user named it. */
  readonly file: string;
  readonly seed: number;
  readonly replicates: number;
  readonly targetMcse?: number;
  readonly shard?: Shard;
  /** The flags that chose the tables' headings and taxon, added estimators or allowed outside ones, if any did. */
  readonly tableArguments?: readonly string[];
  /** Whether any scenario is age-structured, so that its last digits depend on the WebGPU adapter. */
  readonly hasAges: boolean;
  readonly scenarios: readonly {
    readonly name: string;
    readonly levels: readonly string[];
    /** An index into `seriesLists`, since most scenarios have the same. */
    readonly seriesList: number;
    /** In a closed loop, every scenario has this. */
    readonly management?: ManagementOutline;
  }[];
  readonly seriesLists: readonly (readonly Series[])[];
  /** Of the resolved scenarios, but for their seed and replicates. Comments, layout and paths do not enter. */
  readonly inputsHash: string;
  /** Each setting as written and a digest of each table, to tell a user how two studies differ. */
  readonly inputs: Readonly<Record<string, string>>;
}

/** How a study was run. */
export type Run = Pick<Manifest, 'version' | 'backend' | 'backend_reason' | 'adapter' | 'threads'>;

/** The replicates to run in each scenario: all of them, or the shard's slice. */
export function rangeOf({ replicates, shard = { index: 1, count: 1 } }: Pick<Outline, 'replicates' | 'shard'>): Range {
  const endOf = (index: number): number => Math.floor((index * replicates) / shard.count);
  return { first: endOf(shard.index - 1) + 1, last: endOf(shard.index) };
}

export function seriesIn({ scenarios, seriesLists }: Outline, scenario: number): readonly Series[] {
  return seriesLists[scenarios[scenario].seriesList];
}

export function isLoop({ scenarios }: Pick<Outline, 'scenarios'>): boolean {
  return scenarios[0].management !== undefined;
}

export function shardName({ index, count }: Shard): string {
  return `${index}/${count}`;
}

/** `--column` and `--taxon` as they were given. Each name's headings are held with the last one first. */
export function tableArguments({
  column,
  taxon,
}: {
  column?: ReadonlyMap<string, readonly string[]>;
  taxon?: string;
}): string[] {
  const columns = [...(column ?? [])].flatMap(([name, headings]) =>
    headings.toReversed().map((heading) => `${name}=${heading}`),
  );
  return [...columns.flatMap((choice) => ['--column', choice]), ...(taxon === undefined ? [] : ['--taxon', taxon])];
}

/** The arguments that run the study again. */
export function benchArguments(outline: Outline, backend: string): string[] {
  const { file, replicates, seed, targetMcse, shard } = outline;
  return [
    ...[isLoop(outline) ? 'mse' : 'bench', file.startsWith('-') ? `./${file}` : file],
    ...['--replicates', String(replicates), '--seed', String(seed), '--backend', backend],
    ...(targetMcse === undefined ? [] : ['--target-mcse', String(targetMcse)]),
    ...(outline.tableArguments ?? []),
    ...(shard ? ['--shard', shardName(shard)] : []),
  ];
}
