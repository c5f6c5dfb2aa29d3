/** The mean of values that come one at a time, and its standard error. Sums are about the first value, for accuracy. */
export class Moments {
  count = 0;
  private origin = 0;
  private sum = 0;
  private squares = 0;

  add(value: number): void {
    if (this.count++ === 0 && Number.isFinite(value)) this.origin = value;
    const offset = value - this.origin;
    this.sum += offset;
    this.squares += offset * offset;
  }

  get mean(): number {
    return this.origin + this.sum / this.count;
  }

  /** On n − 1 degrees of freedom. */
  get standardDeviation(): number {
    return Math.sqrt(Math.max(0, this.squares - this.sum ** 2 / this.count) / (this.count - 1));
  }

  get standardError(): number {
    return this.standardDeviation / Math.sqrt(this.count);
  }
}
