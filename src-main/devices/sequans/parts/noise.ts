import { type Condition, holdsUnless } from '../../cellular/conditions';
import type { Modem, ModemPart } from '../../cellular/modem';
import { signalOf, signalTrouble } from '../../cellular/parts/signal';
import { optionalClaim } from '../../kit/claims';
import { answerTo } from '../../kit/language';
import { ask } from '../commands';

const WITH_SINR = ask('AT+SQNMONI=', { cells: 9 });

function noiseTrouble(value: number | null, before?: Condition): Condition | undefined {
  const trouble = value === null ? undefined : signalTrouble([{ metric: 'snr', value }], before);
  return trouble && { ...trouble, code: 'poor-sinr', title: 'Poor SINR' };
}

const aboveNoise = optionalClaim('sinr', 'The signal stands clear of the noise', async ({ read }) => {
  const { snrDb } = await read(WITH_SINR);
  return holdsUnless(noiseTrouble(snrDb), `SINR is ${snrDb} dB`);
});

/** SINR, which is plotted once the module has shown that it measures it. */
export function noisePart(modem: Modem): ModemPart {
  let plotted = false;
  let poor: Condition | undefined;
  const run = modem.reads(WITH_SINR);
  return {
    polls: [
      { name: 'noise', panels: ['signal'], everyMs: 5000, shownEveryMs: 1000, run },
      { name: 'aim by noise', panels: ['signal/aim'], everyMs: 500, onlyWhenShown: true, run },
    ],
    observe(observation) {
      const reading = answerTo(WITH_SINR, observation);
      if (!reading) return;
      const value = reading.data?.snrDb ?? null;
      plotted ||= value !== null;
      poor = noiseTrouble(value, poor);
      if (plotted) modem.context.sample([{ ...signalOf(modem.source, 'snr', value), raw: reading.raw }]);
    },
    conditions: () => (poor ? [poor] : []),
    claims: () => [aboveNoise],
  };
}
