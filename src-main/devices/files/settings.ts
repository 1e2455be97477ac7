import { compose, initialValues } from '#shared/catalog/lines';
import { describeValue, fromWire } from '#shared/catalog/values';
import type { Exchange } from '#shared/exchange';
import type { JobResult } from '#shared/model/job';
import type { Action } from '#shared/model/site';
import { Fault, fault } from '#shared/problem';
import { sendAsAdmin } from '../../procedures/admin-password';
import type { Wire } from '../../session/wire';
import type { ActionHandler } from '../device';
import { unverified, verified } from '../kit/outcomes';
import type { Part } from '../kit/part';
import { type SettingEntry, settingOf } from '../kit/settings';
import { compareWritten } from '../kit/written-values';
import type { Description } from './description';
import { isWord } from './forms';

const saveId = (line: string): string => `save: ${line}`;

/** A file's settings, and the commands that save them. */
export function settingsPart(description: Description): Part {
  const { name: screen, label: title, settings } = description.file;
  const entries = Object.entries(settings).flatMap(([id, spec]): SettingEntry | [] => {
    const { read, write, save, label, ...shown } = spec;
    const form = description.spelt(write)?.form;
    if (!form) return [];
    const fixed = initialValues(form.params.filter(isWord));
    const options = { id, screen, fixed, ...shown, ...(label && { label }), ...(save && { awaits: saveId(save) }) };
    return settingOf(form, description.reading(read).query, options);
  });
  if (entries.length === 0) return {};

  const savers = description.commands.filter(({ line }) => Object.values(settings).some(({ save }) => save === line));
  const actions = savers.map(({ line, spec: { summary: label, risk, consequence } }): Action => {
    return { id: saveId(line), panel: `settings/${screen}`, label, risk, consequence };
  });
  const handlers = savers.map(({ line, form }): [string, ActionHandler] => [
    saveId(line),
    async ({ wire, job }) => {
      const { error } = await sendAsAdmin(job, wire, compose(form));
      if (error) throw new Fault(error);
      return unverified(`${line} was accepted. What it stored cannot be read back.`);
    },
  ]);
  return {
    screens: [{ id: screen, title }],
    settings: () => entries,
    actions: Object.fromEntries(handlers),
    view: () => ({ panels: ['settings'], actions }),
  };
}

/** Reads back a line of the person's that writes a setting. Throws `not-taken`. */
export async function verifyWritten(description: Description, wire: Wire, written: Exchange): Promise<JobResult> {
  const { command, args = [] } = description.match(written.command) ?? {};
  const setting = Object.values(description.file.settings).find(({ write }) => write === command?.line);
  if (!command || !setting || command.form.restarts) return unverified('It was accepted, but cannot be read back.');
  const { line, fields } = description.reading(setting.read).query;
  const { data, lines } = await wire.send(line, { node: written.node });
  const same = command.form.params.map((param, at) => {
    const [value, field] = [fromWire(param, args[at] ?? ''), fields.find(({ name }) => name === param.name)];
    if (!field || param.secret || value === '') return isWord(param) && value === param.initial;
    const likeness = compareWritten(param, value, field, data?.[field.name], lines.join('\n'));
    if (likeness.kind !== 'differs') return likeness.kind === 'same';
    const message = `${param.label} reads back as ${likeness.held}, not ${describeValue(param.type, value)}.`;
    throw fault('not-taken', message, 'The device accepted the line without taking the value.');
  });
  return same.every(Boolean) && args.length === same.length
    ? verified(`${line} reads it back.`)
    : unverified(`It was accepted, but the reply to ${line} does not show for certain that it was taken.`);
}
