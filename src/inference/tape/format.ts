// What the recorder and the evaluator in asm/tape agree on. Both TypeScript and AssemblyScript compile this file.

export enum Operation {
  Add,
  Subtract,
  Multiply,
  Divide,
  Max,
  Min,
  AtLeast,
  WeightedLog,
  WeightedLogRest,
  Copy,
  Exp,
  Log,
  Sqrt,
  Logistic,
  NormalCdf,
  LogGamma,
  Sum,
  Dot,
  Largest,
  Gather,
  ShiftOn,
  Product,
}

/** The byte at which each field of an instruction starts. `Setting` is an f64; the rest are 32-bit. */
export enum Field {
  Operation = 0,
  /** Bit 0 or 1 is set where the first or second operand depends on a parameter. */
  Active = 4,
  Result = 8,
  ResultLength = 12,
  First = 16,
  FirstLength = 20,
  Second = 24,
  SecondLength = 28,
  Third = 32,
  Table = 36,
  Setting = 40,
}

export const INSTRUCTION_BYTES = 48;

/** A matrix is stored in panels of this many rows, each column by column, without its zero columns at either end. */
export const PANEL_ROWS = 6;
