// What the site is, and how it was found and left.
import { capitalised, counted, formatMoment } from '#shared/format';
import { type ClaimGroup, type ClaimResult, claimsByNode, STANDINGS, standingOf, tallyOf } from '#shared/model/claim';
import { type Alarm, type Fact, SEVERITIES, type Severity } from '#shared/model/site';
import { NODE_STATES } from '../visits/node-names';
import { aside, type Content, evidence, html, known, type Markup, mark, pairs, section, table } from './markup';
import type { Subject } from './subject';

const TONES = {
  critical: 'bad',
  major: 'bad',
  minor: 'warning',
  warning: 'warning',
  indeterminate: 'neutral',
  cleared: 'good',
  ok: 'good',
  alarm: 'warning',
  lost: 'bad',
  standby: 'neutral',
  unknown: 'neutral',
} as const;

const severityOf = ({ severity }: { severity: Severity }): Markup => mark(TONES[severity], capitalised(severity));
const worstFirst = <T extends { severity: Severity }>(items: readonly T[]): T[] =>
  items.toSorted((one, other) => SEVERITIES.indexOf(one.severity) - SEVERITIES.indexOf(other.severity));
const textOf = ({ text }: Fact): Content => known(text);

function alarmTable({ nameOf }: Subject, alarms: readonly Alarm[], remark: (alarm: Alarm) => string | false): Markup {
  if (alarms.length === 0) return html`<p>No alarm was open.</p>`;
  return table(
    ['Severity', 'Unit', 'Alarm', 'Raised (device clock)', ''],
    worstFirst(alarms).map((alarm) => [
      severityOf(alarm),
      nameOf(alarm.node),
      html`${alarm.title} <code>${alarm.code}</code>${alarm.text !== alarm.title && aside(alarm.text)}`,
      html`<time>${known(alarm.time && formatMoment(alarm.time))}</time>`,
      html`<b>${remark(alarm)}</b>`,
    ]),
  );
}

export function alarms(subject: Subject): Content {
  const { alarms: left, freshness, panels } = subject.site;
  const [arrival] = subject.events('arrival');
  if (!arrival) return panels.includes('alarms') && section('Alarms', html`<p>The alarms were not read.</p>`);
  const lacks = (list: readonly Alarm[], { key }: Alarm): boolean => list.every((other) => other.key !== key);
  const { at = arrival.readAt, problem } = freshness.alarms ?? {};
  return [
    section(
      'Alarms on arrival',
      aside(`As read at ${subject.time(arrival.readAt)}.`),
      alarmTable(subject, arrival.alarms, (alarm) => lacks(left, alarm) && 'Gone'),
    ),
    section(
      'Alarms on leaving',
      aside(`As last read at ${subject.time(at)}.${problem ? ` A later reading failed: ${problem.message}` : ''}`),
      alarmTable(subject, left, (alarm) => lacks(arrival.alarms, alarm) && 'New'),
    ),
  ];
}

export function findings(subject: Subject): Content {
  const check = subject.events('check').at(-1);
  if (!check) return section('Site check', html`<p>No site check was run during this visit.</p>`);
  const later = subject.changesAfter(check);
  const rows = worstFirst(check.findings).map((finding) => [
    severityOf(finding),
    html`${finding.text}${evidence(finding.evidence)}`,
    finding.fix?.text,
  ]);
  return section(
    'Site check',
    aside(
      `Run at ${subject.time(check.at)}.${later > 0 ? ` It does not cover the ${counted(later, 'change')} made since.` : ''}`,
    ),
    rows.length > 0 ? table(['Severity', 'Finding', 'What to do'], rows) : html`<p>It found nothing.</p>`,
  );
}

const CLAIM_TONES = {
  holds: 'good',
  fails: 'bad',
  unknown: 'warning',
  notChecked: 'neutral',
  pending: 'neutral',
} as const;
/** Past this many units, a claim is one row that names them, or a large site would fill pages. */
const MOST_UNITS_IN_FULL = 3;

const standingMark = (claim: ClaimResult): Markup => mark(CLAIM_TONES[standingOf(claim)], STANDINGS[standingOf(claim)]);

function claimsInBrief(groups: readonly ClaimGroup[]): Markup {
  const rows = new Map<string, { claim: ClaimResult; units: string[] }>();
  for (const { title, claims } of groups) {
    for (const claim of claims) {
      const key = `${standingOf(claim)} ${claim.text}`;
      rows.set(key, { claim, units: [...(rows.get(key)?.units ?? []), title] });
    }
  }
  const all = groups.flatMap(({ node, title }) => (node === undefined ? [] : title));
  const named = (units: string[]): string => {
    const others = all.filter((unit) => !units.includes(unit));
    if (others.length >= units.length) return units.join(', ');
    return others.length === 0 ? `All ${all.length} units` : `${units.length} units: all but ${others.join(', ')}`;
  };
  const isProved = ({ claim }: { claim: ClaimResult }): number => Number(claim.state === 'holds');
  return table(
    ['Result', 'Claim', 'Of'],
    [...rows.values()]
      .toSorted((one, other) => isProved(one) - isProved(other))
      .map(({ claim, units }) => [
        standingMark(claim),
        [claim.text, units.length === 1 && evidence(claim.evidence)],
        named(units),
      ]),
  );
}

export function proved(subject: Subject): Content {
  const claims = subject.events('check').at(-1)?.claims ?? [];
  if (claims.length === 0) return false;
  const groups = claimsByNode(claims);
  const inFull = (group: ClaimGroup): Content => [
    groups.length > 1 && html`<h3>${group.title}</h3>`,
    table(
      ['Result', 'Claim', 'Evidence'],
      group.claims.map((claim) => [
        standingMark(claim),
        [claim.text, claim.detail && aside(claim.detail)],
        evidence(claim.evidence),
      ]),
    ),
  ];
  const isLarge = groups.filter(({ node }) => node !== undefined).length > MOST_UNITS_IN_FULL;
  return section(
    'What was proved',
    aside([`${tallyOf(claims)}.`, isLarge && " Each unit's evidence is in the visit's record."]),
    isLarge ? claimsInBrief(groups) : groups.map(inFull),
  );
}

export function inventory({ site }: Subject): Content {
  const { nodes, identity, facts } = site;
  const columns = new Map(nodes.flatMap((node) => node.facts.map(({ id, label }) => [id, label] as const)));
  const units = nodes.map((node) => [
    html`${node.name}${aside([node.role, ...(node.badges ?? [])].filter(Boolean).join(', '))}`,
    html`<span class="whole">${known(node.model)}</span>`,
    node.id,
    mark(TONES[node.state], NODE_STATES[node.state]),
    ...[...columns.keys()].map((column) => node.facts.filter(({ id }) => id === column).map(textOf)),
  ]);
  const groups = facts
    .filter((group) => group.panel === 'overview' && group.facts.length > 0)
    .map(
      ({ title, facts }) =>
        html`<div class="group"><h3>${title}</h3>${pairs(facts.map((fact) => [fact.label, textOf(fact)]))}</div>`,
    );
  return section(
    'Inventory',
    units.length > 0
      ? table(['Name', 'Model', 'Serial or ID', 'State', ...columns.values()], units)
      : table(['Name', 'Model', 'Serial number'], [[identity.name, known(identity.model), known(identity.serial)]]),
    html`<div class="groups">${groups}</div>`,
  );
}

export function versions({ site: { firmware, freshness }, nameOf }: Subject): Content {
  const none =
    freshness.firmware && !freshness.firmware.problem ? 'The device reports none.' : 'The versions were not read.';
  if (firmware.length === 0) return section('Versions', html`<p>${none}</p>`);
  const rows = [...new Set(firmware.map(({ node }) => node))].map((unit) => [
    nameOf(unit),
    firmware
      .filter(({ node }) => node === unit)
      .map(({ component, version, mismatch }) => {
        const odd = mismatch && mark('warning', 'Differs');
        return html`<span class="version"><span class="aside">${capitalised(component)}</span> ${known(version)} ${odd}</span> `;
      }),
  ]);
  return section('Versions', table(['Unit', 'Running'], rows));
}
