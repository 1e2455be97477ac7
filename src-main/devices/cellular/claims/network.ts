// The claims about a modem's service: registration, signal and data.
import { isIP } from 'node:net';
import { bodyOf, splitValues } from '../../../protocols/at/syntax';
import { type Claim, claim, holds, type Judgement, optionalClaim, type Proof, unknown } from '../../kit/claims';
import type { Query } from '../../kit/query';
import { REGISTRATION } from '../catalog/registration';
import { holdsUnless, warns } from '../conditions';
import { carriesData, DEFINITIONS, type Definition, isDataApn } from '../definitions';
import type { Modem } from '../modem';
import { ACTIVE, ATTACHMENT, addressesIn, addressesOf, grantedTo } from '../parts/contexts';
import { POWER_SAVING } from '../parts/network';
import {
  BASIC,
  EXTENDED,
  levelsIn,
  levelsInWords,
  poorQuality,
  qualityIn,
  signalTrouble,
  strengthIn,
} from '../parts/signal';
import {
  isDenied,
  isForData,
  isPinned,
  isRegistered,
  isRoaming,
  isUnderstood,
  mostTelling,
  OPERATOR,
  REGISTERS,
  type Register,
  registrationTrouble,
} from '../registers';

/** One of several ways to learn a thing. Its gaps are the caller's to judge. */
async function ifFitted<T>(modem: Modem, proof: Proof, query: Query<T>): Promise<T | undefined> {
  return modem.lists(query) && (await proof.readIfPresent(query)) ? proof.readWithGaps(query) : undefined;
}

export function choiceClaims(modem: Modem): Claim[] {
  const fallsBack = optionalClaim('any-operator', 'The modem may fall back to another network', async ({ read }) => {
    const { mode } = await read(OPERATOR);
    if (!modem.documents(OPERATOR, 'mode', mode)) return unknown(`Selection mode ${mode} is not in the manual.`);
    if (!isPinned(mode)) return holds();
    const advice = 'Choose automatically, unless it is pinned on purpose.';
    return warns('manual-operator', 'The modem will not fall back to another network', advice, 'nodes');
  });
  const awake = optionalClaim('reachable', 'The modem stays reachable from the network', async ({ read }) => {
    const { mode } = await read(POWER_SAVING);
    if (mode !== 1) return mode === 0 || mode === 2 ? holds() : unknown(`Mode ${mode} is not in the manual.`);
    const advice = 'Turn power saving off, unless the equipment only ever calls out.';
    return warns('power-saving', 'The modem sleeps, and nothing reaches it meanwhile', advice, 'settings/network');
  });
  return modem.lists(POWER_SAVING) ? [fallsBack, awake] : [fallsBack];
}

export function registered(modem: Modem): Claim {
  return claim('registered', 'The modem is registered, and data is not denied', async (proof) => {
    const registers: Register[] = [];
    for (const query of REGISTERS) {
      const data = await ifFitted(modem, proof, query);
      if (data) registers.push({ ...data, query });
    }
    const telling = mostTelling(registers);
    const trouble = registrationTrouble(registers);
    if (telling && isRegistered(telling)) proof.follow(atHome(registers), dataService(modem, registers));
    if (trouble && (registers.every(isUnderstood) || registers.some(isDenied))) {
      proof.cite(trouble.text);
      return holdsUnless(trouble);
    }
    if (telling && registers.every(isUnderstood)) return holds(REGISTRATION[telling.stat ?? -1]);
    const text = 'The modem does not say whether it is registered';
    return unknown(`${text}.`, { id: 'registration-unknown', text });
  });
}

function atHome(registers: Register[]): Claim {
  return claim('home-network', 'The modem is on its home network', async ({ read }) => {
    for (const { query } of registers.filter(isRegistered)) await read(query);
    if (!registers.some(isRoaming)) return holds();
    return warns('roaming', 'The modem is roaming', 'Check that the subscription is meant to.', 'overview');
  });
}

function dataService(modem: Modem, registers: Register[]): Claim {
  const advice = 'If this modem is meant to carry data, check its APN and bring a context up.';

  /** With no APN of its own, a context has the one that the network chose. */
  async function isForUsers(proof: Proof, cid: number, context: Definition): Promise<boolean> {
    if (!carriesData(context)) return false;
    const granted = context.apn ? undefined : await ifFitted(modem, proof, grantedTo(cid));
    return granted?.contexts.every(({ apn }) => isDataApn(apn)) ?? true;
  }

  const forData = registers.filter(isForData);
  // A phone from before GPRS has no packet data to prove.
  return (forData.length > 0 ? claim : optionalClaim)('data', 'A context for data is up', async (proof) => {
    if (!(await proof.readIfPresent(ACTIVE)) && (await proof.readIfPresent(ATTACHMENT)))
      return unknown('The modem has packet data, but does not say which contexts are up.', { id: 'unread/cgact' });
    const states = (await proof.read(ACTIVE)).contexts;
    const up = states.filter(({ active }) => active === 1).map(({ cid }) => cid);
    if (up.length === 0) return warns('no-data', 'No data context is up', advice, 'overview');
    const { contexts } = await proof.readWithGaps(DEFINITIONS);
    const attachment = await proof.readIfPresent(ATTACHMENT);
    if (attachment?.attached === 0 || (forData.length > 0 && !forData.some(isRegistered)))
      return unknown('A context is said to be up, but the modem is not attached for data.');

    for (const cid of up) {
      const context = contexts.find((each) => each.cid === cid);
      if (!context || !(await isForUsers(proof, cid, context))) continue;
      if (/^IP/i.test(context.type ?? '')) proof.follow(hasAddress(cid));
      return holds(`Context ${cid}, on ${context.apn || "the network's default APN"}`);
    }
    if (!up.every((cid) => contexts.some((each) => each.cid === cid)))
      return unknown('A context is up whose APN the modem does not give.', { id: 'unread/contexts' });
    return warns('no-data', 'Only a context for calls or emergencies is up, so there is no data', advice, 'overview');
  });
}

function hasAddress(cid: number): Claim {
  return optionalClaim('address', 'The modem has an IP address', async ({ readWithGaps }) => {
    const row = (await readWithGaps(addressesOf(cid))).contexts.find((each) => each.cid === cid);
    const addresses = row ? addressesIn(row.address, row.secondAddress) : [];
    if (addresses.some(isIP)) return holds(addresses.join(', '));
    if (!row || addresses.length > 0) return unknown('The reply holds no address that can be read.');
    const advice = 'Try another protocol, and ask the operator whether the subscription includes data.';
    return warns('no-address', `Context ${cid} is up, but has no IP address`, advice, 'overview');
  });
}

/** More than 12.8% of bits are wrong (45.008, 8.2.4). */
const WORST_ERROR_CLASS = 7;

const manyErrors = claim('signal-quality', 'The signal is clean enough', async ({ read }) => {
  await read(BASIC);
  return holdsUnless(poorQuality('The bit error rate is in its worst class'));
});

export function signalLevel(modem: Modem): Claim {
  const notKnown = (why: string): Judgement =>
    unknown(why, {
      id: 'signal-unknown',
      text: 'The modem reports no signal level',
      fix: { text: 'Check the antenna.', panel: 'signal' },
    });

  return claim('signal-level', 'The signal is strong enough', async (proof) => {
    const extended = await ifFitted(modem, proof, EXTENDED);
    if (extended) {
      // Only 99 and 255 say "not measured". Any other step that gave no level is out of its range.
      const { rxlev, ber, rscp, ecno, rsrq, rsrp, ssRsrq, ssRsrp, ssSinr } = extended;
      const values = splitValues(bodyOf((await proof.attempt(EXTENDED)).raw));
      const steps = [rxlev, ber, rscp, ecno, rsrq, rsrp, ...(values.length === 9 ? [ssRsrq, ssRsrp, ssSinr] : [])];
      if (steps.some((step, at) => step === null && !/^(?:99|255)$/.test(values[at] ?? '')))
        return notKnown('A level is out of its range, or the layout is not known.');
    }
    const qualities = qualityIn(levelsIn(extended));
    const quality = claim('signal-quality', 'The signal is clean enough', async ({ read }) => {
      await read(EXTENDED);
      return holdsUnless(signalTrouble(qualities), levelsInWords(qualities));
    });
    if (qualities.length > 0) proof.follow(quality);
    const isEnough = strengthIn(levelsIn(extended)).some(({ metric }) => metric !== 'rssi');
    const basic = isEnough ? undefined : await ifFitted(modem, proof, BASIC);
    if (qualities.length === 0 && basic?.ber === WORST_ERROR_CLASS) proof.follow(manyErrors);
    const strength = strengthIn(levelsIn(extended, basic));
    if (strength.length === 0) return notKnown('No level was measured.');
    return holdsUnless(signalTrouble(strength), levelsInWords(strength));
  });
}
