import { defineConfig } from 'vitest/config';

/** These load Dawn, which replaces global timers, so no other file may follow them in a process. */
const WITH_DAWN = ['test/simulate/webgpu/*.test.js', 'test/node/webgpu.test.js'];

const shared = {
  // Dawn is a native add-on, which cannot run on a thread.
  pool: 'forks',
  setupFiles: ['test/support/seed-properties.js'],
  testTimeout: 180_000,
  hookTimeout: 180_000,
};

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      // Loading the source again for each file would double the time.
      { test: { ...shared, name: 'main', include: ['test/**/*.test.{js,ts}'], exclude: WITH_DAWN, isolate: false } },
      { test: { ...shared, name: 'dawn', include: WITH_DAWN } },
    ],
  },
});
