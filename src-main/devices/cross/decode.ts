import type { Data } from '#shared/exchange';
import { parseFrame } from '../../protocols/braces/frames';
import type { Reply } from '../../protocols/engine';
import { STATUSES } from './catalog';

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
