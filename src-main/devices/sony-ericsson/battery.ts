import { sleep } from '#shared/clock';
import type { Data } from '#shared/exchange';
import type { Fact } from '#shared/model/site';
import { isRefusal } from '#shared/problem';
import type { Wire } from '../../session/wire';
import { formsOf, linesOf, queriesOf, reportsOf } from '../at/queries';
import { type Condition, noticed, warns } from '../cellular/conditions';
import { type Modem, type ModemPart, writesTo } from '../cellular/modem';
import { SUPPLY } from '../cellular/parts/equipment';
import { holds, optionalClaim } from '../kit/claims';
import { factOf } from '../kit/facts';
import type { Query, Reading } from '../kit/query';
import { sonyEricssonEntries as entries } from './catalog';

const REPORTING = queriesOf(entries)('AT*EBCA?');
const reports = (reporting: number): string => linesOf(entries)('AT*EBCA=', { reporting });
/** It is never asked as a query: it names the values that come once reports are on. */
const BATTERY: Query<Data> = { ...REPORTING, reply: undefined, fields: formsOf(entries)('AT*EBCA=').reply };

/** Reports come once a second. */
const FIRST_REPORT_MS = 1500;
const SHOWN = ['batteryC', 'phoneC', 'batteryMv', 'chargeMa', 'drawMa', 'remainingMah', 'cycles'];
const TOO_HOT_OR_COLD = 'Move the phone to where it is neither hot nor freezing.';
/** By the charging states in which a connected charger does nothing. */
const ADVICE: Record<string, string> = {
  3: TOO_HOT_OR_COLD,
  4: TOO_HOT_OR_COLD,
  5: 'Unplug the charger and plug it in again. If it comes back, change the battery.',
};

const onCharger = optionalClaim('on-charger', 'The phone is on its charger', async ({ read }) =>
  (await read(SUPPLY)).supply === 0
    ? warns('on-battery', 'The phone runs on its battery alone', 'Connect its charger.', 'overview')
    : holds(),
);

/** The phone tells of its battery only while `*EBCA` is on, so that switch is borrowed for each reading. */
export function batteryPart(modem: Modem): ModemPart {
  let reading: Reading<Data> | undefined;
  let borrowed = false;

  function take(data: Data | null | undefined, raw: string): void {
    if (data && Object.values(data).some((value) => value !== null))
      reading = { command: REPORTING.name, data, raw, at: modem.now() };
  }

  async function giveBack(wire: Wire): Promise<void> {
    if (!borrowed) return;
    await wire.hold('a report is being switched', async (held) => {
      if (borrowed && (await held.send(reports(0), { borrowing: true })).ok) borrowed = false;
    });
  }

  async function read(wire: Wire): Promise<void> {
    const before = reading;
    await wire.hold('a report is being switched', async (held) => {
      if ((await modem.read(held, REPORTING))?.reporting !== 0) return;
      borrowed = true;
      if (isRefusal((await held.send(reports(1), { borrowing: true })).error)) borrowed = false;
    });
    // The manual has the first reading come in the answer. A phone may send it only as a report.
    if (borrowed && reading === before) await sleep(modem.context.clock, FIRST_REPORT_MS);
    await giveBack(wire);
  }

  const state = (): Fact => factOf(BATTERY, reading, 'state', { id: 'charging', code: '*EBCA' });

  function conditions(): Condition[] {
    const { value, text, raw } = state();
    const advice = ADVICE[String(value)];
    return advice
      ? [{ code: 'not-charging', severity: 'minor', title: 'Not charging', text: text ?? '', advice, raw }]
      : [];
  }

  return {
    polls: [{ name: 'battery', panels: ['overview'], everyMs: 120_000, shownEveryMs: 20_000, run: read }],
    view() {
      const facts = [state(), ...SHOWN.map((key) => factOf(BATTERY, reading, key, { code: '*EBCA' }))];
      return reading ? { facts: [{ id: 'battery', panel: 'overview', title: 'Battery', facts }] } : {};
    },
    conditions,
    claims: () => [onCharger, ...noticed('charging', 'The charger charges the battery', conditions())],
    observe(observation) {
      if (observation.error || !writesTo(observation, REPORTING)) return;
      if (observation.origin === 'typed') borrowed = false;
      take(observation.data, observation.lines.join('\n'));
    },
    observeReport: (report) => take(reportsOf(entries)('*EBCA', report), report.line),
    borrows: () => borrowed,
    leave: giveBack,
  };
}
