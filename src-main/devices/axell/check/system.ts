// What is checked of the site as a whole, from what the Nodes, Alarms and Firmware panels have just read.
import type { Finding } from '#shared/model/finding';
import { guideTo } from '../alarm-guide';
import { get } from '../catalog';
import type { PartContext } from '../context';
import { type Inspection, noDashes } from './inspection';

function labelOf({ driver }: PartContext, id: string | null | undefined): string {
  const name = driver.site.nodes.find((node) => node.id === id)?.name;
  return name ? `${name} (${id})` : (id ?? 'This unit');
}

export function openAlarms(context: PartContext): Finding[] {
  return context.driver.site.alarms.map(({ key, node, severity, title, text, raw, advice = '' }) => ({
    id: `alarm/${key}`,
    severity,
    text: `${labelOf(context, node)}: ${title}${text && text !== title ? ` ("${text}")` : ''}`,
    evidence: [raw || text],
    fix: { text: advice, panel: 'alarms' },
  }));
}

export function silentNodes({ replies, roster }: PartContext): Finding[] {
  const checked = roster.reachable.map(({ number }) => number);
  const skipped = roster.numbers.filter((number) => !checked.includes(number) && roster.stateOf(number) !== 'standby');
  const shown = [
    replies.get(get('NST')),
    roster.master && replies.get(get('NCO', roster.master)),
    replies.get(get('NLS')),
  ];
  const evidence = shown.flatMap((reading) => (reading ? `${reading.command}: ${reading.raw}` : []));
  return skipped.map((number): Finding => {
    const { id, label } = roster.unitNumbered(number);
    const fix = { text: guideTo('NCO', '').advice, panel: 'nodes', node: id };
    return roster.stateOf(number) === 'lost'
      ? { id: `node-lost/${id}`, severity: 'major', text: `${label}: Out of contact, so not checked`, evidence, fix }
      : { id: `unread/node/${id}`, severity: 'indeterminate', text: `${label}: Could not be reached`, evidence, fix };
  });
}

export function mixedFirmware(context: PartContext): Finding[] {
  const { firmware } = context.driver.site;
  const odd = firmware.filter(({ mismatch }) => mismatch);
  if (odd.length === 0) return [];
  const nameOf = (node: string | undefined): string => labelOf(context, node ?? context.roster.own.id);
  const names = [...new Set(odd.map(({ node }) => nameOf(node)))];
  return [
    {
      id: 'mixed-firmware',
      severity: 'warning',
      text: `Firmware differs from the rest of the system on ${names.join(', ')}`,
      evidence: odd.map(({ node, component, version }) => `${nameOf(node)} runs ${component} ${version}`),
      fix: { text: 'Bring them to the version that the others run.', panel: 'firmware' },
    },
  ];
}

/** The reads that the panels rest on: if one failed, an empty panel proves nothing. */
export async function groundwork(own: Inspection): Promise<void> {
  const { roster } = own.context;
  if (!roster.role) await own.read('SNI', 'Whether it is part of a system');
  await own.read('OAC', 'The number of open alarms', { isKnown: ({ counts }) => counts[0] !== null });
  await own.read('SWV', 'The firmware versions');
  if (roster.inSystem) await own.read('NON', 'The number of nodes', { isKnown: noDashes });
}

export async function nodeList(master: Inspection): Promise<void> {
  const { roster } = master.context;
  const others = roster.reachable.filter(({ number }) => number > 0 && number !== roster.ownNumber);
  await master.read('OAC', 'The number of open alarms on the nodes', {
    isKnown: ({ counts }) => others.every(({ number }) => typeof counts[number] === 'number'),
  });
  await master.read('NCO', 'Contact with the nodes');
  const detected = await master.read('NAN', 'The list of detected nodes');
  if (!detected?.data.serials.length) return;
  const text = `Nodes are detected but not added, so their alarms go unwatched: ${detected.data.serials.join(', ')}`;
  const fix =
    roster.role === 'master'
      ? { text: 'Add them.', panel: 'settings/nodes' }
      : { text: 'Connect to the master, and add them there.', panel: 'nodes' };
  master.find('nodes-unadded', 'minor', text, [detected.evidence], fix);
}
