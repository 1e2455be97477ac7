// Each unit with its serial number, version and levels, as the last site check read them.
import { concerns, standingOf } from '#shared/model/claim';
import { BELOW_DETECTION, describeLimits, type Level, verdictOnLevel } from '#shared/model/levels';
import type { SiteNode } from '#shared/model/site';
import { aside, type Content, html, known, type Markup, mark } from './markup';
import type { Subject } from './subject';

type Unit = Pick<SiteNode, 'id' | 'name' | 'model' | 'state' | 'address'>;

interface Column {
  label: string;
  levels: Level[];
  /** Each set of limits that its levels are held to. */
  limits: string[];
}

/** A direction is a column. Any other channel, such as a master's rack, is a row. */
const isDirection = (channel = ''): boolean => /^(?:down|up)link$/i.test(channel);
const partOf = ({ channel = '' }: Level): string => (isDirection(channel) ? '' : channel);

function columnsOf(levels: readonly Level[]): Column[] {
  const columns = new Map<string, Level[]>();
  for (const level of levels) {
    const direction = isDirection(level.channel) ? ` ${level.channel?.toLowerCase()}` : '';
    // Short, so that seven columns fit the page: "Optical down", "Atten. up".
    const label = `${level.label.replace(/ level$/, '')}${direction}`
      .replace(/^(\w+) attenuation$/, (_, way: string) => `Atten. ${way.toLowerCase()}`)
      .replace(/\b(down|up)link$/, '$1');
    columns.set(label, [...(columns.get(label) ?? []), level]);
  }
  const isLevel = ({ levels: [first] }: Column): number => Number(first?.unit === 'dBm');
  const kinds = [...new Set(levels.map(({ metric }) => metric))];
  const placeOf = ({ levels: [first] }: Column): number =>
    2 * kinds.indexOf(first?.metric ?? '') + Number(first?.channel === 'Uplink');
  return [...columns]
    .map(([label, own]) => ({ label, levels: own, limits: [...new Set(own.map(describeLimits))].filter(Boolean) }))
    .sort((one, other) => isLevel(other) - isLevel(one) || placeOf(one) - placeOf(other));
}

const letterAt = (at: number): Markup => html`<sup>${String.fromCharCode(97 + at)}</sup>`;

/** A column with one set of limits for all its levels needs no letters. */
const isUniform = ({ levels }: Column): boolean => new Set(levels.map(describeLimits)).size === 1;

function levelCell(column: Column, level: Level | undefined): Content {
  if (!level) return '';
  const verdict = verdictOnLevel(level);
  if (level.belowDetection !== undefined) return html`<small class="dark">✕ ${BELOW_DETECTION}</small>`;
  const value = level.value ?? known(null);
  const limits = column.limits.indexOf(describeLimits(level));
  const text = html`${value}${!isUniform(column) && limits >= 0 && letterAt(limits)}${level.planned !== undefined && level.value !== null && html`<small>(${level.planned})</small>`}`;
  if (verdict === 'outside') return html`<b class="bad">${text}</b>`;
  return verdict === 'within' ? html`<span class="within">${text}</span>` : text;
}

function resultOf({ check, site }: Subject, unit: Unit, outdated: boolean): Markup {
  const isAlone = site.nodes.length <= 1;
  const own = (check?.claims ?? []).filter((claim) => isAlone || concerns(claim, unit.id)).map(standingOf);
  if (own.includes('fails')) return mark('bad', 'Failed');
  if (unit.state === 'standby') return mark('neutral', 'Standby');
  if (own.includes('unknown')) return mark('warning', 'Not known');
  if (!own.includes('holds')) return mark('neutral', 'Not checked');
  return outdated ? mark('neutral', 'Held then') : mark('good', 'Proved');
}

/** There is room for two parts: the first and the last, if `narrow` without a product's name. The report has all. */
function versionOf({ site }: Subject, unit: Unit, narrow: boolean): Content {
  const own = site.firmware.filter(({ node }) => (node === undefined ? unit.address === undefined : node === unit.id));
  const versions = own.filter((_, at) => at === 0 || at === own.length - 1).flatMap(({ version }) => version ?? []);
  const numbers = narrow ? versions.map((version) => version.replace(/^\S+ (?=\d+\.)/, '')) : versions;
  return versions.length > 0 ? numbers.join(' · ') : unit.state !== 'standby' && known(null);
}

export function units(subject: Subject, outdated: boolean): Content {
  const { nodes, identity } = subject.site;
  // A spare fibre's levels are no claim's concern.
  const levels = (subject.check?.levels ?? []).filter(({ kind }) => kind !== undefined);
  const columns = columnsOf(levels);
  const lone: Unit = { id: identity.serial ?? '', name: identity.name, model: identity.model, state: 'unknown' };
  const rows = (nodes.length > 0 ? nodes : [lone]).flatMap((unit) => {
    const own = levels.filter(({ source }) => nodes.length === 0 || source === unit.id);
    const cells = (part: string): Markup[] =>
      columns.map((column) => {
        const level = own.find((each) => partOf(each) === part && column.levels.includes(each));
        return html`<td class="level">${levelCell(column, level)}</td>`;
      });
    const parts = [...new Set(own.map(partOf))].filter(Boolean);
    return [
      html`<tr><td>${unit.name ?? unit.model}</td><td>${known(unit.address === undefined ? identity.serial : unit.id)}</td><td>${versionOf(subject, unit, columns.length > 0)}</td>${cells('')}<td>${resultOf(subject, unit, outdated)}</td></tr>\n`,
      ...parts.map((part) => html`<tr><td class="part" colspan="3">${part}</td>${cells(part)}<td></td></tr>\n`),
    ];
  });
  const limitsOf = (column: Column): Content =>
    column.limits.map(
      (text, at) =>
        html`<p>${!isUniform(column) && letterAt(at)}${text
          .replace(/ dBm?$/, '')
          .replace('at least', '≥')
          .replace('at most', '≤')}</p>`,
    );
  const limits = html`<tr class="limits"><td colspan="3">Limits</td>${columns.map((column) => html`<td class="level">${column.limits.length > 0 ? limitsOf(column) : 'none'}</td>`)}<td></td></tr>`;
  const tolerances = new Set(
    levels.flatMap(({ planned, limits }) => (planned === undefined ? [] : (limits?.toleranceDb ?? 0))),
  );
  const planned = tolerances.size > 0 && ` In brackets: the planned level, ± ${[...tolerances].join(' or ')} dB.`;
  return html`<table class="units"><thead><tr><th class="name">Unit</th><th class="serial">Serial or ID</th><th class="runs">Version</th>${columns.map(({ label, levels: [first] }) => html`<th class="level">${label} <small>${first?.unit}</small></th>`)}<th class="result">Claims</th></tr>
${columns.length > 0 && limits}</thead>
<tbody>${rows}</tbody></table>
${subject.check && columns.length > 0 && aside([`Levels as read at ${subject.time(subject.check.at)}. ✓ within its limits, ✕ outside them.`, planned])}`;
}
