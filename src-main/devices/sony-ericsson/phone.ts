import type { Fact } from '#shared/model/site';
import { queriesOf } from '../at/queries';
import { type Modem, type ModemPart, writesTo } from '../cellular/modem';
import { sonyEricssonEntries } from './catalog';

const ask = queriesOf(sonyEricssonEntries);
const VERSIONS = Object.entries({ 'software ID': ask('ATI', { page: 1 }), hardware: ask('ATI', { page: 8 }) });
const [PRODUCT, PORT, PROFILE] = [ask('AT+GMM'), ask('AT*EINA'), ask('AT*EAPS?')];
const [MEMORY, CARD] = [ask('AT*EMEM'), ask('AT*SEMCM')];

const megabytes = (bytes: number): string => (bytes / 2 ** 20).toFixed(1);

/** The phone's name, versions, profile and memories. */
export function phonePart(modem: Modem): ModemPart {
  function memory(query: typeof CARD, id: string, label: string): Fact[] {
    const { free = null, total = null } = modem.replies.value(query) ?? {};
    if (free === null || !total) return modem.fact(query, 'free', { id, label, text: total === 0 ? 'None' : null });
    const text = `${megabytes(free)} MB free of ${megabytes(total)}`;
    return modem.fact(query, 'free', { id, label, text, fraction: free / total });
  }

  const readVersions = modem.reads(PRODUCT, PORT, ...VERSIONS.map(([, query]) => query));
  return {
    polls: [
      { name: 'versions', panels: ['overview', 'firmware'], run: readVersions },
      { name: 'phone', panels: ['overview'], shownEveryMs: 60_000, run: modem.reads(PROFILE, MEMORY, CARD) },
    ],
    view() {
      const identity = modem.fact(PRODUCT, 'text', { id: 'product', label: 'Product' });
      const equipment = [
        ...modem.fact(PORT, 'interface', { label: 'Connected by' }),
        ...modem.fact(PROFILE, 'name', { id: 'profile', label: 'Profile' }),
        ...memory(MEMORY, 'memory', 'File memory'),
        ...memory(CARD, 'memoryCard', 'Memory card'),
      ];
      return {
        firmware: VERSIONS.flatMap(([component, query]) => {
          const version = modem.replies.value(query)?.text;
          return version ? { component, version } : [];
        }),
        facts: [
          { id: 'identity', panel: 'overview', title: 'Identity', facts: identity },
          { id: 'equipment', panel: 'overview', title: 'Equipment', facts: equipment },
        ],
      };
    },
    observe(observation) {
      if (writesTo(observation, PROFILE, { name: 'AT*EAPN' })) modem.context.refresh('phone');
    },
  };
}
