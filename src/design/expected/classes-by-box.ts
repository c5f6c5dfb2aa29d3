import type { ByClass } from '../../biology/single-area/stock.js';
import { type Movement, movementOverYears } from '../../habitat/movement.js';
import { Matrix } from '../../inference/tape/matrix.js';
import { type Vector, concat, constant } from '../../inference/tape/vector.js';
import type { Scenario } from '../../scenario/scenario.js';
import { unfishedMovement } from '../../scenario/unfished.js';
import { tabulate } from '../../statistics/vectors.js';

/** Consecutive classes that move alike. */
interface Run {
  readonly start: number;
  readonly end: number;
  readonly group: number;
}

/**
 * Arithmetic on vectors that hold every box of the first class, then every box of the second, and so on. A class is a
 * sex and an age; a static population has one.
 */
export class ClassesByBox {
  readonly classes: number;
  private readonly boxes: number;
  private readonly ages: number;
  private readonly runs: Run[] = [];
  private readonly movement: Matrix[];
  private readonly mixing?: Matrix[];
  /** For each cell: its box; its class; the cell that its fish are in a year later, and a year earlier or −1. */
  private readonly cells: Readonly<Record<'box' | 'class' | 'older' | 'younger', Int32Array>>;
  private readonly isOldest: Vector;

  constructor(scenario: Scenario) {
    const { population, boxes, tagging } = scenario;
    this.boxes = boxes.length;
    this.ages = population.model === 'static' ? 1 : population.maxAge;
    this.classes = population.model === 'static' ? 1 : this.ages * population.sexes.length;
    for (let fishClass = 0; fishClass < this.classes; fishClass++) {
      const group = scenario.movement.ruleOfClass[fishClass];
      const start = this.runs.at(-1)?.group === group ? this.runs.pop()?.start : undefined;
      this.runs.push({ start: start ?? fishClass * this.boxes, end: (fishClass + 1) * this.boxes, group });
    }
    const matrices = unfishedMovement(scenario);
    const overMixing = (matrix: Movement): Matrix => Matrix.ofRows(movementOverYears(matrix, tagging.mixingYears));
    this.movement = matrices.map((matrix) => Matrix.ofRows(matrix));
    this.mixing = tagging.mixingYears > 0 ? matrices.map(overMixing) : undefined;

    const byCell = (find: (cell: number) => number): Int32Array =>
      new Int32Array(this.classes * this.boxes).map((_, cell) => find(cell));
    const classOf = (cell: number): number => Math.floor(cell / this.boxes);
    const older = byCell((cell) => (this.ageOf(classOf(cell)) === this.ages ? cell : cell + this.boxes));
    const younger = byCell((cell) => (this.ageOf(classOf(cell)) === 1 ? -1 : cell - this.boxes));
    this.cells = { box: byCell((cell) => cell % this.boxes), class: byCell(classOf), older, younger };
    this.isOldest = this.ofAge(this.ages);
  }

  /** The same in every class. */
  ofBoxes(byBox: Vector): Vector {
    return byBox.gather(this.cells.box);
  }

  /** The same in every box. */
  ofClasses(byClass: ByClass): Vector {
    return constant(byClass).gather(this.cells.class);
  }

  /** 1 for fish of this age, otherwise 0. */
  ofAge(age: number): Vector {
    return this.ofClasses(tabulate(this.classes, (fishClass) => Number(this.ageOf(fishClass) === age)));
  }

  /** Each box's total over the classes, which are folded in half until one is left. */
  byBox(cells: Vector): Vector {
    const classes = cells.length / this.boxes;
    if (classes === 1) return cells;
    const half = Math.floor(classes / 2) * this.boxes;
    const totals = this.byBox(cells.slice(0, half).plus(cells.slice(half, 2 * half)));
    return classes % 2 === 0 ? totals : totals.plus(cells.slice(2 * half));
  }

  moved(fish: Vector): Vector {
    return this.products(
      this.movement.map(({ transposed }) => transposed),
      fish,
    );
  }

  /** A year older, with no recruits yet. */
  aged(fish: Vector): Vector {
    return fish.gather(this.cells.younger).plus(fish.times(this.isOldest));
  }

  /** From a fish's chances in each cell, those of one that has yet to age by a year and then move. */
  yearBefore(chances: Vector): Vector {
    return this.products(this.movement, chances).gather(this.cells.older);
  }

  /** Likewise, for one that has yet to have the mixing that tags get at release. */
  beforeMixing(chances: Vector): Vector {
    return this.mixing ? this.products(this.mixing, chances) : chances;
  }

  private products(matrices: readonly Matrix[], cells: Vector): Vector {
    return concat(this.runs.map(({ start, end, group }) => matrices[group].times(cells.slice(start, end))));
  }

  private ageOf(fishClass: number): number {
    return (fishClass % this.ages) + 1;
  }
}
