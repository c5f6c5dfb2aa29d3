// What the recorder and the evaluator in asm/tape agree on. Both TypeScript and AssemblyScript compile this file.

export enum Operation {
  /** k·a·b + m·c, with k and m the settings. All addition, subtraction and multiplication takes this form. */
  MultiplyAdd,
  /** The same, and then within each block [a, b, c, d] becomes [0, a, b, c + d]. */
  ShiftOn,
  /** The same, after each block of the first operand has gone from [a, b, c, d] to [b, c, d, d]. */
  ShiftBack,
  Divide,
  Max,
  Min,
  AtLeast,
  WeightedLog,
  BinomialLog,
  Exp,
  Log,
  Sqrt,
  Logistic,
  NormalCdf,
  LogGamma,
  Sum,
  Dot,
  Largest,
  Copy,
  Gather,
  Product,
  // Only derivatives need the rest.
  IfLess,
  UnlessLess,
  WeightedLogSlope,
  BinomialLogSlope,
  Digamma,
  AtLargest,
  Scatter,
  OuterProducts,
}

/** The byte at which each field of an instruction starts. The settings are f64; the rest are 32-bit. */
export enum Field {
  Operation = 0,
  /** Bit 0, 1 or 2 is set where the first, second or third operand is one number that stands for every element. */
  Singles = 4,
  Result = 8,
  ResultLength = 12,
  First = 16,
  FirstLength = 20,
  Second = 24,
  Third = 28,
  Table = 32,
  BlockLength = 36,
  Setting = 40,
  SecondSetting = 48,
}

export const INSTRUCTION_BYTES = 56;

/** A matrix is stored in panels of this many rows, each column by column, without its zero columns at either end. */
export const PANEL_ROWS = 6;
