import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test:
    mode === 'bench'
      ? { include: ['e2e/bench/*.bench.ts'], fileParallelism: false, testTimeout: 900_000, execArgv: ['--expose-gc'] }
      : {
          include: ['{shared,src-main,src-renderer,build,e2e}/**/*.test.{ts,tsx}'],
          maxWorkers: '100%',
          testTimeout: 60_000,
          hookTimeout: 60_000,
        },
}));
