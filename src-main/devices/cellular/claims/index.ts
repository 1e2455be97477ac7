// What must be true of any modem once the technician has left: its own health here, and its service in network.ts.
import { originOf } from '#shared/problem';
import { type Claim, claim, holds, optionalClaim, unknown } from '../../kit/claims';
import { holdsUnless, warns } from '../conditions';
import { DEFINITIONS } from '../definitions';
import { type Modem, type ModemPart, SIM } from '../modem';
import { CLOCK, IDENTITY, RADIO, radioTrouble, SUPPLY, supplyTrouble } from '../parts/equipment';
import { CENTRE, roomTrouble, USAGE } from '../parts/messages';
import { BASIC, EXTENDED } from '../parts/signal';
import { PIN_LOCK, SIM_TROUBLE, simInWords, simStateIn } from '../parts/sim';
import { OPERATOR, REGISTERS } from '../registers';
import { choiceClaims, registered, signalLevel } from './network';

const CLOCK_TOLERANCE_MS = 300_000;

/** What follows `unread/` in a finding's id, where that is not the command's own name. */
export const UNREAD_NAMES: Record<string, string> = {
  ...Object.fromEntries([...REGISTERS, OPERATOR].map(({ name }) => [name, 'network'])),
  [SIM.name]: 'sim',
  [SUPPLY.name]: 'equipment',
  [BASIC.name]: 'signal',
  [EXTENDED.name]: 'signal',
  [DEFINITIONS.name]: 'contexts',
};

const supply = optionalClaim('supply', 'The supply is sound', async ({ readWithGaps }) => {
  const data = await readWithGaps(SUPPLY);
  const trouble = supplyTrouble(data);
  const isTold = data.voltageMv !== null || (data.supply === 0 ? data.chargePercent : data.supply) !== null;
  return trouble || isTold ? holdsUnless(trouble) : unknown('The modem gives no charge or voltage within its range.');
});

const noPin = optionalClaim('no-pin', 'The SIM will not ask for its PIN after a restart', async ({ read }) => {
  if ((await read(PIN_LOCK)).status === 0) return holds();
  const title = 'The SIM will ask for its PIN after a restart';
  const advice = 'Make sure that the equipment knows the PIN, or turn the PIN off with AT+CLCK.';
  return warns('pin-enabled', title, advice, 'overview');
});

const messageCentre = optionalClaim('message-centre', 'A message centre is set', async ({ read }) => {
  const { number } = await read(CENTRE);
  if (/^\+?0*[1-9]\d*$/.test(number)) return holds(number);
  if (/[^+0]/.test(number)) return unknown(`${number} is no phone number.`, { id: 'unread/csca' });
  const title = 'No message centre is set, so no SMS can be sent';
  const advice = "Enter the operator's number.";
  return holdsUnless({ code: 'no-message-centre', severity: 'minor', title, advice, panel: 'settings/messages' });
});

const messageRoom = optionalClaim('message-room', 'There is room for messages', async ({ read, readWithGaps }) => {
  const { readUsed, readTotal } = await read(USAGE);
  return holdsUnless(roomTrouble(await readWithGaps(USAGE)), `${readUsed} of ${readTotal} places are in use`);
});

function claimsOf(modem: Modem): Claim[] {
  let radioIsOff = false;

  const radio = claim('radio-on', 'The radio is on', async ({ read }) => {
    const { fun } = await read(RADIO);
    const trouble = radioTrouble(fun);
    radioIsOff = trouble !== undefined;
    if (trouble || modem.documents(RADIO, 'fun', fun)) return holdsUnless(trouble);
    return unknown(`Level ${fun} is the maker's own, and may be a test or offline mode.`, { id: 'unread/cfun' });
  });

  const sim = claim('sim-ready', 'The SIM is ready', async ({ attempt, read, forget, cite, follow }) => {
    let reading = await attempt(SIM);
    const kept = modem.replies.get(SIM);
    // The store takes a state that came with no OK after it.
    if (reading.problem && reading.raw && kept?.data && kept.at === reading.at) {
      reading = kept;
      forget(SIM);
      cite(`${SIM.line}: ${kept.raw}`);
    }
    const state = simStateIn(reading);
    const trouble = SIM_TROUBLE[state];
    const isOpen = trouble?.severity === 'indeterminate';
    if (!trouble) follow(noPin, ...(modem.lists(USAGE) ? [messageCentre, messageRoom] : []));
    // With no radio or no card, that is the finding, and what follows from it is left unsaid.
    if (!radioIsOff && (!trouble || isOpen)) follow(registered(modem));
    if (!trouble) return holds();
    if (radioIsOff && state !== 'pin' && state !== 'puk')
      return unknown('With the radio off, many modems switch the SIM off too.', { id: 'radio-off' });
    if (!isOpen) return holdsUnless({ ...trouble, panel: 'overview' });
    if (reading.problem && originOf(reading.problem) === 'silence') await read(SIM);
    const fix = { text: trouble.advice, panel: 'overview' };
    return unknown(simInWords(reading), { id: trouble.code, text: trouble.title, fix });
  });

  const clock = optionalClaim('clock', "The clock agrees with the laptop's", async ({ read }) => {
    if (Math.abs(Date.parse((await read(CLOCK)).iso) - modem.now()) <= CLOCK_TOLERANCE_MS) return holds();
    const title = "The modem's clock differs from the laptop's";
    const advice = 'Let it take the time from the network, or set it with AT+CCLK.';
    return warns('clock', title, advice, 'settings/modem');
  });

  return [radio, ...(modem.lists(SUPPLY) ? [supply] : []), sim, ...choiceClaims(modem), signalLevel(modem), clock];
}

export function claimsPart(modem: Modem): ModemPart {
  return {
    async claims(wire) {
      // So that the visit's record says which modem was checked.
      await modem.replies.fetchAll(wire, IDENTITY);
      return claimsOf(modem);
    },
  };
}
