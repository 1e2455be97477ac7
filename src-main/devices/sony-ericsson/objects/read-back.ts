// A phone stores what it is sent in its own words, so the entries are compared, and not the bytes.
import { textOf } from '#shared/bytes';
import { counted } from '#shared/format';
import type { JobResult } from '#shared/model/job';
import { Failure } from '#shared/model/outcome';
import { unverified, verified } from '../../kit/outcomes';
import { entriesIn, momentIn } from './entries';
import { targetAt } from './folders';

const CLOCK_SLACK_MS = 60_000;

function notTaken(message: string): Failure {
  return new Failure(
    { kind: 'not-taken', message, next: 'Look at its screen, and check the format of the file.' },
    'refused',
  );
}

function judgeClock(sent: string, stored: string): JobResult {
  const [wanted, shown] = [momentIn(sent), momentIn(stored)];
  if (!wanted || !shown || wanted.endsWith('UTC') !== shown.endsWith('UTC')) {
    return unverified('The phone accepted the time, but its clock cannot be compared with it.');
  }
  const timeOf = (moment: string): number => Date.parse(`${moment.replace(' UTC', '')} UTC`);
  if (Math.abs(timeOf(shown) - timeOf(wanted)) <= CLOCK_SLACK_MS) return verified(`The phone’s clock shows ${shown}.`);
  throw notTaken(`The phone accepted the time, but its clock shows ${shown}.`);
}

/** `stored` is what the phone gives back after `sent` was put at `path`. Throws where nothing of it is there. */
export function judgePut(path: string, sent: Uint8Array, stored: Uint8Array): JobResult {
  if (/rtc\.txt$/i.test(path)) return judgeClock(textOf(sent), textOf(stored));
  if (Buffer.compare(sent, stored) === 0) return verified(`${path} reads back as it was sent.`);
  const [wanted = [], held = []] = [sent, stored].map((bytes) => Object.values(entriesIn(bytes)).flat());
  const whole = new Set(held.map((entry) => JSON.stringify(entry)));
  const alike = wanted.filter(
    (entry) => !Object.values(entry).includes(null) && whole.has(JSON.stringify(entry)),
  ).length;
  const all = counted(wanted.length, 'entry', 'entries');
  if (alike > 0 && alike === wanted.length) {
    const holds = `The phone holds the ${all} that it was sent`;
    const others = targetAt(path).loss ? held.length - wanted.length : 0;
    return others > 0
      ? unverified(`${holds}, but also ${others} more: it has not replaced what it had.`)
      : verified(`${holds}.`);
  }
  // It may have shortened a name or rewritten a number.
  const known = new Set(held.flatMap(({ name, numbers, start, summary }) => [name, numbers, start, summary]));
  const traces = wanted.some(({ name, numbers, start, summary }) =>
    [name, numbers, start, summary].some((value) => value && known.has(value)),
  );
  if (wanted.length > 0 && !traces) throw notTaken(`The phone accepted ${path}, but holds nothing of its ${all}.`);
  return unverified(`The phone accepted ${path}. Of its ${all}, ${alike} can be read back unchanged.`);
}
