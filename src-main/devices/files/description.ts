// A device file made ready for use: its commands as a catalog, each with the reader of its reply.
import { compose, matchLine } from '#shared/catalog/lines';
import type { Catalog, Command, Form } from '#shared/catalog/types';
import type { Data } from '#shared/exchange';
import type { Walkthrough } from '#shared/model/walkthrough';
import { WALKTHROUGH_VERSION } from '#shared/model/walkthrough';
import { badInput, type Problem } from '#shared/problem';
import { readTemplate } from '../../protocols/textfsm/template';
import type { Query } from '../kit/query';
import { formOf, nameOf } from './forms';
import { Patterns, unlessStopped } from './patterns';
import { ReplyReader } from './reply-reader';
import type { CommandSpec, DeviceFile } from './schema';
import type { Path, Source } from './source';

export interface FileCommand {
  /** As the file has it, blanks included. */
  line: string;
  spec: CommandSpec;
  form: Form;
  reader: ReplyReader;
  /** Only for a read that needs no value. */
  query: Query<Data> | undefined;
  /** Its reply is no longer read, since a pattern ran away. */
  stopped?: Problem;
}

/** Every pattern of a file, with its place. */
export function patternsIn({ recognise, shell, commands, alarms, claims }: DeviceFile): [Path, string][] {
  const at = (path: Path, given: string | string[] | undefined): [Path, string][] =>
    Array.isArray(given) ? given.map((source, index) => [[...path, index], source]) : given ? [[path, given]] : [];
  return [
    ...(['answer', 'banner', 'model'] as const).flatMap((key) => at(['recognise', key], recognise?.[key])),
    ...(['password', 'questions', 'errors', 'unasked'] as const).flatMap((key) => at(['shell', key], shell?.[key])),
    ...at(['shell', 'login', 'pattern'], shell?.login?.pattern),
    ...at(['shell', 'pager', 'prompt'], shell?.pager?.prompt),
    ...(shell?.modes ?? []).flatMap(({ pattern }, index) => at(['shell', 'modes', index, 'pattern'], pattern)),
    ...(shell?.probes ?? []).flatMap(({ answer }, index) => at(['shell', 'probes', index, 'answer'], answer)),
    ...Object.entries(commands).flatMap(([line, spec]) =>
      (['reply', 'rows', 'skip'] as const).flatMap((key) => at(['commands', line, key], spec[key])),
    ),
    ...Object.entries({ alarms, claims }).flatMap(([key, list]) =>
      list.flatMap(({ matches }, index) => at([key, index, 'matches'], matches)),
    ),
  ];
}

/** A line that asks for a mode's password is a command, whether or not the file lists it. */
function waysIn({ shell, commands }: DeviceFile): [string, CommandSpec][] {
  return (shell?.modes ?? []).flatMap(({ name, enter, password }) =>
    password && enter && !Object.hasOwn(commands, enter.command) && !enter.command.includes('{')
      ? [[enter.command, { summary: `Enter the ${name} mode`, risk: 'write' }]]
      : [],
  );
}

/** Its patterns, lines and templates must be well formed: see `readDeviceFile`. */
export class Description {
  readonly patterns: Patterns;
  readonly commands: FileCommand[];
  readonly catalog: Catalog;
  readonly #byForm = new Map<Form, FileCommand>();

  constructor(
    readonly file: DeviceFile,
    readonly source: Source,
  ) {
    this.patterns = new Patterns((pattern) => `${source.name}, line ${this.lineOfPattern(pattern)}`);
    this.commands = [...Object.entries(file.commands), ...waysIn(file)].map(([line, spec]) =>
      this.#commandOf(line, spec),
    );
    const byName = new Map<string, Command>();
    for (const command of this.commands) {
      const { form, spec } = command;
      const { summary, topic = file.label, notes, aliases = [] } = spec;
      const name = nameOf(form);
      const entry = byName.get(name) ?? { name, summary, topic, notes, forms: [], variants: [] };
      const variants = aliases.map((alias) => ({ ...form, head: alias + form.head.slice(name.length) }));
      entry.forms.push(form);
      entry.variants?.push(...variants);
      byName.set(name, entry);
      for (const each of [form, ...variants]) this.#byForm.set(each, command);
    }
    this.catalog = { commands: [...byName.values()], reports: [], caseSensitive: file.shell?.caseSensitive };
  }

  get walkthroughs(): Walkthrough[] {
    return this.file.walkthroughs.map((each) => ({ version: WALKTHROUGH_VERSION, ...each, devices: [this.file.name] }));
  }

  /** A prompt's pattern is put to use inside a longer one. */
  lineOfPattern(pattern: string): number {
    const all = patternsIn(this.file).sort(([, one], [, other]) => other.length - one.length);
    const [path = []] = all.find(([, source]) => pattern.includes(source.replace(/^\(\?i\)/, ''))) ?? [];
    return this.source.lineOf(path);
  }

  /** The one that the file spells just so. */
  spelt(line: string): FileCommand | undefined {
    return this.commands.find((command) => command.line === line);
  }

  /** For the `read` of a setting, an alarm or a claim. */
  reading(line: string): FileCommand & { query: Query<Data> } {
    const command = this.spelt(line);
    if (!command?.query) throw badInput(`"${line}" is not a command with risk: read that needs no value.`);
    return Object.assign(command, { query: command.query });
  }

  /** The one that a line on the wire uses, with its values. */
  match(line: string): { command: FileCommand; args: string[] } | undefined {
    const match = matchLine(this.catalog, line);
    const command = match && this.#byForm.get(match.form);
    return command && { command, args: match.args };
  }

  decode(command: FileCommand, lines: readonly string[]): Data | null {
    if (command.stopped) return null;
    const stop = (problem: Problem): void => void Object.assign(command, { stopped: problem });
    return unlessStopped(() => command.reader.read(lines), stop) ?? null;
  }

  #commandOf(line: string, spec: CommandSpec): FileCommand {
    const place = `${this.source.name}, in the template at line ${this.source.lineOf(['commands', line, 'template'])}`;
    const template = spec.template === undefined ? undefined : readTemplate(spec.template, place);
    const reader = new ReplyReader(spec, this.patterns, template);
    const form: Form = {
      ...formOf(line, spec),
      reply: reader.fields,
      opaque: reader.columns.length === 0,
      elevates: this.#asksPassword(spec.mode, line),
    };
    const bare = form.risk === 'read' && form.params.every(({ optional }) => optional);
    const query = bare ? { name: nameOf(form), line: compose(form), fields: form.reply } : undefined;
    return { line, spec, form, reader, query };
  }

  /** Whether the way to a mode, or the line itself, leads through one that asks for a password. */
  #asksPassword(name: string | undefined, line: string): boolean {
    const modes = this.file.shell?.modes ?? [];
    let mode = modes.find((each) => (name === undefined ? each.enter?.command === line : each.name === name));
    for (let depth = 0; mode && !mode.password && name !== undefined && depth < modes.length; depth++) {
      const from: string | undefined = mode.enter?.from;
      mode = modes.find((each) => each.name === from);
    }
    return mode?.password ?? false;
  }
}
