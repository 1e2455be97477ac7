// What may be sent to an Axell controller by SMS, and what its replies mean.
import { costOf } from '#shared/catalog/cautions';
import { matchLine, rangeRefusal } from '#shared/catalog/lines';
import { phrasesOf, summaryOf } from '#shared/catalog/phrases';
import { redactLine, touchesSecret } from '#shared/catalog/secrets';
import type { SmsReply } from '#shared/model/sms-control';
import { badInput, fault, type Problem } from '#shared/problem';
import { planSms } from '#shared/sms';
import { axellCatalog, decodeReply } from '../../axell/catalog';
import { lmt } from '../../axell/lmt/grammar';
import { commandText, type SmsCommand } from '../../sms/repeater-commands';

export interface DecodedReply extends SmsReply {
  error: Problem | null;
  /** In words. Empty where the catalog does not know the attribute. */
  meaning: string;
}

export const onlyReads = (line: string): boolean => /^GET\b/i.test(lmt.splitAddress(line).command);

/** Throws for a command that must not be sent. Answers with what it can cost, if anything. */
export function vetCommand(command: SmsCommand): string | undefined {
  const { line } = command;
  if (!/^(?:GET|SET|ACT)\s+\S/i.test(lmt.splitAddress(line).command))
    throw badInput('Only GET, SET and ACT can be sent by SMS.', 'For other commands, dial the repeater.');
  if (touchesSecret(axellCatalog, line) || redactLine(axellCatalog, line) !== line) {
    const message =
      'That command or its reply holds a secret, which an SMS would leave on the SIM and with the network.';
    throw badInput(message, 'Use a cable, or dial the repeater.');
  }
  const match = matchLine(axellCatalog, line);
  const refusal = match && rangeRefusal(match);
  if (refusal) throw fault('out-of-range', refusal, 'It was not sent.');
  const { alphabet, parts } = planSms(commandText(command));
  if (alphabet !== 'gsm' || parts.length > 1)
    throw badInput('The command does not fit one plain SMS.', 'Shorten it, and use plain letters and digits.');
  return costOf(axellCatalog, line);
}

export function decodeSmsReply(line: string, lines: string[]): DecodedReply {
  const { command } = lmt.splitAddress(line);
  const error = lmt.errorIn(command, lines);
  const data = error ? null : decodeReply(command, lines);
  const fields = matchLine(axellCatalog, command)?.form.reply ?? [];
  if (!error && onlyReads(line) && fields.length > 0 && !data) {
    const message = `The reply to ${line} was not understood: ${lines.join(' ') || 'it is empty'}`;
    return { lines, data, error: { kind: 'undecoded', message, next: 'It is in Messages, as it came.' }, meaning: '' };
  }
  return { lines, data, error, meaning: data ? summaryOf(phrasesOf(fields, data)) : '' };
}

export function doubtfulReply(lines: string[]): DecodedReply {
  const message = `A reply came that does not say which command it answers: ${lines.join(' ')}`;
  return { lines, data: null, meaning: '', error: { kind: 'doubtful', message, next: 'Read the value again.' } };
}
