import type { Clock } from '#shared/clock';
import type { LineSettings } from '#shared/profile';
import type { Keychain } from './keychain';
import type { Link } from './link';

export interface OpenerContext {
  clock: Clock;
  /** The data folder. */
  home: string;
  askSecret(prompt: string): Promise<string>;
  /** Rejects when the person declines. */
  confirm(title: string, consequence: string): Promise<void>;
  /** Absent for the system's own. */
  keychain?: Keychain;
}

/** Opens one connection's link, the first time and after each loss. */
export type Opener = (line: LineSettings, signal: AbortSignal) => Promise<Link>;
