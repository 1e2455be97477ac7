// Mutation testing of what must not lie, with Stryker. docs/development.md says how to run it.
// Only each part's own quick tests are run. Whole simulated visits would kill more, at ten seconds a mutant.
const PARTS = {
  claims: { mutate: ['src-main/devices/kit/{check,claims,evidence,known,reader}.ts'], tests: ['devices/kit/check'] },
  'read-backs': {
    mutate: ['src-main/devices/kit/{outcomes,written-line,written-values}.ts', 'src-main/procedures/settings/apply.ts'],
    tests: ['devices/kit/outcomes', 'procedures/settings/apply'],
  },
  session: {
    mutate: ['src-main/session/{session,session-wire,turns,held-keys,secrecy}.ts'],
    tests: ['session/session'],
  },
  masks: {
    mutate: ['src-main/console/visits/masks/*.ts', '!**/*.test.ts', 'shared/catalog/{secrets,storable}.ts'],
    tests: ['console/visits/masks/masks'],
  },
};

const { PART = 'claims' } = process.env;

export default {
  testRunner: 'vitest',
  mutate: PARTS[PART].mutate,
  testFiles: PARTS[PART].tests.map((name) => `src-main/${name}.test.ts`),
  // A changed word in a message, or a changed pattern, would drown out the changes of logic.
  mutator: { excludedMutations: ['StringLiteral', 'Regex', 'ObjectLiteral'] },
  ignoreStatic: true,
  inPlace: true,
  disableTypeChecks: false,
  concurrency: 1,
  timeoutMS: 10_000,
  reporters: ['progress-append-only', 'json', 'clear-text'],
  jsonReporter: { fileName: `test-results/mutants-${PART}.json` },
};
