// Reads back a line that a person or a script has sent, from what the catalog says of its command.
import { commandsIn, compose, type Match, matchAll } from '#shared/catalog/lines';
import { redactLine } from '#shared/catalog/secrets';
import type { Catalog, Field, Form, Param } from '#shared/catalog/types';
import { checkValue, describeValue, fromWire } from '#shared/catalog/values';
import type { Data, Exchange } from '#shared/exchange';
import type { JobResult } from '#shared/model/job';
import { fault } from '#shared/problem';
import type { Wire } from '../../session/wire';
import { unverified, verified } from './outcomes';
import { compareWritten } from './written-values';

interface Written {
  param: Param;
  value: string;
}

/** Where in a reply a written value shows. */
interface Place extends Written {
  field: Field;
  valueIn(data: Data): unknown;
}

interface ReadBack {
  line: string;
  places: Place[];
  /** A secret was written too, which is never compared. */
  partial: boolean;
}

const NO_WAY = 'It was accepted, but cannot be read back.';

/** Undefined unless each value has a field of its name. One that has none may choose what the others apply to. */
function byName(
  written: Written[],
  fields: readonly Field[],
  recordIn: (data: Data) => Data | undefined,
): Place[] | undefined {
  const places = written.flatMap((each): Place | [] => {
    const field = fields.find(({ name, secret }) => name === each.param.name && !secret);
    return field ? { ...each, field, valueIn: (data) => recordIn(data)?.[field.name] } : [];
  });
  return places.length === written.length ? places : undefined;
}

/** For a reply that is one list, in which the first value picks a place or a record. */
function inList([key, ...rest]: Written[], field: Field): Place[] | undefined {
  const listIn = (data: Data): unknown[] => [data[field.name]].flat();
  const [only] = rest;
  if (!key || !only) return undefined;
  if (field.places && !field.fields && rest.length === 1) {
    const at = Number(key.value) - field.places.first;
    return [{ ...only, field, valueIn: (data) => listIn(data)[at] }];
  }
  const keyField = field.fields?.find(({ name }) => name === key.param.name);
  if (!keyField) return undefined;
  return byName(rest, field.fields ?? [], (data) => {
    const records = listIn(data)
      .map((record): Data => Object(record))
      .filter((record) => compareWritten(key.param, key.value, keyField, record[keyField.name], '').kind === 'same');
    return records.length === 1 ? records[0] : undefined;
  });
}

function readBackBy(read: Form, written: Written[], paired: boolean): ReadBack | undefined {
  const keys = written.filter(({ param }) => read.params.some(({ name }) => name === param.name));
  const keyValues = Object.fromEntries(keys.map(({ param, value }) => [param.name, value]));
  if (read.params.some((param) => checkValue(param, keyValues[param.name] ?? ''))) return undefined;
  const open = written.filter((each) => !keys.includes(each) && !each.param.secret);
  const [[first], [field]] = [open, read.reply];
  if (!first || !field) return undefined;
  const places =
    paired && open.length === 1
      ? [{ ...first, field, valueIn: (data: Data) => data[field.name] }]
      : (byName(open, read.reply, (data) => data) ?? (read.reply.length === 1 ? inList(open, field) : undefined));
  return places && { line: compose(read, keyValues), places, partial: written.some(({ param }) => param.secret) };
}

/** Undefined where no read would show what was written, or where one could disturb what follows. */
function readBackOf(catalog: Catalog, { command, form, args }: Match): ReadBack | undefined {
  const { verb, readBack, restarts, payload, endless, elevates, params } = form;
  if (verb !== 'set' || readBack === false || restarts || payload || endless || elevates) return undefined;
  if (args.length > params.length) return undefined;
  const written = params.flatMap((param, at) => (args[at] ? { param, value: fromWire(param, args[at]) } : []));
  const source = readBack ? catalog.commands.find(({ name }) => name === readBack) : command;
  return source?.forms
    .filter((read) => read.verb === 'read' && read.risk === 'read' && !read.endless && !read.elevates && !read.cautions)
    .map((read) => readBackBy(read, written, source !== command))
    .find(Boolean);
}

async function verifyCommand(
  wire: Wire,
  node: string | undefined,
  { line, places, partial }: ReadBack,
): Promise<JobResult> {
  const { data, lines, error } = await wire.send(line, { node });
  if (error) return unverified(`It was accepted, but ${line} could not read it back. ${error.message}`);
  const found = places.map((place) => ({
    ...place,
    likeness: compareWritten(place.param, place.value, place.field, place.valueIn(data ?? {}), lines.join('\n')),
  }));
  for (const { param, value, likeness } of found) {
    if (likeness.kind !== 'differs') continue;
    const message = `${param.label} reads back as ${likeness.held}, not ${describeValue(param.type, value)}.`;
    throw fault(
      'not-taken',
      message,
      'The device accepted the line without taking the value. Check what this model allows.',
    );
  }
  if (found.some(({ likeness }) => likeness.kind !== 'same')) {
    return unverified(`It was accepted, but the reply to ${line} does not show for certain that it was taken.`);
  }
  return partial
    ? unverified('It was accepted, and reads back but for its secret, which is never compared.')
    : verified(`${line} reads it back.`);
}

/** For a line that the device has accepted. Throws `not-taken` where a value is understood, and differs. */
export async function verifyLine(
  catalog: Catalog,
  wire: Wire,
  { command, node }: Pick<Exchange, 'command' | 'node'>,
): Promise<JobResult> {
  const matches = matchAll(catalog, command);
  const writes = matches.filter(({ form }) => form.risk !== 'read');
  const readBacks = writes.flatMap((match) => readBackOf(catalog, match) ?? []);
  // In a chain, a later command may undo an earlier one.
  const eachOnce = new Set(readBacks.map(({ line }) => line)).size === writes.length;
  if (writes.length === 0 || matches.length < commandsIn(command).length || !eachOnce) return unverified(NO_WAY);
  // A value may be a command for another device, with a secret of its own, which a refusal must not repeat.
  if (redactLine(catalog, command) !== command && !readBacks.some(({ partial }) => partial)) return unverified(NO_WAY);
  const results: JobResult[] = [];
  for (const readBack of readBacks) results.push(await verifyCommand(wire, node, readBack));
  return (
    results.find(({ outcome }) => outcome !== 'verified') ?? verified(results.map(({ message }) => message).join(' '))
  );
}
