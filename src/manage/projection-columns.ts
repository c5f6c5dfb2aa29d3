/** What the kernel of a quick projection knows of each class. asm/project imports this file too. */
export enum Column {
  /** Fish as the first year begins, and unfished recruits, for each tonne of B0. */
  Start,
  Recruits,
  /** Of the year's natural mortality; and what a harvest rate of 1 takes off that. */
  Survival,
  Lost,
  /** What a fish adds to SSB; and what a harvest rate of 1 takes off that, where some SSB is counted after fishing. */
  Spawning,
  Spared,
  Vulnerable,
  Count,
}
