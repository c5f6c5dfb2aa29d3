/** The columns of the ledger of tagged fish. Each cohort's releases equal the sum of the rest. Shared with the kernels. */
export enum Fate {
  Released,
  KilledByTagging,
  Caught,
  Died,
  /** It shed its tags, or passed the limit on years at liberty. */
  Untagged,
  StillAtLiberty,
  Count,
}
