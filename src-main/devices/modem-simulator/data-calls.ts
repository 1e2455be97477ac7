import { bytesOf, textOf } from '#shared/bytes';
import { createCable } from '../../links/cable';
import type { Link } from '../../links/link';
import { abortable, connect, type DataPeer, final, type Reaction } from './at';
import { REPEATER_NUMBER } from './controls';
import type { Modem } from './modem';

const BUSY_NUMBER = '+447700900335';
const UNANSWERED_NUMBER = '+447700900336';
const TRAINING_MS = 1500;
const RINGING_MS = 6000;
const NETWORK_DELAY_MS = 10;

export const CALLS_HINT =
  `A repeater answers calls and commands by SMS at ${REPEATER_NUMBER}, with the login axell, password axell. ` +
  `${BUSY_NUMBER} is busy, and nobody answers at ${UNANSWERED_NUMBER}.`;

/** Circuit-switched data calls (V.250, 6.3), to the one repeater on the test network. */
export function addDataCalls(modem: Modem): void {
  const { port, network } = modem;
  let call: { link: Link; peer: DataPeer } | undefined;

  const answer = (): Reaction => {
    const site = modem.remoteSite;
    if (!site?.answerCall) return final('NO ANSWER');
    const { near, far } = createCable(port.clock, { delayMs: NETWORK_DELAY_MS });
    const peer: DataPeer = { receive: (data) => near.write(bytesOf(data)) };
    call = { link: near, peer };
    near.received.on((bytes) => port.carries(peer) && port.write(textOf(bytes)));
    near.closed.on((byFarEnd) => {
      call = undefined;
      if (port.carries(peer)) port.hangUp();
      else if (byFarEnd) port.report('NO CARRIER');
    });
    site.answerCall(far);
    return connect(peer);
  };

  const dial = (number: string): Reaction => {
    if (call) return final('ERROR');
    if (!network.registered) return final('NO CARRIER');
    if (number === UNANSWERED_NUMBER) return abortable(RINGING_MS, () => final('NO ANSWER'));
    return abortable(TRAINING_MS, () => (number === BUSY_NUMBER ? final('BUSY') : answer()));
  };

  const hangUp = (): void => void call?.link.close();
  port.extend('D', 'run', (args, otherwise) => {
    const number = args.text(0, '', '').replace(/^[TP]/i, '').replace(/^00/, '+').replace(/^0/, '+44');
    return [REPEATER_NUMBER, BUSY_NUMBER, UNANSWERED_NUMBER].includes(number) ? dial(number) : otherwise();
  });
  port.extend('O', 'run', (_, otherwise) => (call ? connect(call.peer) : otherwise()));
  port.extend('H', 'run', (_, otherwise) => (call ? hangUp() : otherwise()));
  port.halted.on(hangUp);
  network.changed.on(() => network.registered || hangUp());
  modem.controls.push({ name: 'drop-call', summary: 'Drop the data call', params: [], run: hangUp });
}
