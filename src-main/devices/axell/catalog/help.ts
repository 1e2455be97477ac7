import { command } from './builders';
import { example, group, shaped, text } from './cells';
import { needed } from './records';
import { listing, prose } from './replies';

const rows = listing(
  group('Attributes', {
    name: needed(shaped('Attribute', { pattern: '[A-Z][A-Z0-9]+' })),
    access: needed(shaped('Access', { pattern: '(?=.)r?w?x?' })),
    summary: text('Summary'),
  }),
);

export const help = [
  command('HELP', {
    section: '4.1',
    summary: 'Every attribute that this unit has, and whether it can be read, written or run',
    harmless: true,
    reply: rows,
  }),
  command('INF', {
    section: '4.2',
    summary: 'The unit’s own explanation of an attribute',
    harmless: true,
    params: { attribute: example('DOO', text('Attribute')) },
    reply: prose,
  }),
];
