import { sleep } from '#shared/clock';
import type { Data } from '#shared/exchange';
import type { Fact } from '#shared/model/site';
import { isRefusal } from '#shared/problem';
import type { Wire } from '../../session/wire';
import type { Modem } from '../cellular/modem';
import type { Condition, Part, View } from '../cellular/part';

/** Reports come once a second. */
const FIRST_REPORT_MS = 1500;
const SHOWN = ['state', 'batteryC', 'phoneC', 'batteryMv', 'chargeMa', 'drawMa', 'remainingMah', 'cycles'];
const TOO_HOT_OR_COLD = 'Move the phone to where it is neither hot nor freezing.';
/** By the charging states in which a connected charger does nothing. */
const ADVICE: Record<string, string> = {
  3: TOO_HOT_OR_COLD,
  4: TOO_HOT_OR_COLD,
  5: 'Unplug the charger and plug it in again. If it comes back, change the battery.',
};

/** The phone tells of its battery only while `*EBCA` is on, so that switch is borrowed for each reading. */
export function batteryPart(modem: Modem): Part {
  let reading: { data: Data; raw: string } | undefined;
  let borrowed = false;

  function take(data: Data | null, raw: string): void {
    if (data && Object.values(data).some((value) => value !== null)) reading = { data, raw };
  }

  function giveBack(wire: Wire): Promise<void> {
    return wire.hold('a report is being switched', async (held) => {
      if (borrowed && (await held.send('AT*EBCA=0', { borrowing: true })).ok) borrowed = false;
    });
  }

  async function read(wire: Wire): Promise<void> {
    const before = reading;
    await wire.hold('a report is being switched', async (held) => {
      if ((await modem.read(held, 'AT*EBCA?'))?.reporting !== 0) return;
      borrowed = true;
      const { error } = await held.send('AT*EBCA=1', { borrowing: true });
      if (error && isRefusal(error)) borrowed = false;
    });
    // The manual has the first reading come in the answer. A phone may send it only as a report.
    if (borrowed && reading === before) await sleep(modem.context.clock, FIRST_REPORT_MS);
    if (borrowed) await giveBack(wire);
  }

  function view(): View {
    if (!reading) return {};
    const { data, raw } = reading;
    const fields = modem.book.catalog.reports.find(({ name }) => name === '*EBCA')?.fields ?? [];
    const facts = SHOWN.flatMap((id) => fields.filter(({ name }) => name === id)).map((field): Fact => {
      const value = data[field.name] as number | null;
      const words = field.choices?.find((choice) => choice.value === String(value))?.label;
      const text = value === null ? null : (words ?? `${value} ${field.unit ?? ''}`.trim());
      return { id: field.name === 'state' ? 'charging' : field.name, label: field.label, text, value, raw };
    });
    const advice = ADVICE[String(data.state)];
    const conditions: Condition[] = advice
      ? [{ code: 'not-charging', severity: 'minor', title: 'Not charging', text: facts[0]?.text ?? '', advice, raw }]
      : [];
    return { facts: [{ id: 'battery', panel: 'overview', title: 'Battery', facts }], conditions };
  }

  return {
    switches: true,
    polls: [{ name: 'battery', panels: ['overview'], everyMs: 120_000, shownEveryMs: 20_000, run: read }],
    view,
    observe({ head, data, lines, error, origin }) {
      if (head !== 'AT*EBCA=' || error) return;
      if (origin === 'typed') borrowed = false;
      take(data, lines.join('\n'));
    },
    observeReport({ name, line }) {
      if (name === '*EBCA') take(modem.book.decodeReport(line), line);
    },
    leave: async (wire) => (borrowed ? giveBack(wire) : undefined),
  };
}
