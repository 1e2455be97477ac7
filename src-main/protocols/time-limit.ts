import { createContext, Script } from 'node:vm';

const CALL = new Script('work()');
let scope: { work?: () => unknown } | undefined;

/**
 * Runs synchronous work, and stops it after `limitMs`. A regular expression from somebody's file can backtrack without
 * end, and only the engine's own watchdog can break into that. `tooSlow` makes the error to throw.
 */
export function withinLimit<T>(limitMs: number, work: () => T, tooSlow: () => Error): T {
  scope ??= createContext({});
  scope.work = work;
  try {
    return CALL.runInContext(scope, { timeout: Math.ceil(limitMs) });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? tooSlow() : error;
  } finally {
    scope.work = undefined;
  }
}
