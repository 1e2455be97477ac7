import type { Data } from '#shared/exchange';
import { isStatus, parseFrame } from '../../protocols/braces/frames';
import type { Reply } from '../../protocols/engine';
import type { Language } from '../kit/language';
import { catalog, STATUSES, SV } from './catalog';

export function decode({ command, lines, error }: Pick<Reply, 'command' | 'lines' | 'error'>): Data | null {
  const name = parseFrame(command)?.name;
  const status = STATUSES.find((known) => known.name === name);
  if (!status || error) return null;
  const [line] = lines;
  if (line === undefined) {
    return status.option
      ? { ...Object.fromEntries(status.fields.map((field) => [field.name, null])), fitted: false }
      : null;
  }
  const data = status.read(parseFrame(line)?.data.trim() ?? '');
  return data && status.option ? { ...data, fitted: true } : data;
}

export const language: Language = {
  catalog,
  decode,
  observationsIn(exchange) {
    const frame = parseFrame(exchange.command);
    if (!frame) return [];
    const { name, data, address = exchange.node } = frame;
    const reads = isStatus(frame);
    const command = reads ? `{${name}}` : exchange.command;
    // A unit that falls silent is still the model that it was.
    const keep = reads && (name !== SV.name || exchange.ok);
    return [{ ...exchange, name, command, node: address, verb: reads ? 'read' : 'set', args: [data], keep }];
  },
  // A converter says nothing at all to a request that it does not know.
  lacks: () => false,
  unreadId: ({ name }, node = 'converter') => `unread/${node}/${name}`,
};
