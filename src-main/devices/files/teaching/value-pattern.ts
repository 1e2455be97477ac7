// The pattern that finds a marked value again. Where a later reply differs, it gives no value rather than a wrong one.
import { HIDDEN, isNumber, type Mark, type Word, wordsIn } from '#shared/model/lesson';
import { literally } from '../patterns';

const NUMBER = String.raw`[-+]?\d+(?:\.\d+)?`;
const FIGURES = String.raw`[-+]?\d[\d.,:/-]*`;
const TEXT = String.raw`\S.*?`;

/** A letter outside ASCII reaches a pattern as its bytes, so any such run will do. */
const spelt = (text: string): string => literally(text).replace(/[^\t -~]+/g, '[^ -~]+');

/** For a prompt, whose figures may be a counter, a clock or the number of this unit. */
export const shapeOf = (text: string): string => spelt(text).replace(/\d+/g, '\\d+');

/** Columns move as values grow, so the spaces around a sign may come and go. */
function between(text: string): string {
  if (text.trim() === '') return text && '\\s+';
  const signs = text.trim().split(/\s+/);
  return `\\s*${signs.map((sign) => (sign.includes(HIDDEN) ? '\\S+' : spelt(sign))).join('\\s*')}\\s*`;
}

/** The 2 of `Module 2: 11.8 A` tells its line from others, and is no reading. */
function isIndex(line: string, { text, from, to }: Word): boolean {
  return (
    /^\d{1,3}$/.test(text) &&
    (!/[\p{L}\d]/u.test(line.slice(0, from)) ||
      (!/[:=]\s*$/.test(line.slice(0, from)) && !/^\s*(?:%|°|[mk]?[VAWCsh]\b|,)/.test(line.slice(to))))
  );
}

/** The text from `from` to `to`, with its labels as they are and room for its values to change. */
function around(line: string, from: number, to: number, marks: readonly Mark[], exact: boolean): string {
  let pattern = '';
  let done = from;
  for (const word of wordsIn(line)) {
    if (word.from < done || word.to > to) continue;
    const mark = marks.find((each) => each.from === word.from);
    pattern += between(line.slice(done, word.from));
    done = mark?.to ?? word.to;
    if (mark) pattern += mark.kind === 'number' ? FIGURES : TEXT;
    else
      pattern += /^[-+]?\d[\d.,:/-]*$/.test(word.text) && !exact && !isIndex(line, word) ? FIGURES : spelt(word.text);
  }
  return pattern + between(line.slice(done, Math.max(done, to)));
}

/** What shows that the value has ended. A number's unit is part of it, so that millivolts never pass for volts. */
function endOf(line: string, mark: Mark, marks: readonly Mark[]): string {
  const rest = line.slice(mark.to);
  if (mark.kind === 'number') {
    if (mark.unit && rest.trimStart().startsWith(mark.unit)) return `\\s*${spelt(mark.unit)}(?![A-Za-z])`;
    return /^\S/.test(rest) ? spelt(rest.charAt(0)) : '(?!\\S)';
  }
  if (rest === '') return '\\s*$';
  if (/^(?:\s\s|\t)/.test(rest)) return '(?:\\s\\s|\\t|$)';
  const next = wordsIn(line).find(({ from }) => from >= mark.to);
  return next ? around(line, mark.to, next.to, marks, false) : `${between(rest)}$`;
}

/** Undefined if nothing tells the mark's line from another. `marks` are all of the reply's. */
export function patternFor(
  lines: readonly string[],
  mark: Mark,
  key: string,
  marks: readonly Mark[],
): string | undefined {
  const line = lines[mark.line] ?? '';
  const beside = marks.filter((other) => other.line === mark.line);
  const value = line.slice(mark.from, mark.to);
  const group = `(?<${key}>${mark.kind === 'number' && isNumber(value) ? NUMBER : TEXT})`;
  const candidates = [false, true].map((exact) =>
    `^\\s*${around(line, line.search(/\S/), mark.from, beside, exact)}${group}${endOf(line, mark, beside)}`.replace(
      /^\^\\s\*\\s\*/,
      '^\\s*',
    ),
  );
  return candidates.find((pattern) => {
    const regExp = new RegExp(pattern);
    return lines.every((each, at) => regExp.exec(each)?.groups?.[key] === (at === mark.line ? value : undefined));
  });
}
