import { integer, param, text } from '#shared/catalog/values';
import type { Random } from '#shared/random';
import type { Control } from '../../simulator';
import type { AtPort } from './port';

/** The ways in which any AT device can be told to misbehave. `usualReport` is a line that it might send unasked. */
export function mischiefControls(port: AtPort, random: Random, usualReport: string): Control[] {
  const line = param('line', 'Line', text({ minLength: 1, maxLength: 500 }), { initial: usualReport });
  return [
    {
      name: 'late-reply',
      summary: 'Answer the next command late',
      params: [param('seconds', 'Delay', integer({ min: 1, max: 600, unit: 's' }), { initial: '10' })],
      run: ({ seconds }) => {
        port.mischief.lateMs = Number(seconds) * 1000;
      },
    },
    {
      name: 'noise',
      summary: 'Send a burst of line noise',
      params: [param('bytes', 'Length', integer({ min: 1, max: 100_000, unit: 'bytes' }), { initial: '40' })],
      run: ({ bytes }) => {
        const noise = (): string => String.fromCharCode(random() < 0.2 ? 0 : 0x80 + random() * 128);
        port.write(Array.from({ length: Number(bytes) }, noise).join(''));
      },
    },
    {
      name: 'report',
      summary: 'Send an unsolicited line',
      params: [line],
      run: (values) => port.report(values.line ?? usualReport),
    },
    {
      name: 'interrupt-reply',
      summary: 'Put an unsolicited line in the middle of the next reply',
      params: [line],
      run: (values) => {
        port.mischief.interruption = values.line ?? usualReport;
      },
    },
    { name: 'restart', summary: 'Restart without warning', params: [], run: () => port.restart() },
  ];
}
