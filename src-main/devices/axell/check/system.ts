// What must be true of a master's nodes.
import { about, type Claim, claim, fails, holds, type Proof, unknown } from '../../kit/claims';
import { guideTo } from '../../sms/alarm-guide';
import { get } from '../catalog';
import { compared, type Running } from '../panels/versions';
import { numbersIn, type Roster, type Unit } from '../roster';
import { lastKnownAlarms } from './alarms';
import { expectRaw, readWords } from './replies';

type ClaimsOf = (unit: Unit) => Claim[];

/** Asks the node itself, unless its master has no contact with it: the request would only hold up the line. */
function inContact(node: Unit, roster: Roster, claimsOf: ClaimsOf): Claim {
  const { id, number } = node;
  const fix = { text: guideTo('NCO', '').advice, panel: 'nodes', node: id };
  const unreached = { id: `unread/node/${id}`, text: 'Could not be reached', fix };
  return claim('in-contact', 'It is in contact, or on standby', async ({ attempt, read, follow }) => {
    const { master } = roster;
    if (!master) {
      await attempt(get('NLS'));
      return unknown('The master gives this node no access to the others.', unreached);
    }
    const state = roster.stateOf(number);
    if (state === 'lost' || state === 'standby') {
      await read(get('NCO', master));
      await read(get('NIN', { ...master, args: [number] }));
      const { data } = await attempt(get('OAC', master));
      if (data?.counts[number]) follow(...about(node, [lastKnownAlarms(node, master)]));
      if (state === 'standby') return holds('On standby: another master watches it, so it is not checked from here.');
      return fails({ id: `node-lost/${id}`, severity: 'major', text: 'Out of contact, so not checked', fix });
    }
    if (!roster.member(number)) return unknown('The master has not told its serial number.', unreached);
    const { problem } = await attempt(get('RMM', node));
    if (problem?.kind === 'lost') return unknown(problem.message, unreached);
    follow(...about(node, claimsOf(node)));
    return holds();
  });
}

/** NON against NCO, and both against each node's entry. NCO has 24 places, and a system may have more (11.6.2). */
export function nodeList(roster: Roster, claimsOf: ClaimsOf): Claim {
  return claim('node-list', 'Every node that the system counts is listed', async ({ attempt, read, follow }) => {
    const { master, own } = roster;
    const count = (await attempt(get('NON'))).data?.count;
    const contact = master && (await attempt(get('NCO', master))).data?.contact;
    const numbers = numbersIn(contact, count ?? 0);
    const missing: number[] = [];
    for (const number of numbers.filter((each) => each > 0)) {
      if (!(await attempt(get('NIN', { ...master, args: [number] }))).data?.item) missing.push(number);
    }
    const nodes = [...new Set([0, ...numbers])].map((number) => roster.unitNumbered(number));
    const others = nodes.filter(({ id }) => id !== own.id);
    follow(
      ...others.flatMap((node) => about(node, [inContact(node, roster, claimsOf)])),
      sameFirmware([own, ...others], roster),
    );

    // These were only attempted so far, since the nodes are checked whatever became of them.
    const counted = (await read(get('NON'))).count;
    if (!master) return unknown('The master cannot be asked.');
    await read(get('NCO', master));
    if (missing.length > 0) return unknown(`The master has no entry for node ${missing.join(', ')}.`);
    if (counted !== numbers.length) return unknown(`NON counts ${counted} units, but NCO lists ${numbers.length}.`);
    if (others.length === nodes.length) return unknown('This unit is not in its master’s list.');
    // A repeater that is also a master gives coverage of its own. An optical master gives none.
    if (counted === 1 && /^(OMU|HUB)/.test(roster.modelOf(0) ?? '')) {
      const fix = { text: 'Detect its repeaters, and add them.', panel: 'settings/nodes' };
      return fails({ id: `no-nodes/${own.id}`, severity: 'major', text: 'The master watches no node at all', fix });
    }
    return holds(`The master and ${counted - 1} more.`);
  });
}

export function nodesAdded(master: Unit): Claim {
  return claim('nodes-added', 'Every detected node has been added', async (proof) => {
    // With none, the reply is a dash (11.6.1).
    await expectRaw(proof, get('NAN', master), (raw) => raw.trim() !== '');
    const { serials } = await readWords(proof, get('NAN', master));
    if (serials.length === 0) return holds();
    return fails({
      id: `nodes-unadded/${master.id}`,
      severity: 'minor',
      text: `Nodes are detected but not added, so their alarms go unwatched: ${serials.join(', ')}`,
      fix:
        master.unit === undefined
          ? { text: 'Add them.', panel: 'settings/nodes' }
          : { text: 'Connect to the master, and add them there.', panel: 'nodes' },
    });
  });
}

export function sameFirmware(units: readonly Unit[], roster: Roster): Claim {
  const text = units.length > 1 ? 'Every unit runs the same firmware' : 'The firmware versions are known';
  return claim('same-firmware', text, async (proof) => {
    const running: Running[] = [];
    for (const { unit, number, label } of units) {
      const entry = get('NIN', { unit: number === 0 ? undefined : roster.master?.unit, args: [number] });
      const listed = unit === undefined ? undefined : (await proof.readWithGaps(entry)).item;
      // A node that has not told the master its versions differs from nothing, so it is asked.
      const ask = unit === undefined || (!listed?.common && roster.reachable.some((each) => each.unit === unit));
      const runs = ask ? await versionsOf(proof, unit) : listed;
      running.push({ node: label, model: listed?.model ?? roster.modelOf(number), runs });
    }
    const odd = compared(running).filter(({ mismatch }) => mismatch);
    if (odd.length === 0) return holds();
    return fails({
      id: 'mixed-firmware',
      culprits: units.filter(({ label }) => odd.some(({ node }) => node === label)).map(({ id }) => id),
      severity: 'warning',
      text: `Firmware differs from the rest of the system on ${[...new Set(odd.map(({ node }) => node))].join(', ')}`,
      evidence: odd.map(({ node, component, version }) => `${node} runs ${component} ${version}`),
      fix: { text: 'Bring them to the version that the others run.', panel: 'firmware' },
    });
  });
}

async function versionsOf(proof: Proof, unit: string | undefined): Promise<Running['runs']> {
  await expectRaw(proof, get('SWV', { unit }), (raw) => /\d/.test(raw));
  return proof.readWithGaps(get('SWV', { unit }));
}
