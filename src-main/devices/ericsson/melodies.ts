import type { Values } from '#shared/catalog/types';
import { choice, param, text } from '#shared/catalog/values';
import type { JobResult } from '#shared/model/job';
import type { Action, Table } from '#shared/model/site';
import { badInput, fault } from '#shared/problem';
import type { Modem } from '../cellular/modem';
import type { Part } from '../cellular/part';
import type { ModemSetting } from '../cellular/settings';
import { writeLines } from '../cellular/spelling';
import type { ActionCall } from '../device';
import { type Melody, textMelody } from './catalog';
import { SCREEN } from './greeting';
import { formatMelody, type Notation, parseMelody } from './melody';

const QUERY = 'AT*ESOM?';
const PANEL = `settings/${SCREEN}`;
const SLOTS = [1, 2, 3, 4, 5, 6, 7, 8];

const WRITE: Action = {
  id: 'writeMelody',
  panel: PANEL,
  label: 'Write',
  on: { table: 'melodies' },
  risk: 'write',
  params: [
    param('notation', 'Written in', choice({ text: 'Text', hex: 'Hex' }), { initial: 'text' }),
    param('melody', 'Notes', text({ maxLength: 1000 }), { help: textMelody.help }),
  ],
};

/** Refuses what is no melody. The rest goes as it was written, as the table between the two is partly unconfirmed. */
function lineOf(slot: number, melody: string, notation: Notation): string {
  parseMelody(melody, notation);
  return `AT*ESOM=${slot},"${melody.replace(/\s+/g, '')}",${notation === 'hex' ? 1 : 0}`;
}

function melodyIn(melodies: unknown, slot: number): Melody | undefined {
  return (melodies as Melody[] | undefined)?.find((melody) => melody.slot === slot);
}

function settingFor(slot: number): ModemSetting {
  return {
    id: `melody/${slot}`,
    screen: SCREEN,
    group: 'Melodies',
    row: true,
    label: `Melody ${slot}`,
    params: [{ ...textMelody, optional: true, initial: 'cdefg' }],
    restore: 'always',
    query: QUERY,
    valuesIn({ melodies }): Values | undefined {
      const found = melodyIn(melodies, slot);
      return found?.text === null ? undefined : { melody: found?.text ?? '' };
    },
    lines: ({ melody = '' }) => [lineOf(slot, melody, 'text')],
  };
}

export function melodiesPart(modem: Modem): Part {
  function table(): Table {
    const rows = SLOTS.map((slot) => {
      const { text, hex, durationMs } = melodyIn(modem.data(QUERY).melodies, slot) ?? {
        text: '',
        hex: '',
        durationMs: 0,
      };
      return { id: String(slot), cells: { slot, text, hex, seconds: durationMs === null ? null : durationMs / 1000 } };
    });
    return {
      id: 'melodies',
      panel: PANEL,
      title: 'Melodies in text and hex',
      columns: [
        { id: 'slot', label: 'Melody', numeric: true },
        { id: 'text', label: 'Text' },
        { id: 'hex', label: 'Hex' },
        { id: 'seconds', label: 'Lasts (s)', numeric: true },
      ],
      rows: modem.answer(QUERY)?.error === null ? rows : [],
      empty: 'The phone has not given its melodies.',
    };
  }

  async function writeMelody({ wire, subject, values: { melody = '', ...values } }: ActionCall): Promise<JobResult> {
    const slot = Number(subject);
    if (!SLOTS.includes(slot)) throw badInput('Choose one of the melodies 1 to 8.');
    const notation = values.notation === 'hex' ? 'hex' : 'text';
    const notes = parseMelody(melody, notation);
    await writeLines(modem, wire, lineOf(slot, melody, notation));
    const kept = melodyIn((await wire.ask(QUERY)).melodies, slot);
    if (kept?.hex !== formatMelody(notes, 'hex')) {
      throw fault(
        'mismatch',
        `The phone took melody ${slot}, but reads back another.`,
        'It may be too long: compare it in the table.',
      );
    }
    return { message: `Melody ${slot} is written and read back.` };
  }

  return {
    polls: [
      {
        name: 'melodies',
        panels: [PANEL],
        onlyWhenShown: true,
        run: async (wire) => void (await modem.read(wire, QUERY)),
      },
    ],
    view: () => ({ tables: [table()], actions: [WRITE] }),
    observe({ head, error }) {
      if (head === 'AT*ESOM=' && !error) modem.context.refresh('melodies');
    },
    actions: { writeMelody },
    settings: SLOTS.map(settingFor),
  };
}
