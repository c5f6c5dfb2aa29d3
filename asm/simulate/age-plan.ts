// The host sets each of these by name. See age-plan.ts, conditions.ts and tally.ts in src/simulate.
import { NO_REALS, NO_WORDS } from './arrays';

export let sexes: u32 = 0;
export let ages: u32 = 0;
export let fisheries: u32 = 0;
export let ageGroups: u32 = 0;
export let levels: u32 = 0;
export let paddedBoxes: u32 = 0;
export let classShift: u32 = 0;
export let yearsShift: u32 = 0;
export let yearsMask: u32 = 0;
export let originUnit: u32 = 0;
export let r0: f64 = 0;
export let b0: f64 = 0;
export let steepness: f64 = 0;
export let survivalBefore: f64 = 0;
export let survivalAfter: f64 = 0;
export let initialFish = NO_REALS;
export let recruitShare = NO_REALS;
export let weight = NO_REALS;
export let spawningWeight = NO_REALS;
export let ageGroup = NO_WORDS;
export let moveRows = NO_REALS;
export let moveWidth: u32 = 0;
export let tileSources = NO_WORDS;
export let firstSource = NO_WORDS;
export let tileShares = NO_REALS;
export let totalColumns = NO_WORDS;
export let levelDrop = NO_REALS;
export let catchability: f64 = 0;
export let mostHarvest: f64 = 0;
export let area = NO_REALS;
export let selectivity = NO_REALS;
export let catchTarget = NO_REALS;
export let followsFish = NO_REALS;
export let detection = NO_REALS;
export let isCatchByBox = NO_WORDS;
export let taggingMortality = NO_REALS;
export let releaseCatchWeight: f64 = 0;
export let tagKept = NO_REALS;
export let tagPreference = NO_REALS;
export let releaseTable = NO_REALS;
export let releaseTotal = NO_REALS;
export let releasePerTonne = NO_REALS;
export let releaseByZone = NO_REALS;
export let isCapped: u32 = 0;
export let mostTaggedShare: f64 = 0;
export let mostTagsPerTonne: f64 = 0;
export let mostTags = NO_REALS;
export let reportedShare = NO_REALS;

// The replicate's conditions.
export let strengths = NO_REALS;
export let effort = NO_REALS;
export let localCatchability = NO_REALS;
export let releaseShare = NO_REALS;
export let releaseOpen = NO_REALS;

// Its tally.
export let numbers = NO_REALS;
export let catchAtAge = NO_REALS;
export let vulnerableByBox = NO_REALS;
export let harvestByBox = NO_REALS;
export let catchByBox = NO_REALS;
export let fishCaughtByBox = NO_REALS;
export let shortfall = NO_REALS;
export let releasesByBox = NO_REALS;
export let releasesAtAge = NO_REALS;
export let recaptures = NO_REALS;
export let tagLedger = NO_REALS;
export let deathsBefore = NO_REALS;
export let deathsAfter = NO_REALS;

// Working tables of [class, padded box].
export let untagged = NO_REALS;
/** Tagged and untagged together, at the time of fishing. */
export let allFish = NO_REALS;
/** The chance of being caught by any fishery. For this year's releases, that of dying of it. */
export let captureChance = NO_REALS;
/** Untagged fish caught. */
export let landed = NO_REALS;
/** Fish that end the year alive and no longer count as tagged. */
export let rejoining = NO_REALS;

/** [box]: fish in the catch that could be tagged. */
export let taggable = NO_REALS;
/** [box]: this year's tags before rounding, and the most that the caps allow. */
export let tagsDue = NO_REALS;
export let tagsAllowed = NO_REALS;
/** [box]: each box's place among the levels of movement. */
export let boxLevel = NO_REALS;
/** [class, column of movement]: the untagged fish that arrive. */
export let arrivals = NO_REALS;
/** [age group, from, column of movement]: this year's movement, where it follows depletion. */
export let blendedRows = NO_REALS;
/** [class]: running totals of the chance of being tagged. */
export let cumulative = NO_REALS;
/** The tagged fish in the water. */
export let tagList = NO_WORDS;
/** Those that stay in that list, and the places of those that leave it. */
export let survivors = NO_WORDS;
export let leavers = NO_WORDS;
/** [class, way of leaving] */
export let fateCounts = NO_WORDS;
/** [class]: for one box's releases, the draws below which each class ends, and how many fall to it. */
export let classLimits = NO_WORDS;
export let classCounts = NO_WORDS;
