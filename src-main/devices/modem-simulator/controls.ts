import { choice, integer, param, text } from '#shared/catalog/values';
import type { Control } from '../simulator';
import type { Calendar } from './calendar';
import type { Supply } from './general';
import type { Messages } from './messages';
import type { Network } from './network';
import type { Radio } from './radio';
import type { SimCard } from './sim-card';

interface Surroundings {
  sim: SimCard;
  network: Network;
  radio: Radio;
  messages: Messages;
  calendar: Calendar;
  supply: Supply;
}

const SUPPLIES = { 1: 'External', 0: 'Its battery alone', 3: 'A power fault' };

export const REPEATER_NUMBER = '+447700900334';

/** The sender and text of an alarm as an Axell controller sends it (its manual, 6.1), at a `+CCLK` time. */
export function repeaterAlarm(messageNumber: number, time: string): [string, string] {
  const when = time.replace(/^(..).(..).(..),(..):(..):(..).*/, '$3$2$1 $4$5$6');
  return [REPEATER_NUMBER, `01-01-0334 ${messageNumber} ALARM ${when} DOO MA EN 1 CTRL - "Door open"`];
}

/** What can happen to a modem from outside. */
export function modemControls({ sim, network, radio, messages, calendar, supply }: Surroundings): Control[] {
  let alarms = 17;
  return [
    { name: 'remove-sim', summary: 'Take the SIM out', params: [], run: () => sim.remove() },
    { name: 'insert-sim', summary: 'Put the SIM back', params: [], run: () => sim.insert() },
    { name: 'hang-sim', summary: 'Keep the SIM busy until it is put back', params: [], run: () => sim.hang() },
    {
      name: 'lock-sim',
      summary: 'Lock the SIM',
      params: [param('code', 'Asks for', choice({ pin: 'Its PIN', puk: 'Its PUK' }), { initial: 'pin' })],
      run: ({ code }) => sim.lock(code === 'puk' ? 'puk' : 'pin'),
    },
    {
      name: 'deny-registration',
      summary: 'Have the network refuse the modem',
      params: [],
      run: () => network.setCoverage('denied'),
    },
    {
      name: 'deny-service',
      summary: 'Have the network refuse one service',
      params: [param('service', 'Refuses', choice({ data: 'Data', voice: 'Voice' }), { initial: 'data' })],
      run: ({ service }) => network.setCoverage(service === 'voice' ? 'data-only' : 'voice-only'),
    },
    { name: 'lose-network', summary: 'Go out of coverage', params: [], run: () => network.setCoverage('none') },
    {
      name: 'restore-network',
      summary: 'Have the network accept the modem again',
      params: [],
      run: () => network.setCoverage('normal'),
    },
    {
      name: 'signal',
      summary: 'Set the signal level',
      params: [
        param('rsrpDbm', 'RSRP', integer({ min: -140, max: -44, unit: 'dBm' }), {
          initial: '-115',
          help: 'RSSI is 22 dB higher.',
        }),
      ],
      run: ({ rsrpDbm }) => radio.setLevel(Number(rsrpDbm)),
    },
    {
      name: 'interference',
      summary: 'Add interference, which leaves the level as it is',
      params: [param('db', 'Quality falls by', integer({ min: 0, max: 40, unit: 'dB' }), { initial: '28' })],
      run: ({ db }) => {
        radio.interferenceDb = Number(db);
      },
    },
    {
      name: 'supply',
      summary: 'Change the power supply',
      params: [
        param('source', 'Supply', choice(SUPPLIES), { initial: '3' }),
        param('percent', 'Charge', integer({ min: 0, max: 100, unit: '%' }), { initial: '86' }),
      ],
      run: ({ source, percent }) => void Object.assign(supply, { source: Number(source), percent: Number(percent) }),
    },
    {
      name: 'incoming-sms',
      summary: 'Receive an SMS',
      params: [
        param(
          'from',
          'From',
          text({
            pattern: '\\+?\\d{1,20}|[A-Za-z][A-Za-z0-9 ]{0,10}',
            expects: 'a number, or a name of up to 11 letters',
          }),
          {
            initial: '+447700900456',
          },
        ),
        param('text', 'Text', text({ minLength: 1, maxLength: 1000, multiline: true }), {
          initial: 'Are you on site yet?',
        }),
      ],
      run: (values) => messages.receive(values.from ?? '', values.text ?? ''),
    },
    {
      name: 'alarm-sms',
      summary: "Receive a repeater's alarm by SMS",
      params: [],
      run: () => messages.receive(...repeaterAlarm(++alarms, calendar.now())),
    },
  ];
}
