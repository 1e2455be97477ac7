import { matchLine } from '#shared/catalog/lines';
import type { Form } from '#shared/catalog/types';
import { isRefusal } from '#shared/problem';
import type { Language, Observation } from '../kit/language';
import { readingOf, wasAnswered } from '../kit/query';
import { axellCatalog, decodeReply, get, isName, type Name, type ReplyOf } from './catalog';

/** Records come by the thousand and change places, so the parts that show them keep them. */
const RECORDS = /^(LOGDUMP|LIT|HIT|OAI)\b/;
const VERBS: Record<string, Form['verb']> = { GET: 'read', SET: 'set', ACT: 'run' };
const LACKS = /unknown (attribute|command)|(attribute|command|parameter) (is )?not supported/i;
const OUT_OF_REACH = /no (contact|reply|response)|not respond|time.?out|timed out/i;
/** What the controller on the cable has refused, it will refuse again. */
const REFUSAL_HOLDS_MS = 300_000;

/** An attribute that the catalog lacks goes by its own name. */
function lookUp(line: string): Pick<Observation, 'name' | 'verb' | 'args'> | undefined {
  const match = matchLine(axellCatalog, line);
  if (match) return { name: match.command.name, verb: match.form.verb, args: match.args };
  const [word = '', name, ...args] = line.trim().toUpperCase().split(/\s+/);
  const verb = VERBS[word];
  return verb && name ? { name, verb, args } : undefined;
}

/** What places a reply on its unit. */
interface Addresses {
  own: { id: string };
  unitAt(address: string): string | undefined;
}

/** The roster is made from replies in this language, and so comes later. */
export function axellLanguage(roster: () => Addresses): Language {
  return {
    catalog: axellCatalog,
    decode: ({ command, lines, error }) => (error ? null : decodeReply(command, lines)),
    decodeReport: (line) => ({ text: line.replace(/^SYSEVENT:\s*/, '') }),
    observationsIn(exchange) {
      const found = wasAnswered(exchange) ? lookUp(exchange.command) : undefined;
      if (!found) return [];
      const { name, verb, args } = found;
      const command = verb === 'read' && isName(name) ? get(name, { args }).line : exchange.command;
      const node = exchange.node === undefined ? undefined : roster().unitAt(exchange.node);
      return [{ ...exchange, ...found, command, node, keep: verb === 'read' && !RECORDS.test(name) }];
    },
    lacks: (problem) => isRefusal(problem) && LACKS.test(problem.message),
    isOutOfReach: (problem) => isRefusal(problem) && OUT_OF_REACH.test(problem.message),
    refusalHoldsMs: ({ node }) => (node === undefined ? REFUSAL_HOLDS_MS : undefined),
    unreadId({ name, line, node = roster().own.id }) {
      const args = line.split(name).slice(1).join(name).split(' ').filter(Boolean);
      return ['unread', name.toLowerCase().replaceAll(' ', '-'), ...args, node].join('/');
    },
  };
}

/** The decoded reply, if `observation` is a read of `name`, whatever its arguments and its node. */
export function replyTo<N extends Name>(name: N, observation: Observation): ReplyOf<N> | undefined {
  if (observation.name !== name || observation.verb !== 'read') return undefined;
  return readingOf<ReplyOf<N>>(observation).data ?? undefined;
}
