// The age-structured model on the WASM kernels, a year at a time. Its tally is a view of their memory.
import { LIMITS } from '../../input/limits.js';
import { sum } from '../../statistics/vectors.js';
import type { AgePlan } from '../age-plan.js';
import type { AgeConditions } from '../conditions.js';
import type { AgeRun } from '../simulator.js';
import { type AgeTally, type Counts, ageTallySizes, rowOf } from '../tally.js';
import { Kernels, SPARE_WORDS, viewsOf } from './kernels.js';

interface State {
  readonly year: number;
  readonly untagged: Float64Array;
  readonly tags: Uint32Array;
  /** The tables of the tally, in its order, and the filled part of each year's log. */
  readonly tables: readonly Counts[];
  readonly logs: readonly Counts[];
}

type Catches = readonly (number | undefined)[];

export class WasmAgeRun implements AgeRun<State> {
  private memory: ReturnType<typeof layOut>;
  private start?: Parameters<AgeRun<State>['begin']>;
  /** Of each year since the start. */
  private catches: Catches[] = [];

  constructor(private readonly plan: AgePlan) {
    this.memory = layOut(plan, plan.kernel.tagCapacity);
  }

  begin(replicate: number, conditions: AgeConditions, from?: State): void {
    const needed = Math.max(0, from?.tags.length ?? 0, ...(from?.logs.map(({ length }) => length) ?? []));
    if (needed > this.memory.tagCapacity) this.memory = layOut(this.plan, 2 * needed);
    const { kernels, tables, tally, tagCapacity } = this.memory;
    [this.start, this.catches] = [[replicate, conditions, from], []];
    kernels.rewrite({ ...conditions, catchTarget: this.plan.kernel.catchTarget });
    tables.forEach((table, index) => (from ? table.set(from.tables[index]) : table.fill(0)));
    if (!from) return;
    kernels.rewrite({ untagged: from.untagged, tagList: from.tags });
    kernels.bind({ tagsInWater: from.tags.length });
    from.logs.forEach((log, year) => tally.recaptureLog.set(log, year * tagCapacity));
  }

  runYear(catchTonnes: Catches): void {
    if (!this.start) throw new Error('No replicate has begun.');
    const [[replicate], { year }, { kernels, tagCapacity }] = [this.start, this, this.memory];
    catchTonnes.forEach((tonnes, fishery) => tonnes !== undefined && this.setCatch(year, fishery, tonnes));
    this.catches.push(catchTonnes);
    if (kernels.run.simulateYear(replicate, year)) return;
    // Tags by the tonne have no bound when the catch has none. A rerun with more room makes the same draws.
    if (tagCapacity > LIMITS.tags) throw new Error(`Replicate ${replicate} releases more than ${LIMITS.tags} tags.`);
    const { catches } = this;
    this.memory = layOut(this.plan, 2 * tagCapacity);
    this.begin(...this.start);
    for (const each of catches) this.runYear(each);
  }

  tally(): AgeTally {
    return this.memory.tally;
  }

  save(): State {
    const { kernels, tables, tally, tagCapacity, cells } = this.memory;
    const tags = this.year > 0 ? kernels.addressOf('tagsInWater') : 0;
    return {
      year: this.year,
      untagged: kernels.reals(kernels.addressOf('untagged'), cells).slice(),
      tags: kernels.words(kernels.addressOf('tagList'), tags).slice(),
      tables: tables.map((table) => table.slice()),
      logs: this.plan.kernel.keepsLog
        ? Array.from(tally.logged, (count, year) => rowOf(tally.recaptureLog, tagCapacity, year).slice(0, count))
        : [],
    };
  }

  private get year(): number {
    return (this.start?.[2]?.year ?? 0) + this.catches.length;
  }

  /** A catch that is given by box keeps its pattern. */
  private setCatch(year: number, fishery: number, tonnes: number): void {
    const { years, fisheries, boxes, isCatchByBox } = this.plan.kernel;
    const [{ kernels }, row] = [this.memory, year * fisheries + fishery];
    kernels.reals(kernels.addressOf('catchTarget'), years * fisheries)[row] = tonnes;
    if (!isCatchByBox[fishery]) return;
    const byBox = rowOf(kernels.reals(kernels.addressOf('effort'), years * fisheries * boxes), boxes, row);
    const scale = sum(byBox) > 0 ? tonnes / sum(byBox) : 0;
    byBox.forEach((planned, box) => (byBox[box] = planned * scale));
  }
}

function layOut(
  { scenario, kernel, tiles }: AgePlan,
  tagCapacity: number,
): { kernels: Kernels; tally: AgeTally; tables: Counts[]; tagCapacity: number; cells: number } {
  const { years, boxes, paddedBoxes, fisheries } = kernel;
  const { moveWidth } = tiles;
  const classes = kernel.sexes * kernel.ages;
  const cells = classes * paddedBoxes;
  const kernels = new Kernels();
  const sizes = ageTallySizes(scenario);
  const logWords = kernel.keepsLog * years * tagCapacity;
  kernels.bind({ ...kernel, ...tiles, tagCapacity });
  kernels.bindZeros(
    {
      ...sizes,
      strengths: years,
      effort: years * fisheries * boxes,
      localCatchability: years * fisheries * boxes,
      releaseShare: years * boxes,
      releaseOpen: years * boxes,
      untagged: cells,
      allFish: cells,
      captureChance: cells,
      landed: cells,
      rejoining: cells,
      taggable: boxes,
      tagsDue: boxes,
      tagsAllowed: boxes,
      boxLevel: boxes,
      arrivals: classes * moveWidth,
      blendedRows: kernel.levels > 1 ? kernel.ageGroups * boxes * moveWidth : 0,
      cumulative: classes,
    },
    Float64Array,
  );
  kernels.bindZeros(
    {
      tagList: tagCapacity + SPARE_WORDS,
      survivors: tagCapacity + SPARE_WORDS,
      leavers: tagCapacity + SPARE_WORDS,
      recaptureLog: logWords,
      fateCounts: 3 * classes,
      classLimits: classes,
      classCounts: classes,
      words: 2 * tagCapacity + SPARE_WORDS,
    },
    Uint32Array,
  );
  const counts = viewsOf(sizes, (name, length) => kernels.reals(kernels.addressOf(name), length));
  const tally = { ...counts, recaptureLog: kernels.words(kernels.addressOf('recaptureLog'), logWords) };

  return { kernels, tally, tables: Object.values(counts), tagCapacity, cells };
}
