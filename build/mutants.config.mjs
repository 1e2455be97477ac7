// Mutation testing of what must not lie, with Stryker. docs/development.md says how to run it.
import { readFileSync } from 'node:fs';

/** @param {string} folder @param {string} names @returns {string[]} */
const within = (folder, names) => names.split(' ').map((name) => `${folder}/${name}.ts`);

const PARTS = {
  claims: {
    files: [...within('src-main/devices/kit', 'check claims evidence known'), 'src-main/console/jobs/site-check.ts'],
    tests: ['devices/kit/check', 'devices/cross/proof', 'console/jobs/site-check'],
  },
  'read-backs': {
    files: [
      ...within('src-main/devices/kit', 'outcomes written-line written-values'),
      'src-main/procedures/settings/apply.ts',
    ],
    tests: ['devices/kit/written-line', 'devices/cross/proof', 'console/jobs/outcomes', 'procedures/settings/restore'],
  },
  session: {
    files: within('src-main/session', 'session session-wire turns held-keys secrecy'),
    tests: ['session/*', 'console/connection/*'],
  },
  masks: {
    files: [
      ...within('src-main/console/visits/masks', 'awaited-echo device-text questions record-mask wire-mask'),
      ...within('shared/catalog', 'secrets storable'),
    ],
    tests: ['console/visits/masks/*', 'console/visits/stored-secrets'],
  },
};

const { PART = 'claims', EVERY = '1' } = process.env;
const { files, tests } = PARTS[PART];

/** A whole part takes an hour, so `EVERY=4` mutates each fourth line alone. @param {string} file @returns {string[]} */
function sampleOf(file) {
  if (EVERY === '1') return [file];
  const lines = readFileSync(file, 'utf8').split('\n');
  return lines.flatMap((_, at) => (at > 0 && at % Number(EVERY) === 0 ? `${file}:${at}-${at}` : []));
}

export default {
  testRunner: 'vitest',
  mutate: files.flatMap(sampleOf),
  testFiles: tests.map((name) => `src-main/${name}.test.ts`),
  // A changed word in a message, or a changed pattern, would drown out the changes of logic.
  mutator: { excludedMutations: ['StringLiteral', 'Regex', 'ObjectLiteral'] },
  ignoreStatic: true,
  inPlace: true,
  disableTypeChecks: false,
  concurrency: 1,
  timeoutMS: 20_000,
  dryRunTimeoutMinutes: 20,
  reporters: ['progress-append-only', 'json', 'clear-text'],
  clearTextReporter: { reportTests: false, logTests: false },
  jsonReporter: { fileName: `test-results/mutants-${PART}.json` },
};
