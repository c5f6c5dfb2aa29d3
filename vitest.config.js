import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{js,ts}'],
    // Dawn is a native add-on, which cannot run on a thread.
    pool: 'forks',
    maxWorkers: '100%',
    // Loading the source again for each file would double the time.
    isolate: false,
    setupFiles: ['test/support/seed-properties.js'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
