// One node as the Nodes panel shows it.
import type { Fact, NodeLink, NodeState, SiteNode } from '#shared/model/site';
import { get } from '../catalog';
import type { PartContext } from '../context';
import { levelsAlong } from '../levels/readings';
import type { Member } from '../roster';
import { amount, either, factsFrom, fieldFact, type Said, spaced, UNKNOWN, words } from './facts';
import { damagedPercent, gradeOfLink, troubleIn } from './link-quality';
import { clockFacts, controllerFacts, doorFact, muteFact } from './vitals';

const IN_CONTACT: Said = { text: 'In contact', value: true };
const CONTACT: Record<NodeState, Said> = {
  ok: IN_CONTACT,
  alarm: IN_CONTACT,
  lost: { text: 'Lost', value: false, tone: 'bad' },
  standby: { text: 'On standby', value: false },
  unknown: UNKNOWN,
};
const LINK_STATES: Record<NodeState, NodeLink['state']> = {
  ok: 'up',
  alarm: 'up',
  lost: 'down',
  standby: 'standby',
  unknown: 'unknown',
};
const NOT_APPLICABLE: Said = { text: '–' };

function portOf(port: Member['port'] | undefined): NodeLink['port'] {
  return typeof port?.rack === 'number' && port.slot !== null ? { rack: port.rack, slot: port.slot } : undefined;
}

function loggedIn({ replies, roster }: PartContext, number: number, unit: string | undefined): Said {
  const { master } = roster;
  const flag = unit === undefined ? undefined : master && replies.value(get('NLU', master))?.loggedIn[number - 1];
  const users = replies.value(get('LIU', { unit }))?.users;
  if (flag === null) return UNKNOWN;
  if (flag !== false && users?.length) return { text: users.join(', '), value: true };
  return either(flag ?? (users && false), ['Nobody'], ['Somebody']);
}

function linkDetails({ replies }: PartContext, unit: string | undefined): Fact[] {
  const fact = factsFrom(replies, unit);
  return [
    ...fact('qualityAlarm', 'Data quality alarm', 'RXQ', ({ inError }) =>
      either(inError, ['Not raised', 'good'], ['Raised', 'bad']),
    ),
    ...fact('damagedPercent', 'Damaged packets since start', 'SST', (counts) => amount(damagedPercent(counts), '%')),
    ...fact('lastPacket', 'Last packet from the master', 'SST', ({ lastReceivedAt }) => words(spaced(lastReceivedAt))),
  ];
}

export function nodeView(context: PartContext, number: number): SiteNode {
  const { replies, roster } = context;
  const { id, unit } = roster.unitNumbered(number);
  const own = unit === undefined;
  const member = roster.member(number);
  const state = roster.stateOf(number);
  const answers = own || state === 'ok' || state === 'alarm';
  const fact = factsFrom(replies, unit);
  const versions = own ? replies.value(get('SWV')) : member;
  const listing = replies.get(get('NIN', { unit: roster.master?.unit, args: [number] }));
  const unread = own || member ? {} : { raw: listing?.raw, problem: listing?.problem };
  const ports = [member?.port, member?.secondPort].flatMap((port) => portOf(port) ?? []);
  const grade = gradeOfLink(replies, unit);
  const [quality] = fact('linkQuality', 'Link quality', 'RQL', ({ qualityPercent }) =>
    amount(qualityPercent, '%', () => troubleIn(grade)),
  );
  const fed = number !== 0;
  const ofSystem: Fact[] = [
    {
      id: 'port',
      label: 'Rack:slot',
      ...(fed ? words(ports.map(({ rack, slot }) => `${rack}:${slot}`).join(', ')) : NOT_APPLICABLE),
      ...unread,
    },
    { id: 'contact', label: 'Contact', ...(own ? { text: 'On the cable', value: true } : CONTACT[state]) },
    { ...(fed ? (answers && quality) || UNKNOWN : NOT_APPLICABLE), id: 'linkQuality', label: 'Link quality' },
  ];
  return {
    id,
    name: (own ? replies.value(get('TAG'))?.tag : member?.tag) || null,
    model: roster.modelOf(number),
    state,
    ...(!own && { address: member?.serial ?? String(number) }),
    ...(roster.inSystem && !fed && { role: 'Master' }),
    badges: [...(member?.standby ? ['Standby'] : []), ...(member?.dualFed ? ['Dual-fed'] : [])],
    facts: [
      ...(roster.inSystem ? ofSystem : []),
      { id: 'common', label: 'Common firmware', ...words(versions?.common), ...unread },
      { id: 'loggedIn', label: 'Logged in', ...loggedIn(context, number, unit) },
    ],
    details: [
      ...(roster.inSystem ? [{ id: 'number', label: 'Node number', ...amount(number < 0 ? null : number) }] : []),
      ...fieldFact(replies, get('MDD', { unit }), 'description'),
      ...fieldFact(replies, get('RID', { unit }), 'id', { id: 'repeaterId' }),
      { id: 'system', label: 'System firmware', ...words(versions?.system) },
      { id: 'target', label: 'Target firmware', ...words(versions?.target) },
      // What a node said before it was lost is no longer true of it.
      ...(answers
        ? [
            ...muteFact(replies, unit),
            ...doorFact(replies, unit),
            ...(fed ? linkDetails(context, unit) : []),
            ...clockFacts(replies, unit),
            ...controllerFacts(replies, unit),
          ]
        : []),
    ],
  };
}

/** The fibres from the master to one node. Nothing tells which of a dual-fed node's two is in use. */
export function fibresTo({ replies, roster }: PartContext, number: number): NodeLink[] {
  const { id, unit } = roster.unitNumbered(number);
  const member = roster.member(number);
  const state = roster.cutOff ? 'unknown' : LINK_STATES[roster.stateOf(number)];
  const quality = replies.value(get('RQL', { unit }))?.qualityPercent;
  const measured = state === 'up' && typeof quality === 'number';
  const ends = { from: roster.unitNumbered(0).id, to: id };
  const first: NodeLink = {
    ...ends,
    state,
    port: portOf(member?.port),
    ...(state !== 'standby' && { levels: levelsAlong(id) }),
    ...(measured && { grade: gradeOfLink(replies, unit), label: `${quality} %` }),
  };
  if (!member?.dualFed) return [first];
  return [
    first,
    {
      ...ends,
      state: state === 'up' ? 'standby' : state,
      port: portOf(member.secondPort),
      label: 'Second feed',
      ...(state !== 'standby' && { levels: levelsAlong(id, true) }),
    },
  ];
}
