// Reverse-mode differentiation. It records the gradient as more vector arithmetic, to be compiled with the objective.
// A vector's adjoint is the objective's derivative by it. As anywhere, one number may stand for every element.
import { Operation } from './format.js';
import { ancestry } from './graph.js';
import { NOTHING, ONE, Stage, type Step, type Vector, apply, concat, constant, sumOf } from './vector.js';

/** What a slice passes back to the elements of its vector from `start` up to `end`. */
interface Piece {
  readonly start: number;
  readonly end: number;
  readonly adjoint: Vector;
}

/** The exact derivatives of one number by each of the parameters. */
export function gradientOf(objective: Vector, parameters: Vector): Vector {
  const vectors = ancestry([objective], ({ stage }) => stage !== Stage.Parameter);
  // By each vector's mark.
  const adjoints = vectors.map((): Vector | undefined => undefined);
  const pieces = vectors.map((): Piece[] | undefined => undefined);
  adjoints[objective.mark] = ONE;
  let gradient = constant(0);
  const add = ({ mark }: Vector, owed: Vector): void => void (adjoints[mark] = adjoints[mark]?.plus(owed) ?? owed);

  for (const vector of vectors.reverse()) {
    const { origin, length, mark } = vector;
    if (vector.stage !== Stage.Parameter) continue;
    if (origin.kind === 'input' && vector !== parameters) {
      throw new TypeError('The objective depends on a second vector of parameters');
    }
    if (pieces[mark]) add(vector, joined(pieces[mark], length));
    const adjoint = adjoints[mark];
    if (!adjoint || length === 0) continue;

    if (origin.kind === 'step') {
      for (let index = 0; index < origin.operands.length; index++) {
        const operand = origin.operands[index];
        const owed = operand.stage === Stage.Parameter && owedTo(index, origin, vector, adjoint);
        if (!owed) continue;
        // A number that stood for every element is owed by all of them.
        const isShared = operand.length === 1 && !REARRANGING.includes(origin.operation);
        add(operand, !isShared ? owed : owed.length === 1 ? owed.times(length) : owed.sum());
      }
    } else if (origin.kind === 'slice') {
      (pieces[origin.operands[0].mark] ??= []).push({ start: origin.offset, end: origin.offset + length, adjoint });
    } else if (origin.kind === 'concat') {
      let end = 0;
      for (const part of origin.operands) {
        end += part.length;
        if (part.stage === Stage.Parameter) add(part, partOf(adjoint, end - part.length, end));
      }
    } else gradient = adjoint;
  }
  return spread(gradient, parameters.length);
}

/** These are not elementwise, though an operand of one number may give a longer result. */
const REARRANGING = [Operation.Gather, Operation.Product];
const NORMAL_DENSITY_AT_ZERO = 1 / Math.sqrt(2 * Math.PI);

/** The chain rule: what the adjoint of a step's result adds to that of the operand at `index`. */
function owedTo(index: number, step: Step, result: Vector, adjoint: Vector): Vector | undefined {
  const { operation, operands, settings = [], table, blockLength } = step;
  const { length } = result;
  const x = operands[0];
  const y = operands[1];
  switch (operation) {
    case Operation.MultiplyAdd:
      if (index === 2) return adjoint.times(settings[1]);
      if (x === y) return index === 0 ? adjoint.times(2 * settings[0]).times(x) : undefined;
      return adjoint.times(settings[0]).times(operands[1 - index]);
    case Operation.ShiftOn:
      return adjoint.length === 1
        ? adjoint
        : apply(length, Operation.ShiftBack, [adjoint, ONE, NOTHING], { blockLength });
    case Operation.Divide:
      return index === 0 ? adjoint.over(y) : adjoint.over(y).negated().times(result);
    case Operation.Max:
      return apply(length, index === 0 ? Operation.UnlessLess : Operation.IfLess, [x, y, adjoint]);
    case Operation.Min:
      return apply(length, index === 0 ? Operation.UnlessLess : Operation.IfLess, [y, x, adjoint]);
    case Operation.AtLeast:
      return undefined;
    case Operation.WeightedLog:
      if (index === 1) return x.weightedLog(adjoint, settings[0]);
      return apply(length, Operation.WeightedLogSlope, operands, { settings }).times(adjoint);
    case Operation.BinomialLog:
      if (index === 0) return apply(length, Operation.BinomialLogSlope, operands, { settings }).times(adjoint);
      return index === 1 ? x.weightedLog(adjoint, settings[0]) : x.binomialLog(0, adjoint, settings[0]);
    case Operation.Exp:
      return adjoint.times(result);
    case Operation.Log:
      return adjoint.over(x);
    case Operation.Sqrt:
      return adjoint.over(result).times(0.5);
    case Operation.Logistic:
      return adjoint.times(result.minus(result.squared()));
    case Operation.NormalCdf:
      return adjoint.times(x.squared().times(-0.5).exp().times(NORMAL_DENSITY_AT_ZERO));
    case Operation.LogGamma:
      return adjoint.times(apply(length, Operation.Digamma, operands));
    case Operation.Sum:
      return adjoint;
    case Operation.Dot:
      return adjoint.times(operands[1 - index]);
    case Operation.Largest:
      return apply(x.length, Operation.AtLargest, [x, result, adjoint]);
    case Operation.Gather:
      return apply(x.length, Operation.Scatter, [spread(adjoint, length)], { table });
    case Operation.Product:
      if (index === 1) return step.transposedTimes?.(spread(adjoint, length));
      return apply(x.length, Operation.OuterProducts, [spread(adjoint, length), y], { table });
    default:
      throw new TypeError('A derivative cannot itself be differentiated');
  }
}

/** With every element written out. */
function spread(adjoint: Vector, length: number): Vector {
  return adjoint.length === length ? adjoint : adjoint.times(constant(new Float64Array(length).fill(1)));
}

function partOf(adjoint: Vector, start: number, end: number): Vector {
  return adjoint.length === 1 ? adjoint : adjoint.slice(start, end);
}

/** The adjoint of a vector from those of its slices, which may overlap or leave gaps. */
function joined(pieces: readonly Piece[], length: number): Vector {
  const cuts = [...new Set([0, length, ...pieces.flatMap(({ start, end }) => [start, end])])].sort((a, b) => a - b);
  const terms = cuts.slice(1).map((): Vector[] => []);
  for (const { start, end, adjoint } of pieces) {
    for (let at = cuts.indexOf(start); cuts[at] < end; at++) {
      terms[at].push(partOf(adjoint, cuts[at] - start, cuts[at + 1] - start));
    }
  }
  return concat(terms.map((each, at) => spread(sumOf(each), cuts[at + 1] - cuts[at])));
}
