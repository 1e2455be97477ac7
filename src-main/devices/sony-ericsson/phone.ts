import type { Fact, FirmwareVersion } from '#shared/model/site';
import type { Wire } from '../../session/wire';
import type { Modem } from '../cellular/modem';
import type { Part } from '../cellular/part';

/** By the line that asks for that page of information. */
const VERSIONS = { ATI1: 'software ID', ATI8: 'hardware' };
const STATUS = ['AT*EAPS?', 'AT*EMEM', 'AT*SEMCM'];
const MEGABYTE = 2 ** 20;

/** The phone's name, versions, profile and memories. */
export function phonePart(modem: Modem): Part {
  let firmware: FirmwareVersion[] = [];

  async function readVersions(wire: Wire): Promise<void> {
    await modem.read(wire, 'AT+GMM');
    await modem.read(wire, 'AT*EINA');
    const found: FirmwareVersion[] = [];
    for (const [line, component] of Object.entries(VERSIONS)) {
      const { data } = await wire.send(line);
      if (typeof data?.text === 'string') found.push({ component, version: data.text });
    }
    firmware = found;
  }

  async function readStatus(wire: Wire): Promise<void> {
    for (const line of STATUS) await modem.read(wire, line);
  }

  function memory(head: string, id: string, label: string): Fact[] {
    const [free, total] = [modem.number(head, 'free'), modem.number(head, 'total')];
    if (free === null || total === null) return modem.fact(head, 'free', { id, label, text: null });
    if (total === 0) return modem.fact(head, 'free', { id, label, text: 'None' });
    const text = `${(free / MEGABYTE).toFixed(1)} MB free of ${(total / MEGABYTE).toFixed(1)}`;
    return modem.fact(head, 'free', { id, label, text, fraction: free / total });
  }

  return {
    polls: [
      { name: 'versions', panels: ['overview', 'firmware'], run: readVersions },
      { name: 'phone', panels: ['overview'], shownEveryMs: 60_000, run: readStatus },
    ],
    view: () => ({
      firmware,
      facts: [
        {
          id: 'identity',
          panel: 'overview',
          title: 'Identity',
          facts: modem.fact('AT+GMM', 'text', { id: 'product', label: 'Product' }),
        },
        {
          id: 'equipment',
          panel: 'overview',
          title: 'Equipment',
          facts: [
            ...modem.fact('AT*EINA', 'interface', { label: 'Connected by' }),
            ...modem.fact('AT*EAPS?', 'name', { id: 'profile', label: 'Profile' }),
            ...memory('AT*EMEM', 'memory', 'File memory'),
            ...memory('AT*SEMCM', 'memoryCard', 'Memory card'),
          ],
        },
      ],
    }),
    observe({ head, error }) {
      if (!error && (head === 'AT*EAPS=' || head === 'AT*EAPN=')) modem.context.refresh('phone');
    },
  };
}
