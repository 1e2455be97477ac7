// What the general chapter adds to the standard: the type number, the application's version, a stored character set.
import type { Finding } from '#shared/model/finding';
import type { Wire } from '../../session/wire';
import type { Modem } from '../cellular/modem';
import type { Part } from '../cellular/part';
import { settingOf } from '../cellular/settings';

export function productPart(modem: Modem): Part {
  let typeNumber: string | undefined;
  let application: string | undefined;

  async function read(wire: Wire): Promise<void> {
    for (const line of ['ATI0', 'ATI9']) await wire.send(line);
  }

  async function check(wire: Wire): Promise<Finding[]> {
    const charset = (await modem.read(wire, 'AT+CSCS?'))?.charset;
    if (charset !== 'UCS2') return [];
    return [
      {
        id: 'character-set',
        severity: 'warning',
        text: 'The module is set to write names and messages as hex, and keeps that across restarts',
        evidence: [...(modem.answer('AT+CSCS?')?.lines ?? [])],
        fix: { text: 'Choose ASCII, unless the host expects UCS2.', panel: 'settings' },
      },
    ];
  }

  return {
    polls: [{ name: 'product', panels: ['overview', 'firmware'], run: read }],
    observe({ data }) {
      if (typeof data?.typeNumber === 'string') typeNumber = data.typeNumber;
      if (typeof data?.applicationVersion === 'string') application = data.applicationVersion;
    },
    view: () => ({
      facts: typeNumber
        ? [
            {
              id: 'identity',
              panel: 'overview',
              title: 'Identity',
              facts: [{ id: 'typeNumber', label: 'Type number', text: typeNumber }],
            },
          ]
        : [],
      firmware: application ? [{ component: 'application', version: application }] : [],
    }),
    settings: settingOf(modem, 'AT+CSCS', {
      id: 'characterSet',
      screen: 'modem',
      group: 'Text',
      label: 'Character set',
    }),
    check,
  };
}
