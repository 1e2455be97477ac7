// What became of a line that writes: verified, refused or unverified.
import { commandsIn, matchAll } from '#shared/catalog/lines';
import { redactLine } from '#shared/catalog/secrets';
import type { Catalog } from '#shared/catalog/types';
import { Timer } from '#shared/clock';
import type { Exchange } from '#shared/exchange';
import type { JobResult } from '#shared/model/job';
import { outcomeOf, type SentLine } from '#shared/model/outcome';
import { originOf, problemOf, stoppedShort } from '#shared/problem';
import { unverified } from '../../devices/kit/outcomes';
import { verifyLine } from '../../devices/kit/written-line';
import type { Connection } from './connection';

/** A read-back gives up after this, as when the person has begun to type. */
const READ_BACK_MS = 10_000;

/** A line that the catalog lacks may write, unless it is worded as the catalog's reads are. */
function mayWrite(catalog: Catalog, line: string): boolean {
  const matches = matchAll(catalog, line);
  if (matches.some(({ form }) => form.risk !== 'read')) return true;
  const commands = commandsIn(line);
  if (matches.length === commands.length || commands.every(({ text }) => /\?[;\s]*$/.test(text))) return false;
  const verb = `${line.trim().split(' ')[0]?.toUpperCase()} `;
  const alike = catalog.commands.flatMap(({ forms }) => forms).filter(({ head }) => head.startsWith(verb));
  return alike.length === 0 || alike.some(({ risk }) => risk !== 'read');
}

async function readBack(connection: Connection, exchange: Exchange, signal: AbortSignal): Promise<JobResult> {
  const { driver, device, session } = connection.unit;
  if (!['idle', 'engaged'].includes(session.lineState.kind)) {
    return unverified('It was accepted, but the device is not at its prompt to read it back.');
  }
  const late = new AbortController();
  const timer = new Timer(connection.clock);
  timer.start(READ_BACK_MS, () => late.abort());
  try {
    const wire = connection.terminalWire(AbortSignal.any([signal, late.signal]));
    return await (driver.verify?.(wire, exchange) ?? verifyLine(device.catalog, wire, exchange));
  } catch (error) {
    const problem = problemOf(error);
    if (originOf(problem) === 'read-back') throw error;
    return unverified(`It was accepted, but could not be read back. ${problem.message}`);
  } finally {
    timer.stop();
  }
}

/** For a line that has gone out. One that only reads comes back as it is. */
export async function withOutcome(
  connection: Connection,
  exchange: Exchange,
  { reads, signal }: { reads: boolean; signal: AbortSignal },
): Promise<SentLine> {
  const { device, session, lineEnded } = connection.unit;
  const { command, node, error } = exchange;
  if (!mayWrite(device.catalog, command) || stoppedShort(error)) return exchange;
  if (error) return { ...exchange, outcome: outcomeOf(error) };
  if (!reads) return { ...exchange, outcome: 'unverified', outcomeText: 'It was accepted, and not read back.' };

  // What the device says unasked meanwhile would else have come with the next command.
  const unsolicited = [...exchange.unsolicited];
  const stopHearing = session.reports.on(({ line }) => unsolicited.push(line));
  const ending = await readBack(connection, exchange, signal).then(
    ({ outcome = 'unverified', message }) => ({ outcome, outcomeText: message }),
    (thrown: unknown) => ({ outcome: 'refused' as const, ok: false, error: problemOf(thrown) }),
  );
  stopHearing();
  const sent: SentLine = { ...exchange, unsolicited, ...ending };
  const text = sent.error?.message ?? sent.outcomeText ?? '';
  lineEnded.emit({ command: redactLine(device.catalog, command), node, outcome: ending.outcome, text });
  return sent;
}
