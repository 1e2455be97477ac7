// What a device's escape sequences may not do.
import type { Terminal } from '@xterm/xterm';

/** Mouse and focus reports, and holding the drawing back (2026). */
const REFUSED_MODES = [9, 1000, 1001, 1002, 1003, 1004, 1005, 1006, 1015, 1016, 2026];
/** The palette (4, 10 to 12), links (8) and the clipboard (52). */
const REFUSED_COMMANDS = [4, 8, 10, 11, 12, 52];
/** xterm carries these out one repeat at a time, and takes counts up to two thousand million. */
const REPEATING = 'bILMSTZ';
const MOST_REPEATS = 255;

export function guardParser({ parser }: Pick<Terminal, 'parser'>): void {
  parser.registerCsiHandler({ prefix: '?', final: 'h' }, (modes) =>
    modes.some((mode) => REFUSED_MODES.includes(Number(mode))),
  );
  for (const command of REFUSED_COMMANDS) parser.registerOscHandler(command, () => true);
  for (const final of REPEATING) parser.registerCsiHandler({ final }, ([count]) => Number(count) > MOST_REPEATS);
  // Mode 3 erases the scrollback.
  for (const prefix of [undefined, '?']) parser.registerCsiHandler({ prefix, final: 'J' }, ([mode]) => mode === 3);
}

/**
 * xterm gives its own answers to a device's questions in the same stream as the keyboard. Every answer starts with ESC,
 * so such data passes only straight after the key that made it, whatever questions a later xterm learns to answer.
 */
export function onPersonsKeys(terminal: Pick<Terminal, 'onKey' | 'onData'>, type: (keys: string) => void): void {
  let pressed: string | undefined;
  terminal.onKey(({ key }) => {
    pressed = key;
  });
  terminal.onData((data) => {
    if (data === pressed || !data.includes('\x1b')) type(data);
    pressed = undefined;
  });
}
