import { defineConfig, type TestUserConfig } from 'vitest/config';

const MODES: Record<string, TestUserConfig> = {
  test: {
    include: ['{shared,src-main,src-renderer,build,e2e}/**/*.test.{ts,tsx}'],
    exclude: ['e2e/install/**'],
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
  bench: { include: ['e2e/bench/*.bench.ts'], fileParallelism: false, testTimeout: 900_000, execArgv: ['--expose-gc'] },
  // Apart from the rest, because it needs the package registry.
  install: { include: ['e2e/install/*.test.ts'], testTimeout: 600_000, hookTimeout: 60_000 },
};

export default defineConfig(({ mode }) => ({ test: MODES[mode] }));
