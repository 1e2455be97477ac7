// The blanks in a walkthrough's strings: `{name}`, `{plan.apn}`, `{each.id}`, the first of
// `{one|other}` that is not empty (a word in capitals stands for itself), and `{broadcast(address,netmask)}`.
import type { Values } from '#shared/catalog/types';
import type { Step } from '#shared/model/walkthrough';
import { fault } from '#shared/problem';

/** A name starts with a small letter, so a converter's `{SG}` is no blank. */
const BLANK = /\{(?:broadcast\(([\w.]+), ?([\w.]+)\)|([a-z][\w.]*(?:\|[\w.]+)*))\}/g;

const isLiteral = (name: string): boolean => /^[A-Z]+$/.test(name);

export function blanksIn(text: string): string[] {
  return [...text.matchAll(BLANK)]
    .flatMap(([, ...groups]) => groups.flatMap((names) => names?.split('|') ?? []))
    .filter((name) => !isLiteral(name));
}

/** The names that a step gives values to. */
export function namesOf({ ask = [], tasks = [] }: Step): string[] {
  const remembered = tasks.flatMap((task) => {
    if (task.do === 'restore' && task.keep) return [task.keep.name, task.keep.count];
    return task.do === 'remember' ? task.name : [];
  });
  return [...ask.map(({ name }) => name), ...remembered];
}

/** What is no address yet stays as it is, for the setting to refuse. */
function broadcastOf(address: string, netmask: string): string {
  if (!address.includes('.')) return address;
  if (!netmask.includes('.')) return netmask;
  const mask = netmask.split('.').map(Number);
  return address
    .split('.')
    .map((octet, at) => Number(octet) | (255 ^ (mask[at] ?? 255)))
    .join('.');
}

/** What is not known comes out empty. A value is never searched for blanks of its own. */
export function fill(text: string, known: Values): string {
  const get = (name: string): string => (Object.hasOwn(known, name) ? (known[name] ?? '') : '');
  return text.replace(BLANK, (_blank, address: string, netmask: string, name: string | undefined) => {
    if (name === undefined) return broadcastOf(get(address), get(netmask));
    return (
      name
        .split('|')
        .map((each) => (isLiteral(each) ? each : get(each)))
        .find(Boolean) ?? ''
    );
  });
}

const lackingIn = (text: string, known: Values): string | undefined =>
  blanksIn(text).find((name) => !name.startsWith('plan.') && !Object.hasOwn(known, name));

/** For what a person reads: a blank whose step has not been done leaves no hole in the sentence. */
export function fillForReading(text: string, known: Values): string {
  return text.replace(BLANK, (blank) => fill(blank, known) || (lackingIn(blank, known) ? '(not known yet)' : ''));
}

/** For what goes to the device or into a limit: a blank whose step was skipped must not pass for an empty answer. */
export function fillKnown(text: string, known: Values): string {
  const lacking = lackingIn(text, known);
  if (lacking === undefined) return fill(text, known);
  const message = `This step needs "${lacking}", from a step that has not been done.`;
  throw fault('unanswered', message, 'Go back and do that step, or skip this one too.');
}

const NUMBER = /^[+-]?\d+(\.\d+)?$/;

export function numberIn(text: string): number | undefined {
  return NUMBER.test(text) ? Number(text) : undefined;
}

/** `85 - 15`, with a space on both sides of each sign. */
export function sumOf(text: string): number | undefined {
  const [first = '', ...rest] = text.trim().split(/ +([+-]) +/);
  let sum = numberIn(first) ?? Number.NaN;
  for (let at = 0; at < rest.length; at += 2) {
    sum += (rest[at] === '-' ? -1 : 1) * (numberIn(rest[at + 1] ?? '') ?? Number.NaN);
  }
  return Number.isNaN(sum) ? undefined : Number(sum.toFixed(6));
}

export function amountOf(amount: string | number, known: Values): number {
  const written = fillKnown(String(amount), known);
  const sum = sumOf(written);
  if (sum === undefined) throw fault('no-number', `"${written}" is not a number.`, 'Check the answers before.');
  return sum;
}
