import { Args, cme, final } from './at';
import { addDataCalls } from './data-calls';
import type { Modem } from './modem';
import { addMultiplexer } from './multiplexer';
import { addObex, Inbox } from './obex';
import { Phonebook } from './phonebook';
import { check, reporter } from './shorthand';

const ANSWER_MS = 1600;

/** USSD. The network knows one code. */
export function addServiceCodes(modem: Modem): void {
  const { port, network } = modem;
  const reportUssd = reporter(port, '+CUSD');
  const ussd = (args: Args): void => {
    check(args, '(0-2),,(0-255)', 0);
    if (args.raw[0] === '2') return;
    port.stored('+CUSD').write(new Args(args.raw.slice(0, 1)));
    if (!args.has(1)) return;
    if (!network.registered) throw cme(30);
    const reply = args.text(1) === '*100#' ? `0,${modem.quote('Your balance is 12.50.')},15` : '4';
    port.after(ANSWER_MS, () => reportUssd(`+CUSD: ${reply}`));
  };
  port.define({ '+CUSD': { set: ussd } });
}

/** The rest of the standard, as a data module has it: it makes no voice calls, and has no 5G radio. */
export function addTelephony(modem: Modem): Modem {
  const { port, network } = modem;
  new Phonebook(modem);
  addServiceCodes(modem);
  addDataCalls(modem);
  addMultiplexer(modem, '(0),(0),(1-7),(10-127),(1-255),(0-100),(2-255),(1-255),(1-7)');
  addObex(port, new Inbox());
  port.setting('X', '(0-4)', '4');
  for (const [register, initial] of Object.entries({ S0: '0', S2: '43', S7: '60', S10: '2' })) {
    port.setting(register, '(0-255)', initial);
  }
  port.setting('+CMMS', '(0-2)', '0');
  port.setting('+CRC', '(0,1)', '0');
  const callerId = port.setting('+CLIP', '(0,1)', '0');
  const fiveG = port.setting('+C5GREG', '(0-2)', '0');
  port.define({
    A: { run: () => final('NO CARRIER') },
    '&V': { run: () => ['E', 'Q', 'V', 'X'].map((name) => name + port.stored(name).text()).join(' ') },
    '+CLIP': { read: () => `+CLIP: ${callerId.number()},1` },
    '+C5GREG': { read: () => `+C5GREG: ${fiveG.number()},0` },
    '+CHUP': { run: () => {}, test: '' },
    '+CLCC': { run: () => {}, test: '' },
    '+CIND': { read: () => `+CIND: ${Number(network.registered)},0`, test: '("service",(0,1)),("call",(0,1))' },
  });
  return modem;
}
