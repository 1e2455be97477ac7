import { z } from 'zod';
import { type Changes, following, method, onConnection } from './contract';

/** The connections that are typed to at once. */
export interface Together {
  /** Empty while it is off. */
  members: string[];
  /** Why keys go only to the terminal that they are typed in, as words to follow "Paused: ". */
  paused: string | null;
}

export const togetherApi = {
  /** Fewer than two switch it off. */
  set: method('together.set', { connections: z.array(z.string()).max(100) }).returns(),
  /** A pause lasts until this is called. Refused while its cause stands. */
  resume: method('together.resume', {}).returns(),
  watch: method('together.watch', following).returns<Changes<Together>>(),
  /** Keys pressed in one terminal, each member's in its own line end and encoding. */
  type: method('together.type', { ...onConnection, keys: z.string().max(10_000) }).returns(),
};
