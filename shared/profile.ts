import { z } from 'zod';
import { badInput } from './problem';

export const STANDARD_BAUDS: readonly number[] = [
  1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600,
];

export const lineSettingsSchema = z.object({
  baud: z.int().min(50).max(12_000_000),
  dataBits: z.literal([5, 6, 7, 8]),
  parity: z.enum(['none', 'even', 'odd', 'mark', 'space']),
  stopBits: z.literal([1, 1.5, 2]),
  flow: z.enum(['none', 'rtscts', 'xonxoff']),
});
export type LineSettings = z.infer<typeof lineSettingsSchema>;

export const DEFAULT_LINE: LineSettings = { baud: 9600, dataBits: 8, parity: 'none', stopBits: 1, flow: 'none' };

/** "9600 8N1". */
export function describeLine({ baud, dataBits, parity, stopBits }: LineSettings): string {
  return `${baud} ${dataBits}${parity.charAt(0).toUpperCase()}${stopBits}`;
}

export function bytesPerSecondOf({ baud, dataBits, parity, stopBits }: LineSettings): number {
  return baud / (1 + dataBits + (parity === 'none' ? 0 : 1) + stopBits);
}

export const terminalSettingsSchema = z.object({
  localEcho: z.boolean(),
  enter: z.enum(['cr', 'lf', 'crlf']),
  backspace: z.enum(['bs', 'del']),
  encoding: z.enum(['utf-8', 'latin1', 'cp437']),
  timestamps: z.boolean(),
  /** Treats a received LF as CR LF. */
  implicitCr: z.boolean(),
  /** How a paste or a file is typed: all at once, with a pause after each character or line, or at each prompt. */
  pacing: z.enum(['none', 'character', 'line', 'prompt']),
  pacingMs: z.int().min(0).max(60_000),
});
export type TerminalSettings = z.infer<typeof terminalSettingsSchema>;
export type Pace = Pick<TerminalSettings, 'pacing' | 'pacingMs'>;

export const DEFAULT_IDLE_CALL_MIN = 5;
export const MAX_IDLE_CALL_MIN = 120;

/** A number as people write it, as a modem takes it. Nothing else passes: a `;` would start another command. */
export function digitsToDial(number: string): string {
  // In +44 (0)20, the 0 is for callers at home.
  const digits = number.replace(/^(\s*\+\d+ ?)\(0\)/, '$1').replace(/[ \u00a0().\-/]/g, '');
  if (/^(?:\+|[TP])?[\d*#][\d*#,W]{0,39}$/i.test(digits)) return digits;
  throw badInput(
    `"${number}" is not a number to dial.`,
    'Give digits, with + and the country code. A comma is a pause.',
  );
}

/** How to reach one device. It never holds a password. */
export const profileSchema = z.object({
  /** Present once saved. */
  id: z.string().optional(),
  name: z.string().max(100).optional(),
  /** The heading that it is listed under. */
  group: z.string().trim().max(100).optional(),
  /** A port, or a `tcp://`, `telnet://`, `rfc2217://`, `ssh://` or `sim:` address. */
  target: z.string().trim().min(1).max(500),
  /** Absent to detect it. `terminal` is a plain terminal with no panels. */
  device: z.string().optional(),
  /** What is absent is detected, or taken from the device family. */
  line: lineSettingsSchema.partial().optional(),
  user: z.string().max(100).optional(),
  /** The unit to talk to on a shared bus. */
  address: z.string().max(20).optional(),
  /** Speaks to a modem through the 27.010 multiplexer. */
  mux: z.boolean().optional(),
  /** The target is a modem, and the device is the one that answers at this number. */
  dial: z.string().max(100).optional(),
  /** A call is ended after this long with nothing done. */
  idleCallMin: z.number().positive().max(MAX_IDLE_CALL_MIN).optional(),
  /** Overrides every command's own timeout. */
  timeoutMs: z.number().positive().max(3_600_000).optional(),
  terminal: terminalSettingsSchema.partial().optional(),
  ssh: z
    .object({
      keyFile: z.string(),
      legacyAlgorithms: z.boolean(),
      rememberPassword: z.boolean(),
      /** `user@first:2222,second`, or `none`. Absent to follow ~/.ssh/config. */
      jump: z.string().max(500),
    })
    .partial()
    .optional(),
});
export type Profile = z.infer<typeof profileSchema>;

export interface PortInfo {
  path: string;
  /** The adapter in words, where the system knows it. */
  description?: string;
  /** Survives a change of name: the serial number, or failing that the USB location. */
  adapter?: string;
  /** The USB location. It tells apart adapters that share a serial number, even while only one is plugged in. */
  socket?: string;
}

/** Those that hold every word of `query`, by group and then by name. Those with no group come first. */
export function findProfiles(profiles: readonly Profile[], query = ''): Profile[] {
  const words = query.toLowerCase().split(/\s+/);
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  return profiles
    .filter(({ name, group, target, device, user, ssh }) => {
      const text = [name, group, target, device, user, ssh?.jump].join(' ').toLowerCase();
      return words.every((word) => text.includes(word));
    })
    .sort((one, other) => compare(one.group ?? '', other.group ?? '') || compare(one.name ?? '', other.name ?? ''));
}
