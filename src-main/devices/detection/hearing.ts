// What a run of received characters says about the line, before anything is known of the device.
import { withoutEscapes } from '#shared/escapes';
import type { Problem } from '#shared/problem';

const JUNK = /[^ -~\t\r\n\b\x07\x0e\x15\x18\x1b]/g;

/** Bytes sent at another rate: mostly unprintable, and not ending as a line does. */
export function isGarbled(heard: string): boolean {
  const tail = heard.slice(-24);
  return (tail.match(JUNK)?.length ?? 0) > tail.length * 0.3 && !/[\r\n]$/.test(tail);
}

export function lastLine(heard: string): string {
  return /[^\r\n]*$/.exec(withoutEscapes(heard.slice(-256)))?.[0] ?? '';
}

/** Something waits for a person to type: a login, a question, a shell, a message body. */
export function endsInPrompt(heard: string): boolean {
  const line = lastLine(heard);
  if (line.match(JUNK)) return false;
  // A converter acknowledges with a lone `>` after a frame or after nothing, and radios report as `^NAME: values`.
  if (/^[+^*]|\}>$/.test(line) || heard === '>') return false;
  return /[>#$%:?\]]\s*$/.test(line) || /\b(?:login|user ?name|password)\b/i.test(line);
}

/** After a boot's messages, a line that ends in a colon is one more of them. */
export function isUp(heard: string): boolean {
  return /(?:[>#$]|login:|user ?name:)\s*$/i.test(lastLine(heard)) || /^(?:[+^]SYSSTART|RDY)\r/m.test(heard);
}

/** The device's own legible words: not noise, and not an echo of what we `said`. */
export function wordsIn(heard: string, said: string): string {
  const echoes = said.split(/[\r\n\b\x0e\x15\x18]| \x01\x05|(?<=\})/).filter(Boolean);
  const own = echoes.reduce((text, echo) => text.replaceAll(echo, ''), withoutEscapes(heard));
  const lines = own.split(/[\r\n]+/).filter((line) => (line.match(JUNK)?.length ?? 0) <= line.length * 0.1);
  const words = lines
    .join(' ')
    .replace(JUNK, '')
    .replace(/\p{Cc}/gu, '')
    .trim();
  return words.length >= 6 || endsInPrompt(own) ? words : '';
}

/** The most telling thing that the line did at any rate. */
export type Evidence = { kind: 'silence' } | { kind: 'echo' } | { kind: 'noise' } | { kind: 'words'; words: string };

export function problemFor(evidence: Evidence, where: string): Problem {
  switch (evidence.kind) {
    case 'silence':
      return {
        kind: 'silent',
        message: `Nothing answered${where}.`,
        next: 'Check that the device has power and the cable is in its maintenance port. Try a null modem adapter, and flow control off or on.',
      };
    case 'echo':
      return {
        kind: 'unknown-device',
        message: `Only our own characters came back${where}.`,
        next: 'Check for a loopback plug. On RS-485, check power, the polarity of the pair and the address of the unit.',
      };
    case 'noise':
      return {
        kind: 'unknown-device',
        message: `Only unreadable bytes came back${where}.`,
        next: 'Check the baud rate, parity and data bits, the ground wire of the cable, and that both ends use the same levels (RS-232, RS-485 or TTL).',
      };
    case 'words':
      return {
        kind: 'unknown-device',
        message: `The device is not one that Craftport knows. It said "${evidence.words.slice(-120)}".`,
        next: 'Use the plain terminal, or bring the device to its usual prompt and connect again, or choose its family yourself.',
      };
  }
}
