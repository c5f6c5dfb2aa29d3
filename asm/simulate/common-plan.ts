// The host sets each of these by name. src/simulate/common-plan.ts says what they hold.
import { NO_WORDS } from './arrays';

export let seed: u32 = 0;
export let years: u32 = 0;
export let boxes: u32 = 0;
export let liberty: u32 = 0;
export let tagCapacity: u32 = 0;
export let isExpected: u32 = 0;
export let hasMixing: u32 = 0;
export let keepsLog: u32 = 0;
export let recaptureLog = NO_WORDS;
/** Reals in the age-structured model's tally. */
export let logged = NO_WORDS;
export let mixAlias = NO_WORDS;
export let moveAlias = NO_WORDS;

/** Room for two random words for each tag or box. */
export let words = NO_WORDS;
