// What the general chapter adds to the standard: the type number, the application's version, a stored character set.
import { queriesOf } from '../at/queries';
import { warns } from '../cellular/conditions';
import type { Modem, ModemPart } from '../cellular/modem';
import { settingFor, whereFitted } from '../cellular/settings';
import { CHARSET } from '../cellular/spelling';
import { holds, optionalClaim, unknown } from '../kit/claims';
import { entries } from './catalog';

const page = (number: number) => queriesOf(entries)('ATI', { page: number });

const plainText = optionalClaim('plain-text', 'Names and messages are written as text', async ({ read }) => {
  const { charset } = await read(CHARSET);
  if (!/^[\w-]+$/.test(charset)) return unknown(`${charset} is no character set.`);
  if (charset !== 'UCS2') return holds(charset);
  const title = 'The module is set to write names and messages as hex, and keeps that across restarts';
  return warns('character-set', title, 'Choose ASCII, unless the host expects UCS2.', 'settings');
});

export function productPart(modem: Modem): ModemPart {
  let typeNumber: string | undefined;
  let application: string | undefined;

  return {
    polls: [{ name: 'product', panels: ['overview', 'firmware'], run: modem.reads(page(0), page(9)) }],
    observe({ data }) {
      if (typeof data?.typeNumber === 'string') typeNumber = data.typeNumber;
      if (typeof data?.applicationVersion === 'string') application = data.applicationVersion;
    },
    view() {
      const facts = typeNumber ? [{ id: 'typeNumber', label: 'Type number', text: typeNumber }] : [];
      return {
        facts: [{ id: 'identity', panel: 'overview', title: 'Identity', facts }],
        firmware: application ? [{ component: 'application', version: application }] : [],
      };
    },
    // It goes last, since the other settings' lines are spelt in the set that was in force.
    settings: whereFitted(
      modem,
      settingFor(modem, CHARSET, { id: 'characterSet', screen: 'modem', group: 'Text', rank: () => 3 }),
    ),
    claims: () => [plainText],
  };
}
