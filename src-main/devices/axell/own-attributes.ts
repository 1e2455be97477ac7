import type { Catalog, Command, Form } from '#shared/catalog/types';
import { param, text } from '#shared/catalog/values';
import type { Wire } from '../../session/wire';
import { axellCatalog, type ReplyOf } from './catalog';
import type { PartFactory } from './part';
import { type Readings, required } from './readings';

const KNOWN = new Set(axellCatalog.commands.map(({ name }) => name.replace(/ .*/, '')));
const CONSEQUENCE = 'Craftport does not know this attribute: it may change live RF. Read the unit’s own notes first.';

function commandOf({ name, access, summary }: ReplyOf<'HELP'>['items'][number], notes: string | undefined): Command {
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

async function catalogOf(wire: Wire, readings: Readings): Promise<Catalog> {
  const listed = required(await readings.fetch(wire, 'HELP')).items.filter(({ name }) => !KNOWN.has(name));
  const own: Command[] = [];
  for (const attribute of listed) {
    const explanation = await readings.fetch(wire, 'INF', { args: [attribute.name] });
    own.push(commandOf(attribute, explanation.data?.text));
  }
  return { ...axellCatalog, commands: [...axellCatalog.commands, ...own] };
}

/** Each model has attributes beyond the common manual. HELP lists them, and INF explains them (chapter 4). */
export const ownAttributes: PartFactory = ({ readings }) => ({ catalog: (wire) => catalogOf(wire, readings) });
