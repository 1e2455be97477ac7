import type { Wire } from '../../../session/wire';
import type { Modem } from '../../cellular/modem';
import type { Part } from '../../cellular/part';
import { signalOf } from '../../cellular/parts/signal';

const MONITOR = 'AT+SQNMONI=';
const WITH_SINR = '9';

/** SINR, which is plotted once the module has shown that it measures it. */
export function noisePart(modem: Modem): Part {
  let plotted = false;
  const run = async (wire: Wire): Promise<void> => void (await modem.read(wire, MONITOR + WITH_SINR));
  return {
    polls: [
      { name: 'noise', panels: ['signal'], everyMs: 5000, shownEveryMs: 1000, run },
      { name: 'aim by noise', panels: ['signal/aim'], everyMs: 500, onlyWhenShown: true, run },
    ],
    observe({ head, args, lines }) {
      if (head !== MONITOR || args[0] !== WITH_SINR) return;
      const value = modem.number(MONITOR, 'snrDb');
      plotted ||= value !== null;
      if (plotted) modem.context.sample([{ ...signalOf(modem.source, 'snr', value), raw: lines.join('\n') }]);
    },
  };
}
