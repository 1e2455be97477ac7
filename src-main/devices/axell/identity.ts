import { readLine } from './catalog';
import type { PartFactory } from './part';

export const identity: PartFactory = ({ driver, readings, roster }) => ({
  polls: [
    {
      name: 'identity',
      panels: ['overview'],
      async run(wire) {
        for (const name of ['MDL', 'TAG', 'RID', 'SNI', 'SIS', 'SWV', 'LMT'] as const) await wire.send(readLine(name));
      },
    },
  ],
  show() {
    driver.update({
      identity: {
        model: readings.value('MDL')?.model ?? null,
        name: readings.value('TAG')?.tag || null,
        id: readings.value('RID')?.id ?? null,
        serial: roster.ownSerial ?? null,
      },
    });
  },
});
