// Gets the strings of a command into the modem as they were written, whatever character set it is in (27.007, 5.5).
import { bytesOf } from '#shared/bytes';
import { matchAll } from '#shared/catalog/lines';
import { hasControlCharacter } from '#shared/catalog/values';
import type { Exchange } from '#shared/exchange';
import { badInput } from '#shared/problem';
import type { SendOptions, Wire } from '../../session/wire';
import { decodeAscii, encodeString, encodeUcs2, UNKNOWN_CHARSET } from '../at/charset';
import type { Part } from '../kit/part';
import { answerIn, ask, type Modem, writesTo } from './modem';

export const CHARSET = ask('AT+CSCS?');
const CHARSETS = ask('AT+CSCS=?');
/** After these, every volatile setting is as stored. */
export const RESETS = [{ name: 'ATZ' }, { name: 'AT&F' }];
const STRING = /"([^"]*)"/g;
const CHOOSES_A_SET = /\+CSCS\s*=/i;
const BEYOND_ASCII = /[^\0-\x7f]/;
/** The characters that have one code in GSM, ASCII and Latin 1. */
const SAME_IN_EVERY_SET = /^[\n\r !-#%-?A-Za-z]*$/;
/** The hex and GSM sets come last, as modems disagree on which strings those apply to. */
const PREFERRED = ['IRA', '8859-1', 'UTF-8', 'UCS2', 'GSM'];

const stringsIn = (line: string): string[] =>
  CHOOSES_A_SET.test(line) ? [] : [...line.matchAll(STRING)].map(([, text = '']) => text);
export const spell = (line: string, charset: string): string =>
  CHOOSES_A_SET.test(line) ? line : line.replace(STRING, (_, text) => `"${encodeString(text, charset) ?? text}"`);

/** The set to write these in: the present one where it will do. Throws bad input where the modem has none. */
function charsetFor(modem: Modem, texts: string[]): string {
  const { charset } = modem;
  const text = texts.join('');
  const spells = (set: string): boolean => {
    const wire = encodeString(text.replace(/[\r\n]/g, ''), set);
    return wire !== undefined && !hasControlCharacter(wire);
  };
  const stays = charset === 'GSM' ? SAME_IN_EVERY_SET.test(text) : charset !== 'UCS2' && spells(charset);
  if (text === '' || stays) return charset;
  const offered = modem.replies.value(CHARSETS)?.charset?.split(', ') ?? ['IRA', charset];
  const found = charset === UNKNOWN_CHARSET ? undefined : PREFERRED.find((set) => offered.includes(set) && spells(set));
  if (found) return found;
  throw badInput(
    'The modem offers no character set that has all of these characters.',
    'Use plain letters and digits.',
  );
}

/** Follows which set the modem is in. */
export function charsetPart(modem: Modem): Part {
  return {
    polls: [{ name: 'charset', panels: [], run: modem.reads(CHARSET) }],
    observe(observation) {
      if (observation.error) return;
      modem.charset = answerIn(CHARSET, observation)?.charset ?? modem.charset;
      if (writesTo(observation, CHARSET)) modem.charset = decodeAscii(observation.args[0] ?? 'IRA').toUpperCase();
      if (writesTo(observation, ...RESETS)) modem.charset = UNKNOWN_CHARSET;
      const typed = observation.origin === 'typed' && writesTo(observation, CHARSET);
      if (typed || writesTo(observation, ...RESETS)) modem.context.refresh('charset');
    },
    restarted() {
      modem.charset = UNKNOWN_CHARSET;
    },
    // The other parts' settings are read and planned in it.
    async settings(reader) {
      for (const query of [CHARSET, CHARSETS]) await reader.reading(query);
      return [];
    },
  };
}

/**
 * Any set that the modem names, listed in its manual or not. A modem that gives the name of its set in UCS2 wants the
 * next one's in UCS2 too.
 */
export function charsetLine(modem: Modem, charset: string, from = modem.charset): string {
  const encodes = from === 'UCS2' && modem.replies.get(CHARSET)?.raw.includes(encodeUcs2('UCS2'));
  return `${modem.form('AT+CSCS=').head}"${encodes ? encodeUcs2(charset) : charset}"`;
}

/** The lines as they go on the wire, between the changes of set that they need. For a plan that is shown first. */
export function spelledOut(modem: Modem, lines: string[]): string[] {
  const charset = charsetFor(modem, lines.flatMap(stringsIn));
  const spelled = lines.map((line) => spell(line, charset));
  return charset === modem.charset
    ? spelled
    : [charsetLine(modem, charset), ...spelled, charsetLine(modem, modem.charset, charset)];
}

/** Runs `work` in a set that spells `texts`, and goes back to the one that the modem was in. */
async function inCharsetFor<T>(
  modem: Modem,
  wire: Wire,
  texts: string[],
  work: (wire: Wire, charset: string) => Promise<T>,
): Promise<T> {
  if (BEYOND_ASCII.test(texts.join(''))) {
    await modem.read(wire, CHARSET);
    await modem.read(wire, CHARSETS, Infinity);
  }
  const before = modem.charset;
  const charset = charsetFor(modem, texts);
  if (charset === before) return work(wire, charset);
  return wire.hold('text is being written', async (held) => {
    try {
      await held.ask(charsetLine(modem, charset));
      if (charset === 'UCS2') await modem.read(held, CHARSET);
      return await work(held, charset);
    } finally {
      await held.send(charsetLine(modem, before));
    }
  });
}

/** Sends lines that hold strings, once each, and throws the first refusal. */
export function writeLines(modem: Modem, wire: Wire, ...lines: string[]): Promise<void> {
  return wire.hold('a setting is being written', (held) =>
    inCharsetFor(modem, held, lines.flatMap(stringsIn), async (_, charset) => {
      for (const line of lines) await held.ask(spell(line, charset));
    }),
  );
}

/** A line from a form. One that was typed in ASCII is already as the person wants it on the wire. */
export function sendSpelled(modem: Modem, wire: Wire, line: string, options: SendOptions): Promise<Exchange> {
  const isMessage = matchAll(modem.book.catalog, line).some(({ form }) => form.payload?.name === 'text');
  const message = isMessage && options.payload ? Buffer.from(options.payload).toString() : '';
  const texts = [...stringsIn(line), message];
  if (options.asTyped && !BEYOND_ASCII.test(texts.join(''))) return wire.send(line, options);
  return inCharsetFor(modem, wire, texts, (on, charset) => {
    const payload = message ? bytesOf(encodeString(message, charset) ?? '') : options.payload;
    return on.send(spell(line, charset), { ...options, payload });
  });
}
