const SHRINKAGE = 0.05;
const EARLY_DAMPING = 10;
const FORGETTING = 0.75;

/** Tunes a step size until the mean chance of acceptance is `target`: dual averaging (Hoffman and Gelman 2014). */
export class StepSizeTuner {
  /** The step to try next. */
  step: number;
  private readonly anchor: number;
  private updates = 0;
  private meanShortfall = 0;
  private meanLogStep: number;

  constructor(
    firstStep: number,
    private readonly target: number,
  ) {
    this.step = firstStep;
    this.anchor = this.meanLogStep = Math.log(firstStep);
  }

  update(acceptance: number): void {
    const updates = ++this.updates;
    this.meanShortfall += (this.target - acceptance - this.meanShortfall) / (updates + EARLY_DAMPING);
    const logStep = this.anchor - (Math.sqrt(updates) / SHRINKAGE) * this.meanShortfall;
    this.meanLogStep += (logStep - this.meanLogStep) * updates ** -FORGETTING;
    this.step = Math.exp(logStep);
  }

  /** The step to keep once tuning ends. */
  get settled(): number {
    return Math.exp(this.meanLogStep);
  }
}
