import { choice, param, text } from '#shared/catalog/values';
import type { JobResult } from '#shared/model/job';
import type { Action, Table } from '#shared/model/site';
import { badInput } from '#shared/problem';
import { linesOf, queriesOf } from '../at/queries';
import { type Modem, type ModemPart, writesTo } from '../cellular/modem';
import { settingFor, whereFitted } from '../cellular/settings';
import { writeLines } from '../cellular/spelling';
import type { ActionCall } from '../device';
import { readBack } from '../kit/outcomes';
import type { SettingEntry } from '../kit/settings';
import { ericssonEntries, textMelody } from './catalog';
import { SCREEN } from './greeting';
import { formatMelody, type Notation, parseMelody } from './melody';

const MELODIES = queriesOf(ericssonEntries)('AT*ESOM?');
const PANEL = `settings/${SCREEN}`;
const SLOTS = [1, 2, 3, 4, 5, 6, 7, 8];

const WRITE: Action = {
  id: 'writeMelody',
  panel: PANEL,
  label: 'Write',
  on: { table: 'melodies' },
  risk: 'write',
  caution: 'The melody in that place is overwritten.',
  params: [
    param('notation', 'Written in', choice({ text: 'Text', hex: 'Hex' }), { initial: 'text' }),
    param('melody', 'Notes', text({ maxLength: 1000 }), { help: textMelody.help }),
  ],
};

/** Refuses what is no melody. The rest goes as it was written, as the table between the two is partly unconfirmed. */
function lineOf(slot: number, melody: string, notation: Notation): string {
  parseMelody(melody, notation);
  const values = { slot, melody: melody.replace(/\s+/g, ''), format: notation === 'hex' ? 1 : 0 };
  return linesOf(ericssonEntries)('AT*ESOM=', values);
}

export function melodiesPart(modem: Modem): ModemPart {
  function setting(slot: number): SettingEntry[] {
    return settingFor(modem, MELODIES, {
      id: `melody/${slot}`,
      screen: SCREEN,
      group: 'Melodies',
      row: true,
      label: `Melody ${slot}`,
      params: [{ ...textMelody, optional: true, initial: 'cdefg' }],
      valuesIn({ melodies }) {
        const found = melodies.find((melody) => melody.slot === slot);
        return found?.text === null ? undefined : { melody: found?.text ?? '' };
      },
      lines: ({ melody = '' }) => [lineOf(slot, melody, 'text')],
    });
  }

  function table(): Table {
    const melodies = modem.replies.value(MELODIES)?.melodies;
    const rows = SLOTS.map((slot) => {
      const { text = '', hex = '', durationMs = 0 } = melodies?.find((melody) => melody.slot === slot) ?? {};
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
      rows: melodies ? rows : [],
      empty: 'The phone has not given its melodies.',
    };
  }

  async function writeMelody(call: ActionCall): Promise<JobResult> {
    const { melody = '', notation: given } = call.values;
    const slot = Number(call.subject);
    if (!SLOTS.includes(slot)) throw badInput('Choose one of the melodies 1 to 8.');
    const notation = given === 'hex' ? 'hex' : 'text';
    const wanted = formatMelody(parseMelody(melody, notation), 'hex');
    await writeLines(modem, call.wire, lineOf(slot, melody, notation));
    return readBack(call, MELODIES, {
      shows: ({ melodies }) => melodies.find((each) => each.slot === slot)?.hex === wanted,
      done: `Melody ${slot} is written and read back.`,
      undone: `The phone took melody ${slot}, but reads back another.`,
      next: 'It may be too long: compare it in the table.',
    });
  }

  return {
    polls: [{ name: 'melodies', panels: [PANEL], onlyWhenShown: true, run: modem.reads(MELODIES) }],
    view: () => ({ tables: [table()], actions: [WRITE] }),
    observe(observation) {
      if (writesTo(observation, MELODIES)) modem.context.refresh('melodies');
    },
    actions: { writeMelody },
    settings: whereFitted(modem, ...SLOTS.map(setting)),
  };
}
