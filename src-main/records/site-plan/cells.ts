// What each column may hold. Nothing is guessed: a value that a spreadsheet has damaged cannot be put right here.

import type { ValueType } from '#shared/catalog/types';
import { checkValue, ipv4, netmask, param } from '#shared/catalog/values';
import type { PlanColumn, PlannedSite } from '#shared/model/site-plan';
import { damageOf, isNoAnswer } from '../tables/cells';

const MAX_NAME_LENGTH = 100;
const MAX_ATTENUATION_DB = 60;
const AS_TEXT = 'Format the column as Text, and type it again.';
const ROUNDED = /^[+-]?\d(?:[.,]\d+)?E[+-]?\d+$/i;
const LABEL = '[a-z\\d](?:[a-z\\d_-]{0,61}[a-z\\d])?';
const DOMAIN = new RegExp(`^${LABEL}(?:\\.${LABEL})*$`, 'i');

/** `why` follows the cell's text. */
export interface Refusal {
  why: string;
}

const refuse = (why: string): Refusal => ({ why });
const fits = (type: ValueType, text: string): boolean => checkValue(param('', '', type), text) === undefined;

function name(text: string): string | Refusal {
  // Cyrillic or Chinese that was once read as Windows-1252 is accents and signs, with hardly a plain letter.
  const accented = text.match(/[\xa1-\xff\u0152-\u0192\u02c6\u02dc\u2018-\u203a]/g)?.length ?? 0;
  if (accented > Math.max(2, text.match(/[a-z]/gi)?.length ?? 0))
    return refuse('seems to have been garbled by a wrong code page. Type it again, and save the file as "CSV UTF-8".');
  return text.length <= MAX_NAME_LENGTH ? text : refuse(`is longer than ${MAX_NAME_LENGTH} characters.`);
}

function address(text: string): string | Refusal {
  if (fits(ipv4, text)) return text;
  if (ROUNDED.test(text) || /^\d{1,3}(?:[, ']?\d{3}){3}$/.test(text))
    return refuse(`has been turned into a number by the spreadsheet. ${AS_TEXT}`);
  if (fits(ipv4, text.replace(/\b0+(?=\d)/g, '')))
    return refuse('has leading zeros, which some equipment reads as octal. Write it without them.');
  return refuse('is not an IPv4 address. Write four numbers from 0 to 255, such as 192.168.1.20.');
}

function mask(text: string): string | Refusal {
  const length = Number(/^(?:(?:\d+(?:\.\d+){3} ?)?\/ ?)?(\d\d?)$/.exec(text)?.[1]);
  if (length >= 1 && length <= 32) return [24, 16, 8, 0].map((by) => ((-1 << (32 - length)) >>> by) & 255).join('.');
  const read = address(text);
  if (typeof read !== 'string' && /^255\D?\d{3}|E/i.test(text)) return read;
  return fits(netmask, text) && text !== '0.0.0.0' ? text : refuse('is not a netmask such as 255.255.255.0 or /24.');
}

function destination(text: string): string | Refusal {
  if (ROUNDED.test(text)) return refuse(`has been rounded by the spreadsheet, and its digits are lost. ${AS_TEXT}`);
  if (/^\d+(?:\.\d+){3}$/.test(text)) return address(text);
  if (/^\+.*\(0\)/.test(text)) return refuse('can be dialled in two ways. Leave out the (0).');
  if (/^-\d+$|^[+\d]\d*(?:[.,']\d+)+$/.test(text))
    return refuse(`is no phone number or address: the spreadsheet may have taken it for a number. ${AS_TEXT}`);
  const dialled = text.replace(/[ ()\p{Pd}]/gu, '');
  if (/^\+?\d{3,20}$/.test(dialled)) return dialled;
  if (text.length <= 253 && DOMAIN.test(text) && /[a-z]/i.test(text)) return text;
  return refuse('is not one IP address, host name or phone number.');
}

function attenuation(text: string): number | Refusal {
  const [, whole, fraction = '', power = ''] = /^\+?(\d+)(?:[.,](\d+))?(E[+-]?\d+)? ?(?:dB)?$/i.exec(text) ?? [];
  if (whole === undefined) {
    if (/^[\p{Pd}−] ?\d/u.test(text)) return refuse('is negative. Write attenuation without a sign.');
    if (/^\d+[./-] ?(?:\d+[./-]\d*|\p{L}{3,}\.?)$/u.test(text))
      return refuse(`has been turned into a date by the spreadsheet. ${AS_TEXT}`);
    return refuse('is not a number of dB, such as 9 or 7.5.');
  }
  if (fraction.length === 3 && !power) return refuse('may have decimals or thousands. Write at most two decimals.');
  const db = Number(`${whole}.${fraction}${power}`);
  return db <= MAX_ATTENUATION_DB ? db : refuse(`is over the limit of ${MAX_ATTENUATION_DB} dB.`);
}

const READERS: { [Column in PlanColumn]: (text: string) => PlannedSite[Column] | Refusal } = {
  site: name,
  ipAddress: address,
  netmask: mask,
  gateway: address,
  alarmDestination: destination,
  apn: (text) =>
    text.length <= MAX_NAME_LENGTH && DOMAIN.test(text)
      ? text
      : refuse('is not an APN. Write letters, digits, dots and hyphens, such as internet.provider.com.'),
  attenuationDb: attenuation,
};

/** Undefined for a cell that is left empty, or holds only a placeholder. */
export function readCell(column: PlanColumn, text: string): PlannedSite[PlanColumn] | Refusal {
  if (isNoAnswer(text)) return undefined;
  const damage = damageOf(text);
  if (damage) return refuse(damage);
  return READERS[column](column === 'site' ? text : text.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC')));
}
