// Works out how a log is laid out from the log itself. Wherever a command or a reply can be recognised, what stands
// before it is a lead: a stamp, a tag, an arrow, a byte count. Other lines of that shape then carry the device's words.
import type { LogMarks } from '../../protocols/logs/logged';
import { PORT } from './port-turns';
import { ANY_DIRECTION, AWAITS, CLOSERS, DIRECTION, hexIn, SPELLED_END, shapeOf, unlisted } from './trace-syntax';

type Role = keyof LogMarks;

export interface Lead {
  pattern: RegExp;
  /** Ends the quoted text. */
  closer: string | undefined;
  hex: boolean;
  /** Its entries are pieces of a stream, in which only a spelled line end ends a line. */
  stream: boolean;
  /** It is only known to carry commands. */
  onlyCommands: boolean;
}

export interface Layout {
  /** The longest match is a line's lead. */
  leads: Lead[];
  /** For a line that has none. Absent where all of the device's words have a lead. */
  bare: Lead | undefined;
  /** How the program starts its own lines too. */
  stamp: RegExp | undefined;
  /** The leads say which port a line is of. */
  namesPorts: boolean;
}

interface Sighting {
  role: Role;
  line: string;
  lead: string;
  hex: boolean;
  /** The lead's end is a guess, since the entry may begin in the middle of a line. */
  weak: boolean;
}

interface Candidate extends Record<Role, number> {
  shape: string;
  lead: string;
  hex: boolean;
  directed: boolean;
}

const MAX_LEAD_LENGTH = 200;
const MAX_LEADS = 16;
const ARROWED = /^\s*(?:-*>+|<+-*) /;
export const PLAIN: Lead = { pattern: /^/, closer: undefined, hex: false, stream: false, onlyCommands: false };

function firstMark(text: string, marks: readonly LogMarks[]): { role: Role; index: number } | undefined {
  const found = marks.flatMap((each) =>
    (['command', 'reply'] as const).map((role) => ({ role, index: each[role] ? text.search(each[role]) : -1 })),
  );
  return found.filter(({ index }) => index >= 0).sort((a, b) => a.index - b.index)[0];
}

const closerOf = (lead: string): string | undefined => CLOSERS[lead.at(-1) ?? ''];

function sight(line: string, marks: readonly LogMarks[]): Sighting | undefined {
  if (AWAITS.test(line)) return undefined;
  const dump = hexIn(line);
  const dumped = dump?.text.split(/[\r\n]/).map((part) => firstMark(part, marks));
  const inDump = dumped?.find((mark) => mark?.index === 0);
  if (dump && inDump) return { role: inDump.role, line, lead: line.slice(0, dump.index), hex: true, weak: false };
  if (dump && dump.text.length > 3 && /^[\r\n -~]+$/.test(dump.text) && !firstMark(line.slice(0, dump.index), marks))
    return undefined;

  const [head = '', ...later] = unlisted(line).split(SPELLED_END);
  // A closing quote would hide that the line ends after its OK.
  const mark = firstMark(head.replace(/\s*["')\]}`”’]$/, ''), marks) ?? firstMark(head, marks);
  if (mark) return { role: mark.role, line, lead: head.slice(0, mark.index), hex: false, weak: false };
  const role = later.map((part) => firstMark(part.replace(/["']$/, ''), marks)).find((each) => each?.index === 0)?.role;
  if (!role) return undefined;
  const lead = /^.*?[\s:>]b?["']/.exec(head)?.[0] ?? head.replace(/[^\s:>\]]*$/, '');
  return { role, line, lead, hex: false, weak: lead !== head };
}

/** One arrow or word stands for all, and so does whatever is between it and a quote. */
function widened(lead: string): string | undefined {
  const direction = [...lead.matchAll(DIRECTION)].at(-1);
  if (!direction) return undefined;
  const after = lead.slice(direction.index + direction[0].length);
  const quote = /^[^"']*(["'])$/.exec(after)?.[1];
  const before = shapeOf(`${lead.slice(0, direction.index)}~`).slice(0, -2);
  return before + ANY_DIRECTION + (quote ? `[^"']*${quote}` : shapeOf(`~${after}`).slice(2));
}

const patternOf = (shape: string): RegExp => new RegExp(shape === '' ? '^' : String.raw`^\s*${shape}`, 'i');

function candidatesOf(sightings: readonly Sighting[]): Candidate[] {
  const candidates = new Map<string, Candidate>();
  const sure = sightings.filter(({ weak }) => !weak);
  const count = ({ role, lead, hex }: Sighting): void => {
    const shape = shapeOf(lead);
    const directed = lead.search(DIRECTION) >= 0 || closerOf(lead) !== undefined;
    const candidate = candidates.get(`${hex}${shape}`) ?? { shape, lead, hex, directed, command: 0, reply: 0 };
    candidate[role]++;
    candidates.set(`${hex}${shape}`, candidate);
  };
  sure.forEach(count);
  const known = [...candidates.values()].filter(({ shape }) => shape !== '').slice(0, 4 * MAX_LEADS);
  const patterns = known.map(({ shape, lead }) => patternOf(widened(lead) ?? shape));
  for (const sighting of sightings.filter(({ weak }) => weak)) {
    const lead = patterns.map((pattern) => pattern.exec(sighting.line)?.[0]).find(Boolean);
    count({ ...sighting, lead: lead ?? sighting.lead });
  }
  return [...candidates.values()];
}

/** A program may mention a command or an OK in passing, or log the same bytes twice. Its usual way counts. */
function chosenFor(role: Role, all: readonly Candidate[]): Candidate[] {
  const seen = all.filter((each) => each[role] > 0);
  const inText = seen.filter(({ hex }) => !hex);
  const ranked = (inText.length > 0 ? inText : seen).sort((a, b) => b[role] - a[role] || a.lead.length - b.lead.length);
  const [usual] = ranked;
  if (!usual) return [];
  const directed = ranked.filter(
    (each) => each.directed && (each[role] > 1 || usual.shape !== '' || usual[role] === 1),
  );
  const [usualDirected] = directed;
  const plain = usualDirected && usual.shape !== '' && 2 * usualDirected[role] >= usual[role] ? [] : [usual];
  // Beside entries that spell the bytes out, one in plain words is a remark on them.
  const quoted = directed.filter(({ lead }) => closerOf(lead));
  const both = ranked.filter(({ command, reply }) => command > 0 && reply > 0);
  return [...plain, ...(quoted.length > 0 && usualDirected === quoted[0] ? quoted : directed), ...both];
}

/** Undefined for a log that holds the device's words and nothing else. */
export function layoutOf(lines: readonly string[], marks: readonly LogMarks[]): Layout | undefined {
  const sightings = lines
    .flatMap((line) => sight(line.slice(0, 10 * MAX_LEAD_LENGTH), marks) ?? [])
    .filter(({ lead }) => lead.length <= MAX_LEAD_LENGTH);
  const candidates = candidatesOf(sightings);
  const [commands, replies] = [chosenFor('command', candidates), chosenFor('reply', candidates)];
  const chosen = [...new Set([...commands, ...replies])].slice(0, MAX_LEADS);

  const leadOf = (candidate: Candidate, shape = candidate.shape): Lead => {
    const { lead, hex, command, reply } = candidate;
    const pattern = patternOf(shape);
    const spelled = lines.filter((line) => pattern.test(line) && SPELLED_END.test(unlisted(line))).length;
    const stream = hex || 2 * spelled >= command + reply;
    const closer = hex ? undefined : closerOf(lead);
    return { pattern, closer, hex, stream, onlyCommands: hex && replies.some((each) => !each.hex) };
  };
  const led = chosen.filter(({ shape, hex }) => shape !== '' || hex);
  const leads = led.map((candidate) => leadOf(candidate));
  for (const candidate of led) {
    const shape = widened(candidate.lead);
    if (shape) leads.push(leadOf(candidate, shape));
  }
  // No reply may be one that can be recognised. An arrow right after a command is then all that shows their lead.
  const afterCommands = replies.length === 0 ? sightings.map(({ line }) => lines[lines.indexOf(line) + 1] ?? '') : [];
  if (led.length === 0 && afterCommands.length > 0 && afterCommands.every((line) => ARROWED.test(line)))
    leads.push({ ...PLAIN, pattern: ARROWED });

  const unled = chosen.find(({ shape, hex }) => shape === '' && !hex);
  const bare = unled ? leadOf(unled) : replies.length === 0 ? PLAIN : undefined;
  const stamp = /^[^\d]{0,12}\d[\d\W]*[^\w\s]|^\s*\d{4,} /.exec(led[0]?.lead ?? '')?.[0];
  const namesPorts = led.some(({ lead }) => PORT.test(lead));
  return leads.length === 0 && !bare?.stream
    ? undefined
    : { leads, bare, stamp: stamp ? patternOf(shapeOf(stamp)) : undefined, namesPorts };
}
