import { CLEAR_LINE } from '../clear-line';

/**
 * The first line on a new link. No backspace rubs out the `AT` of a half-typed command (V.250, 5.2.2), so the modem
 * reads either noise and a plain `AT`, or the unknown command `AT+AT`. Both do nothing, and get exactly one result.
 */
export const OPENING_LINE = '+AT';
export const OPENING = `${CLEAR_LINE}${OPENING_LINE}\r`;

/** Long enough for the opening to cross at 1200 baud. */
export const OPENING_MS = 1000;
/** Some modems act only on CR LF. How long one gets to answer the LF that completes the opening. */
export const LINE_FEED_MS = 400;
