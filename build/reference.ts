// The command references in docs/commands, written from the catalogs.
import type { Device } from '#main/devices/device';
import type { Command, Field, Form, Param } from '#shared/catalog/types';
import { expectation } from '#shared/catalog/values';

/** Keeps a catalog's text from being read as Markdown. */
const plain = (text: string): string => text.replace(/[\\`*_<>|[\]]/g, '\\$&');

function syntaxOf({ head, params, separator, tail = '' }: Form): string {
  const slot = ({ name, prefix = '', quoted, optional }: Param): string => {
    const value = prefix + (quoted ? `"<${name}>"` : `<${name}>`);
    return optional ? `[${value}]` : value;
  };
  return (head + params.map(slot).join(separator)).trimEnd() + tail;
}

function keysOf(fields: readonly Field[]): string {
  return fields.map(({ name, fields: inner }) => `\`${name}\`${inner ? ` (${keysOf(inner)})` : ''}`).join(', ');
}

function describeForm(form: Form): string {
  const { label, risk, consequence, cautions = [], reply } = form;
  const words = [
    label && `${plain(label)}.`,
    risk === 'disruptive' && `**Disruptive.** ${plain(consequence ?? '')}`,
    ...cautions.map(
      (caution) => `**Caution${caution.when ? ', for some values' : ''}.** ${plain(caution.consequence)}`,
    ),
    reply.length > 0 && `Gives ${keysOf(reply)}.`,
  ];
  return [`- \`${syntaxOf(form)}\``, ...words.filter(Boolean)].join(' ');
}

function describeCommand({ name, summary, section, notes, forms }: Command): string {
  const params = forms.flatMap((form) => [...form.params, ...(form.payload ? [form.payload] : [])]);
  const values = new Set(
    params.map((each) => `- \`<${each.name}>\` ${plain(each.label)}: ${plain(expectation(each.type))}`),
  );
  const about = [`${summary}.`, notes, section && `(${section})`].filter(Boolean).join(' ');
  return [`### ${plain(name)}`, plain(about), [...forms.map(describeForm), ...values].join('\n')].join('\n\n');
}

/** Commands that `base` has in just the same form are left to its page. */
export function referenceOf({ label, catalog }: Device, base?: Device): string {
  const inBase = new Set(base?.catalog.commands.map(describeCommand));
  const inherited = catalog.commands.filter((command) => inBase.has(describeCommand(command)));
  const own = catalog.commands.filter((command) => !inherited.includes(command));
  const topics = [...new Set(own.map(({ topic }) => topic))];
  const reports = catalog.reports.map(({ name, summary }) => `- \`${name}\` ${plain(summary)}`);
  const names = inherited.map(({ name }) => `\`${name}\``).join(', ');
  return `${[
    `# ${label}: commands`,
    'Generated from the catalog by `npm run docs`. A number in brackets is the section of the manual.',
    ...(base && inherited.length > 0 ? [`As on [any ${base.label}](${base.name}.md): ${names}.`] : []),
    ...topics.flatMap((topic) => [`## ${topic}`, ...own.filter((each) => each.topic === topic).map(describeCommand)]),
    ...(reports.length > 0 ? ['## Sent unasked', reports.join('\n')] : []),
  ].join('\n\n')}\n`;
}
