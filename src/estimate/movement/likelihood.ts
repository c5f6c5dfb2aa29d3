// Where tags came back, given that they did. With g the course of a tag from its box of release and h the harvest rates,
// one that is caught after k years is caught in box j with chance gₖ[j]·h[j] / Σ gₖ·h. Death, shedding and detection cancel.
import type { Movement } from '../../habitat/movement.js';
import { Matrix } from '../../inference/tape/matrix.js';
import { Tape } from '../../inference/tape/tape.js';
import { type Vector, constant, data, parameters, sumOf } from '../../inference/tape/vector.js';
import type { ByBox, ByYear } from '../../observations/observations.js';
import { listOf, tabulate } from '../../statistics/vectors.js';
import { followCohort } from '../../tags/cohort.js';
import { kernelOf, kernelParameters } from './kernel.js';
import type { Reach } from './reach.js';

/** Tags that came back. Years are indices. */
export interface Journey {
  readonly released: number;
  readonly from: number;
  readonly caught: number;
  readonly to: number;
  readonly tags: number;
}

/** What a recording serves: any journeys from these boxes, caught in these years, within so many years at liberty. */
export interface Shape {
  readonly origins: readonly number[];
  readonly years: readonly number[];
  readonly liberty: number;
}

interface Evidence {
  readonly journeys: readonly Journey[];
  readonly crowding: ByBox;
  /** Harvest rates, in any unit. */
  readonly pressure: ByYear<ByBox | undefined>;
  /** The share of a box's tags that an average year's fishing leaves. */
  readonly uncaught: ByBox;
}

/** The negative log posterior of the kernel's parameters. */
export class JourneyLikelihood {
  readonly tape: Tape;
  private readonly kernel: Matrix;
  private readonly inputs: Record<'crowding' | 'pressure' | 'uncaught' | 'byBox' | 'byYear', Vector>;

  constructor(
    reach: Reach,
    private readonly shape: Shape,
  ) {
    const { origins, years, liberty } = shape;
    const boxes = reach.sizes.length;
    const inputs = (this.inputs = {
      crowding: data(boxes),
      pressure: data(years.length * boxes),
      uncaught: data(boxes),
      byBox: data(liberty * origins.length * boxes),
      byYear: data(liberty * origins.length * years.length),
    });
    const priors = kernelParameters(reach);
    const point = parameters(priors.length);
    const kernel = (this.kernel = kernelOf(reach, point, inputs.crowding));
    const harvest = new Matrix(inputs.pressure, years.length, boxes);
    const uncaught = inputs.uncaught.gather(origins.flatMap(() => tabulate(boxes, (box) => box)));
    // One tag in each box of release, end to end. Their first move needs no product: it is the kernel's own rows.
    const [release, rows] = [constant([]), origins.flatMap((from) => tabulate(boxes, (to) => from * boxes + to))];
    const course = followCohort<Vector>(
      {
        mixed: (tags) => tags,
        moved: (tags) => (tags === release ? kernel.values.gather(rows) : kernel.transposed.times(tags)),
        uncaught: (tags) => tags.times(uncaught),
      },
      release,
      0,
    );
    const byYear = inputs.byYear.blocks(origins.length * years.length);
    const terms = inputs.byBox.blocks(rows.length).map((counts, at) => {
      const tags = course.next().value;
      return harvest.times(tags).weightedLog(byYear[at]).sum().minus(tags.weightedLog(counts).sum());
    });
    const deviations = point.minus(constant(priors.map(({ mean }) => mean))).over(constant(priors.map(({ sd }) => sd)));
    this.tape = new Tape(point, sumOf([...terms, deviations.dot(deviations).times(0.5)]));
  }

  /** Journeys longer than the shape's years at liberty are left out. */
  load({ journeys, crowding, pressure, uncaught }: Evidence): void {
    const { inputs, tape } = this;
    const { origins, years, liberty } = this.shape;
    const [byBox, byYear] = [new Float64Array(inputs.byBox.length), new Float64Array(inputs.byYear.length)];
    const [originAt, yearAt] = [origins, years].map((list) => new Map(list.map((value, at) => [value, at])));
    for (const { released, from, caught, to, tags } of journeys) {
      if (caught - released > liberty) continue;
      const row = (caught - released - 1) * origins.length + (originAt.get(from) ?? NaN);
      byBox[row * crowding.length + to] += tags;
      byYear[row * years.length + (yearAt.get(caught) ?? NaN)] += tags;
    }
    tape.set(inputs.byBox, byBox);
    tape.set(inputs.byYear, byYear);
    tape.set(inputs.crowding, crowding);
    tape.set(inputs.uncaught, uncaught);
    tape.set(
      inputs.pressure,
      years.flatMap((year) => pressure[year] ?? crowding.map(() => 0)),
    );
  }

  movementAt(point: ArrayLike<number>): Movement {
    const { values, rows } = this.kernel;
    const chances = this.tape.read(values, point);
    return tabulate(rows, (from) => listOf(chances.subarray(from * rows, (from + 1) * rows)));
  }
}
