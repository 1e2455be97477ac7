// Emptying a line that somebody left half typed, on a device whose line editor is not known.

/** A screen's width. */
const LONGEST_LINE = 80;

/**
 * Backspaces for a modem, which knows nothing else (V.250, 5.2.2), then Ctrl+U for a shell. On an empty line neither
 * does anything. Ctrl+C is never used for this: it would end an install that has merely paused.
 */
export const CLEAR_LINE = `${'\b'.repeat(LONGEST_LINE)}\x15`;

/** Ends a ZMODEM program that was left waiting. An even number, since a shell reads Ctrl+X in pairs. */
export const CANCEL_TRANSFER = '\x18'.repeat(10);

/** A ZMODEM receiver asks again every few seconds: ZRINIT, ZNAK or ZRPOS, in hex. */
export function receiverWaits(heard: string): boolean {
  return /\*\x18B0[169][0-9a-f]{12}/.test(heard);
}
