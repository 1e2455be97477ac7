import { z } from 'zod';
import { joinBytes } from './bytes';
import { encodeLines } from './encodings';
import type { TerminalSettings } from './profile';

export const MAX_MACROS = 100;
export const MAX_MACRO_LENGTH = 10_000;

/** F1 and F6 are the window's, and F11 and F12 the system's. */
const FUNCTION_KEYS = ['F2', 'F3', 'F4', 'F5', 'F7', 'F8', 'F9', 'F10'];
export const MACRO_KEYS = [...FUNCTION_KEYS, ...FUNCTION_KEYS.map((key) => `Shift+${key}`)];

export const macroSchema = z.object({
  name: z.string().trim().min(1).max(40),
  /** Each line end is an Enter. `\x1b` stands for that byte, and `\\` for a backslash. */
  text: z.string().min(1).max(MAX_MACRO_LENGTH),
  /** Presses Enter after the last line too. */
  enter: z.boolean(),
  key: z.enum(MACRO_KEYS).optional(),
  /** The family that it is offered for. Absent for all. */
  device: z.string().optional(),
});
export type Macro = z.infer<typeof macroSchema>;

const ESCAPE = /(\\x[\da-fA-F]{2}|\\\\)/;

export function macroBytes({ text, enter }: Macro, settings: TerminalSettings): Uint8Array {
  const parts = (enter ? text.replace(/\n?$/, '\n') : text).split(ESCAPE);
  return joinBytes(
    parts.map((part, at) => {
      if (at % 2 === 0) return encodeLines(part, settings);
      return Uint8Array.of(part === '\\\\' ? 0x5c : Number.parseInt(part.slice(2), 16));
    }),
  );
}

/** The lines that a device would see in it, for looking up in a catalog. */
export function macroLines({ text }: Macro): string[] {
  const plain = text.replace(new RegExp(ESCAPE, 'g'), (written) =>
    written === '\\\\' ? '\\' : String.fromCharCode(Number.parseInt(written.slice(2), 16)),
  );
  return plain.split(/[\0-\x08\n-\x1f]/).filter(Boolean);
}

export function macrosFor(macros: readonly Macro[], device: string | null): Macro[] {
  return macros.filter((macro) => macro.device === undefined || macro.device === device);
}
