// The host sets each of these by name. See static-plan.ts, conditions.ts and tally.ts in src/simulate.
import { NO_WORDS } from './arrays';

export let keepsHistory: u32 = 0;
export let hasLosses: u32 = 0;
export let origins: u32 = 0;
export let missThreshold = NO_WORDS;
export let moveLastBytes = NO_WORDS;
export let moveColumns = NO_WORDS;
export let boxFish = NO_WORDS;
export let lossThreshold = NO_WORDS;
export let deathCount = NO_WORDS;

// The replicate's conditions.
export let catchFish = NO_WORDS;
export let harvestThreshold = NO_WORDS;
export let releases = NO_WORDS;

// Its tally.
export let tagsLost = NO_WORDS;
export let tagsPresent = NO_WORDS;
export let tagsCaught = NO_WORDS;
export let tagsReported = NO_WORDS;
export let tagsByBox = NO_WORDS;

/** [box, liberty, origin]: the tags in the water. */
export let tagCounts = NO_WORDS;
/** As large again, for their next places. */
export let movedCounts = NO_WORDS;
/** A bit for each tag. */
export let chosenBits = NO_WORDS;
