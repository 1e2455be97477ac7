import type { Wire } from './wire';

/**
 * A job's wire under the multiplexer. It shares the panels' channel, and so their settings, except for what follows
 * the person's own typing and for the lines that are `slow`, which would hold the panels up.
 */
export function acrossChannels(panels: Wire, terminal: Wire, slow: (line: string) => boolean): Wire {
  const wireFor = (line: string): Wire => (slow(line) ? terminal : panels);
  return {
    get pieceBytes() {
      return panels.pieceBytes;
    },
    send: (line, options) => wireFor(line).send(line, options),
    ask: (line, options) => wireFor(line).ask(line, options),
    hold: (reason, work, options) => (options?.anywhere ? terminal : panels).hold(reason, work, options),
    setBaud: (baud) => panels.setBaud(baud),
  };
}
