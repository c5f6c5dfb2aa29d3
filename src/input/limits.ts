/** The most that isobath accepts. Each is well above real use, and input past one is refused before any work. */
export const LIMITS = {
  tableBytes: 256 * 2 ** 20,
  yamlBytes: 4 * 2 ** 20,
  yamlAliases: 1000,
  yamlValues: 1_000_000,
  yamlDepth: 40,
  boxes: 2000,
  years: 300,
  ages: 120,
  lengthBins: 200,
  fisheries: 16,
  /** Released in one replicate. */
  tags: 20_000_000,
  /** In any one table that a kernel holds, such as boxes × boxes × age groups. */
  cells: 2 ** 25,
  replicates: 100_000_000,
  threads: 1024,
  /** One word of the generator's key. */
  seed: 2 ** 32 - 1,
} as const;
