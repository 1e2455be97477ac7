import type { Exchange } from '#shared/exchange';
import type { Problem } from '#shared/problem';
import type { Wire } from '../../session/wire';

const BROKEN_INTO: Problem = {
  kind: 'doubtful',
  message: 'Log lines keep breaking into the reply, and may cut a value in two.',
  next: 'Check again, or turn off logging to the console.',
};

const mayBeCut = ({ error, unsolicited }: Exchange): boolean => !error && unsolicited.length > 0;

/** The line for a site check: a claim must have seen the last row, and each value in one piece. */
export function provingWhole(wire: Wire): Wire {
  const send: Wire['send'] = async (line, options) => {
    const ask = (): Promise<Exchange> => wire.send(line, { ...options, whole: true });
    const first = await ask();
    if (!mayBeCut(first)) return first;
    const second = await ask();
    const differs = first.lines.join('\n') !== second.lines.join('\n');
    return mayBeCut(second) && differs ? { ...second, ok: false, error: BROKEN_INTO } : second;
  };
  return Object.assign(Object.create(wire), { send });
}
