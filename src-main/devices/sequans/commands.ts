// The typed ways into the Monarch's catalog.
import { linesOf, queriesOf, reportsOf } from '../at/queries';
import { entries } from './catalog';

export const ask = queriesOf(entries);
export const line = linesOf(entries);
export const heard = reportsOf(entries);
