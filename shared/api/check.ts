import type { ClaimResult } from '../model/claim';
import type { SiteCheck } from '../model/finding';
import { method, onConnection } from './contract';

export const checkApi = {
  /** Answers with the id of its job, or of the one already under way. The job's `data` is the `SiteCheck`. */
  start: method('check.start', onConnection).returns<string>(),
  /** Of the check under way, settled or waiting. Empty when there is none. */
  claims: method('check.claims', onConnection).returns<ClaimResult[]>(),
  /** Null before the first has ended, and from the start of each later one. */
  last: method('check.last', onConnection).returns<SiteCheck | null>(),
};
