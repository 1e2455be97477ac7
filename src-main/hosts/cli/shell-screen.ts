import { DeviceText } from '#shared/device-text';
import { EscapeReader, isText } from '#shared/escapes';
import type { TerminalSettings } from '#shared/profile';

/**
 * Colours, cursor movement, erasing, margins and line drawing. Whatever else a sequence might do in the person's own
 * terminal, such as answering a question or writing the clipboard, it does not get there.
 */
const HARMLESS =
  /^(?:[\b\t\n\r]|\x1b(?:\[(?:[\d;:]{0,40}m|\d{0,3}(?:;\d{1,3})?[A-HKLMPX@dfrsu]|[012]?J|\?(?:7|25)[hl])|[78DEM]|\([0B]))$/;

/** Undoes those, and leaves the cursor where it is. */
export const RESTORE = '\x1b[0m\x1b(B\x1b[?7h\x1b[?25h\x1b7\x1b[r\x1b8';

/** Turns a device's bytes into text for the terminal that the command line runs in. */
export function shellScreen(settings: TerminalSettings): (bytes: Uint8Array, at: number) => string {
  const text = new DeviceText();
  const reader = new EscapeReader();
  return (bytes, at) =>
    reader
      .read(text.take(bytes, at, settings))
      .filter((token) => isText(token) || HARMLESS.test(token))
      .join('');
}
