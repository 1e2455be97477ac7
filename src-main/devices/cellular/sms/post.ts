// Gets messages into and out of a modem, and leaves its modes as the person had them.
import { bytesOf } from '#shared/bytes';
import { badInput, cancelled, Fault, isRefusal, problemOf } from '#shared/problem';
import { planSms, type SmsPlan } from '#shared/sms';
import type { JobContext } from '../../../procedures/job';
import type { Wire } from '../../../session/wire';
import { encodeUcs2 } from '../../at/charset';
import { ask as askNow, required } from '../../kit/query';
import { ask, type Modem } from '../modem';
import { CHARSET, charsetLine, spell } from '../spelling';
import { submissionsOf } from './submit';

/** One part on its way: the command, and what follows its prompt. */
interface Posting {
  line: string;
  payload: string;
}

/** What every character set spells alike. */
const PLAIN = /^[A-Za-z0-9 !"#%&'()*+,\-./:;<=>?]*$/;
const UCS2_CODING = 8;
const MODES = { pdu: { mode: 0 }, text: { mode: 1 } };

/** In text mode, any other character set loses what it cannot spell. */
async function inUcs2<T>(modem: Modem, wire: Wire, work: () => Promise<T>): Promise<T> {
  const before = (await modem.read(wire, CHARSET))?.charset;
  if (typeof before !== 'string' || before === 'UCS2' || !(await wire.send(charsetLine(modem, 'UCS2'))).ok)
    return work();
  try {
    await modem.read(wire, CHARSET);
    return await work();
  } finally {
    await wire.send(charsetLine(modem, before));
  }
}

/**
 * Runs `work` in PDU mode where the modem has it, as only that shows the parts of a long message. `work` is told
 * whether it got it. The line is held only if the mode has to be changed.
 */
export async function preferringPdu<T>(
  modem: Modem,
  wire: Wire,
  work: (wire: Wire, pdu: boolean) => Promise<T>,
): Promise<T> {
  if ((await modem.read(wire, ask('AT+CMGF?')))?.mode !== MODES.text.mode) return work(wire, true);
  return wire.hold('messages are being read', async (held) => {
    const { error } = await held.send(modem.line('AT+CMGF=', MODES.pdu));
    if (error && isRefusal(error)) return inUcs2(modem, held, () => work(held, false));
    try {
      if (error) throw new Fault(error);
      return await work(held, true);
    } finally {
      await held.send(modem.line('AT+CMGF=', MODES.text));
    }
  });
}

async function post(wire: Wire, job: JobContext, postings: Posting[]): Promise<void> {
  const total = postings.length;
  for (const [done, { line, payload }] of postings.entries()) {
    if (total > 1) job.progress({ done, total, unit: 'items' });
    try {
      if (job.signal.aborted) throw cancelled();
      await wire.ask(line, { payload: bytesOf(payload), signal: job.signal });
    } catch (error) {
      const problem = problemOf(error);
      const sent = done > 0 ? `${done} of its ${total} parts had been sent. ` : '';
      const next = isRefusal(problem)
        ? (problem.next ?? '')
        : 'It may have left all the same, so it was not sent again.';
      throw new Fault({ ...problem, next: (sent + next).trim() || undefined });
    }
  }
}

/** Text mode has no parts, so those of a long text arrive as messages of their own. */
async function postAsText(
  modem: Modem,
  wire: Wire,
  job: JobContext,
  to: string,
  { alphabet, parts }: SmsPlan,
): Promise<void> {
  const encode = modem.charset === 'UCS2' ? encodeUcs2 : String;
  if (encode === String && !parts.every((part) => PLAIN.test(part))) {
    throw badInput('This modem can send only plain letters, digits and punctuation.', 'Take the other characters out.');
  }
  const { firstOctet, validity, protocol, coding } = required(await askNow(wire, ask('AT+CSMP?')));
  const kept = { firstOctet: firstOctet ?? '', validity: validity ?? '', protocol: protocol ?? '' };
  const options = (wanted: number | null): string => modem.line('AT+CSMP=', { ...kept, coding: wanted ?? '' });
  const line = spell(modem.line('AT+CMGS=', { to }), modem.charset);
  try {
    await wire.ask(options(alphabet === 'ucs2' ? UCS2_CODING : 0));
    await post(
      wire,
      job,
      parts.map((part) => ({ line, payload: encode(part) })),
    );
  } finally {
    await wire.send(options(coding));
  }
}

/** Answers with how many SMS it took. Nothing is ever sent twice. */
export async function sendText(
  modem: Modem,
  wire: Wire,
  job: JobContext,
  to: string,
  text: string,
  ref: number,
): Promise<number> {
  const plan = planSms(text);
  const postings = submissionsOf(to, plan, ref).map(({ hex, length }) => ({
    line: modem.line('AT+CMGS=', { length }),
    payload: hex,
  }));
  await wire.hold('a message is being sent', (held) =>
    preferringPdu(modem, held, (_, pdu) => (pdu ? post(held, job, postings) : postAsText(modem, held, job, to, plan))),
  );
  return plan.parts.length;
}
