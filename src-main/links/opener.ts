import type { Clock } from '#shared/clock';
import type { LineSettings } from '#shared/profile';
import type { Keychain } from './keychain';
import type { Link } from './link';
import type { LocalAccount } from './ssh-config';

export interface OpenerContext {
  clock: Clock;
  /** The data folder. */
  home: string;
  /** A script may answer for the `user` of the device, and never for an `other`. */
  askSecret(prompt: string, role: 'user' | 'other'): Promise<string>;
  /** Rejects when the person declines. */
  confirm(title: string, consequence: string): Promise<void>;
  /** Absent for the system's own. */
  keychain?: Keychain;
  /** Absent for the person's own. */
  account?: LocalAccount;
}

/** Opens one connection's link, the first time and after each loss. */
export type Opener = (line: LineSettings, signal: AbortSignal) => Promise<Link>;
