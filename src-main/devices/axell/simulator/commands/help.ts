import type { Attribute, Chapter } from '../grammar';
import { refuse } from '../rules';

const familyOf = ({ name }: Attribute): string => name.replace(/ .*/, '');

function accessOf(family: Attribute[]): string {
  const letter = (verb: 'get' | 'set' | 'act', mark: string): string => (family.some((one) => one[verb]) ? mark : '');
  return letter('get', 'r') + letter('set', 'w') + letter('act', 'x');
}

function explain(attribute: Attribute): string[] {
  const verbs = (['get', 'set', 'act'] as const).filter((verb) => attribute[verb]);
  const usage = verbs.map((verb) => `${verb.toUpperCase()} ${attribute.name}`).join(', ');
  return [attribute.about, ...(attribute.details ?? []), `Usage: ${usage}`];
}

/** Chapter 4 */
export const help: Chapter = {
  commands: [
    {
      name: 'HELP',
      about: 'Lists the attributes.',
      run: ({ unit, dictionary }) => {
        const attributes = dictionary.attributesOf(unit);
        return [...new Set(attributes.map(familyOf))].sort().map((name) => {
          const family = attributes.filter((attribute) => familyOf(attribute) === name);
          const about = family.length > 1 ? `A group of attributes, see INF ${name}.` : family[0]?.about;
          return `${name.padEnd(4)} ${accessOf(family).padEnd(3)} ${about}`;
        });
      },
    },
    {
      name: 'INF',
      about: 'Explains an attribute.',
      run: ({ unit, args, dictionary }) => {
        const name = args.join(' ').toUpperCase() || refuse('Missing attribute name.');
        const found = dictionary.attributesOf(unit).filter((one) => `${one.name} `.startsWith(`${name} `));
        return found.length > 0 ? found.flatMap(explain) : refuse(`No information on ${name}.`);
      },
    },
  ],
};
