// What holds for a cell in any column of any table.
import { hasControlCharacter } from '#shared/catalog/values';

/** Stands for a formula that no spreadsheet has worked out yet. */
export const UNCALCULATED = '#FORMULA!';

const PLACEHOLDER =
  /^[<[(]?(?:[\p{Pd}?_.…]*|n[/.]?a\.?|t\.?b\.?[acd]\.?\??|to ?do|none|nil|null|unknown|pending|x{3,}|x+(?:\.x+){3}|not (?:applicable|known|used|needed|required|set|assigned)|to be (?:advised|confirmed|decided|defined|determined))[>\])]?$/iu;

/** Without unseen characters, and without the guards that keep a cell text: `="0770"`, `'0770`. */
export function tidy(cell: string): string {
  return cell
    .normalize()
    .replace(/[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^=?"([^"]*)"$|^'(?=[\d=+@-])/, '$1')
    .trim();
}

/** Empty, a dash, or a word such as TBD that only keeps the place. */
export const isNoAnswer = (text: string): boolean => PLACEHOLDER.test(text);

/** Why no column can use this text. It follows the quoted text in a sentence. */
export function damageOf(text: string): string | undefined {
  if (hasControlCharacter(text)) return 'holds a control character. Type it again.';
  if (text === UNCALCULATED)
    return 'is a formula with no stored value. Open the workbook in a spreadsheet and save it.';
  if (/^#(?:[A-Z/0]+[!?]|N\/A|NV|#+)$/.test(text)) return 'is an error of the spreadsheet. Mend its formula.';
  if (text.includes('\ufffd')) return 'has lost a letter. Type it again, and save the file as "CSV UTF-8".';
  return undefined;
}
