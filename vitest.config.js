import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{js,ts}'],
    // Dawn is a native add-on, which needs a process of its own.
    pool: 'forks',
    setupFiles: ['test/support/seed-properties.js'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
