export function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

/** The nearest number with this many significant figures. */
export function toFigures(value: number, figures: number): number {
  return Number(value.toPrecision(figures));
}
