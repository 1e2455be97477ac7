import type { Catalog, Command, Form } from '#shared/catalog/types';
import { param, text } from '#shared/catalog/values';
import type { Wire } from '../../session/wire';
import { required } from '../kit/query';
import type { Replies } from '../kit/replies';
import { axellCatalog, get, type ReplyOf } from './catalog';
import type { PartFactory } from './context';

type Listed = ReplyOf<'HELP'>['items'][number];

const PANEL = 'commands';
const KNOWN = new Set(axellCatalog.commands.map(({ name }) => name.replace(/ .*/, '')));
const CONSEQUENCE = 'Craftport does not know this attribute: it may change live RF. Read the unit’s own notes first.';

function commandOf({ name, access, summary }: Listed, notes: string | undefined): Command {
  const values = param('values', 'Values', text(), { optional: true, rest: true });
  const form = (verb: Form['verb'], word: string): Form => ({
    verb,
    head: `${word} ${name} `,
    separator: ' ',
    params: [verb === 'set' ? { ...values, optional: false } : values],
    reply: [],
    ...(verb === 'read' ? { risk: 'read' } : { risk: 'disruptive', consequence: CONSEQUENCE }),
  });
  const forms = { r: form('read', 'GET'), w: form('set', 'SET'), x: form('run', 'ACT') };
  const offered = Object.entries(forms).flatMap(([letter, each]) => (access.includes(letter) ? each : []));
  return { name, summary, topic: 'This model’s own', notes, forms: offered };
}

const listedIn = (replies: Replies): Listed[] =>
  replies.value(get('HELP'))?.items.filter(({ name }) => !KNOWN.has(name)) ?? [];

/** Each model has attributes beyond the common manual. HELP lists them, and INF explains them (chapter 4). */
export const ownAttributes: PartFactory = ({ replies }) => {
  const run = async (wire: Wire): Promise<void> => {
    required(await replies.fetch(wire, get('HELP')));
    for (const { name } of listedIn(replies)) await replies.fetch(wire, get('INF', { args: [name] }));
  };
  // HELP cannot be split, so it waits until the person opens the list of commands, or types it.
  return { polls: [{ name: 'own-attributes', panels: [PANEL], onlyWhenShown: true, run }] };
};

/** The common catalog, with what this unit's HELP has added. */
export function catalogOf(replies: Replies): Catalog {
  const own = listedIn(replies).map((each) => commandOf(each, replies.value(get('INF', { args: [each.name] }))?.text));
  return { ...axellCatalog, commands: [...axellCatalog.commands, ...own] };
}
