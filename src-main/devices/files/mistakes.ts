// What can be wrong in a file that has the right shape. A file with any mistake is refused whole.
import { matchLine } from '#shared/catalog/lines';
import type { Catalog } from '#shared/catalog/types';
import type { Mistake } from '#shared/model/device-file';
import type { Walkthrough } from '#shared/model/walkthrough';
import { problemOf } from '#shared/problem';
import { parseWalkthrough } from '../../procedures/walkthrough/validate';
import { readTemplate, TemplateFault } from '../../protocols/textfsm/template';
import type { Device } from '../device';
import { Description, type FileCommand, patternsIn } from './description';
import { formOf, isWord } from './forms';
import { compile } from './patterns';
import { isNumeric } from './reply-reader';
import { type ConditionSpec, type DeviceFile, type ShellSpec, TEST_NAMES } from './schema';
import { FileGrammar, probesOf } from './shell';
import { type Path, Source } from './source';

type Found = Generator<[Path, string]>;

/** What a file is judged against. */
export interface BuiltIn {
  /** Of devices, simulators and walkthroughs that a file may not take for itself. */
  isTaken(name: string): boolean;
  /** One that can be extended. */
  family(name: string): Device | undefined;
}

/** Those that keep a `Description` from being made. */
function* malformed(file: DeviceFile, source: Source): Generator<Mistake> {
  const attempt = (path: Path, work: () => unknown): Mistake[] => {
    try {
      work();
      return [];
    } catch (error) {
      if (error instanceof TemplateFault) return [{ line: source.lineOf(path) + error.line, message: error.reason }];
      return [source.mistake(path, problemOf(error).message.replace(/^Invalid regular.*: /s, 'It is no pattern. '))];
    }
  };
  for (const [path, pattern] of patternsIn(file)) yield* attempt(path, () => compile(pattern));
  for (const [line, spec] of Object.entries(file.commands)) {
    const { template } = spec;
    yield* attempt(['commands', line], () => formOf(line, spec));
    if (template !== undefined) yield* attempt(['commands', line, 'template'], () => readTemplate(template, ''));
  }
}

function* inCommand({ line, spec, form, reader, query }: FileCommand, modes: readonly string[]): Found {
  const path = ['commands', line];
  const names = reader.columns.map(({ name }) => name);
  if ([spec.reply, spec.rows, spec.template].filter(Boolean).length > 1)
    yield [path, 'Give only one of reply, rows and template'];
  if ((spec.reply ?? spec.rows ?? spec.poll) && names.length === 0)
    yield [path, 'Nothing reads a value from its reply. Name a group in a pattern, as in (?<volts>\\S+)'];
  if (spec.risk === 'disruptive' && !spec.consequence) yield [path, 'A disruptive command needs its consequence'];
  if (spec.restarts && spec.risk === 'read') yield [[...path, 'restarts'], 'A command that restarts is no read'];
  if (spec.poll && !query) yield [[...path, 'poll'], 'Only a command with risk: read that needs no value is polled'];
  if (spec.mode && !modes.includes(spec.mode)) yield [[...path, 'mode'], `There is no mode "${spec.mode}"`];
  for (const [name, { min = -Infinity, max = Infinity }] of Object.entries(spec.params ?? {})) {
    if (!form.params.some((param) => param.name === name))
      yield [[...path, 'params', name], `The line has no {${name}}`];
    if (min > max) yield [[...path, 'params', name], 'Its min is above its max'];
  }
  for (const [name, { identity, firmware, signal, secret }] of Object.entries(spec.fields ?? {})) {
    const at = [...path, 'fields', name];
    if (!names.includes(name)) yield [at, `The reply has no such field. It has ${names.join(', ') || 'none'}`];
    if ((identity ?? firmware) && reader.isList) yield [at, 'A list gives neither identity nor firmware'];
    if ((identity ?? firmware ?? signal) && secret) yield [at, 'A secret is never shown in a panel'];
  }
}

function* inRead(description: Description, path: Path, line: string): Found {
  if (!description.spelt(line)?.query)
    yield [path, `"${line}" must be one of the commands, with risk: read, and need no value`];
}

function* inShell(description: Description, shell: ShellSpec): Found {
  const { modes, login, probes = [] } = shell;
  const grammar = new FileGrammar(description, shell);
  for (const [at, { name, prompt, enter }] of modes.entries()) {
    const path = ['shell', 'modes', at];
    const found = grammar.promptAt(prompt.trimStart());
    if (modes.findIndex((other) => other.name === name) < at) yield [path, `Two modes are called "${name}"`];
    else if (found?.kind !== 'shell' || found.mode?.name !== name || found.text !== prompt.trimStart())
      yield [path, `Its pattern must match the whole of "${prompt}", and no earlier mode's may`];
    if (enter && !modes.some((other) => other.name === enter.from && other.name !== name))
      yield [[...path, 'enter'], `There is no other mode "${enter.from}"`];
  }
  if (login && grammar.promptAt(login.prompt)?.kind !== 'login')
    yield [['shell', 'login'], `Its pattern must match "${login.prompt}", and no mode's may`];
  if (grammar.matches(shell.unasked, '')) yield [['shell', 'unasked'], 'It matches every line'];
  for (const [at, { ask }] of probes.entries()) yield* inRead(description, ['shell', 'probes', at, 'ask'], ask);
  if (probesOf(description).length === 0)
    yield [['shell'], 'Give probes, or poll a command with a reply pattern: one is needed after a late reply'];
}

function* inCondition(description: Description, path: Path, condition: ConditionSpec): Found {
  const { read, field, where = {}, about, atLeast, atMost, above, below } = condition;
  yield* inRead(description, [...path, 'read'], read);
  const columns = description.spelt(read)?.reader.columns.filter(({ secret }) => !secret);
  for (const name of [field, about ?? [], Object.keys(where)].flat()) {
    if (columns?.every((column) => column.name !== name)) yield [path, `"${read}" gives no field "${name}"`];
  }
  const column = columns?.find(({ name }) => name === field);
  if (column && !isNumeric(column) && (atLeast ?? atMost ?? above ?? below) !== undefined)
    yield [path, `A limit needs a number. Give "${field}" a unit, or type: number`];
  if (!TEST_NAMES.some((name) => name in condition)) yield [path, `Give one of ${TEST_NAMES.join(', ')}`];
}

function* inSettings(description: Description): Found {
  for (const [id, { read, write, save }] of Object.entries(description.file.settings)) {
    const path = ['settings', id];
    const [reader, form] = [description.spelt(read)?.reader, description.spelt(write)?.form];
    yield* inRead(description, [...path, 'read'], read);
    if (reader?.isList) yield [[...path, 'read'], 'A setting cannot be read from a list'];
    if (form?.verb !== 'set') yield [[...path, 'write'], `"${write}" must be one of the commands, and write a value`];
    for (const { name } of form?.params.filter((param) => !param.secret && !isWord(param)) ?? []) {
      if (reader?.columns.every((column) => column.name !== name))
        yield [path, `"${read}" gives no field "${name}" to read {${name}} back by`];
    }
    if (save && description.spelt(save)?.form.verb !== 'run')
      yield [[...path, 'save'], `"${save}" must be one of the commands, write, and need no value`];
  }
}

function* inRecognition(description: Description): Found {
  const { recognise, extends: family } = description.file;
  const { ask, answer, banner, model } = recognise ?? {};
  if (family && recognise && (ask || answer || banner || !model))
    yield [['recognise'], 'An extension is recognised by model alone'];
  if (family) return;
  if (model) yield [['recognise', 'model'], 'This is only for a file that extends another device'];
  if (Boolean(ask) !== Boolean(answer)) yield [['recognise'], 'Give both ask and answer, or neither'];
  if (ask) yield* inRead(description, ['recognise', 'ask'], ask);
}

function walkthroughMistakes(walkthrough: Walkthrough, catalog: Catalog): string[] {
  try {
    parseWalkthrough(JSON.stringify(walkthrough), '', new Map(walkthrough.devices.map((name) => [name, catalog])));
    return [];
  } catch (error) {
    return problemOf(error).message.split('\n').slice(1);
  }
}

function* inWhole(description: Description, builtIn: BuiltIn): Found {
  const { file, commands, catalog } = description;
  const { name, shell, alarms, claims } = file;
  const family = file.extends === undefined ? undefined : builtIn.family(file.extends);
  if (builtIn.isTaken(name))
    yield [['name'], `"${name}" is built in. Choose another name, and use extends to add to it`];
  if (file.extends && !family) yield [['extends'], `"${file.extends}" is not a built-in device that can be extended`];
  if (family?.recognise?.by === 'braces')
    yield [['extends'], `"${family.name}" cannot be extended, since braces in a command stand for a value`];
  if (Boolean(file.extends) === Boolean(shell)) yield [shell ? ['shell'] : [], 'Give either shell or extends'];
  if (shell) yield* inShell(description, shell);
  yield* inRecognition(description);
  for (const command of commands) {
    const { line, form } = command;
    yield* inCommand(command, shell?.modes.map((mode) => mode.name) ?? family?.modes ?? []);
    const known = family && matchLine(family.catalog, `${form.head}${form.params.length > 0 ? '1' : ''}`);
    if (known) yield [['commands', line], `${file.extends} has this command already, as ${known.command.name}`];
  }
  for (const [key, list] of Object.entries({ alarms, claims })) {
    const ids = list.map((each) => ('id' in each ? each.id : each.code));
    for (const [at, each] of list.entries()) {
      yield* inCondition(description, [key, at], each);
      if (ids.indexOf(ids[at] ?? '') < at) yield [[key, at], `"${ids[at]}" stands twice`];
      const { poll, long } = description.spelt(each.read)?.spec ?? { poll: 1 };
      if (key === 'alarms' && (typeof poll !== 'number' || long))
        yield [[key, at, 'read'], `An alarm must be watched: give "${each.read}" a poll in seconds, and no long`];
    }
  }
  yield* inSettings(description);
  const whole = { ...catalog, commands: [...(family?.catalog.commands ?? []), ...catalog.commands] };
  for (const [at, walkthrough] of description.walkthroughs.entries()) {
    if (builtIn.isTaken(walkthrough.name)) yield [['walkthroughs', at, 'name'], `"${walkthrough.name}" is built in`];
    for (const message of walkthroughMistakes(walkthrough, whole)) {
      const step = /^Step (\d+)/.exec(message)?.[1];
      yield [['walkthroughs', at, ...(step ? ['steps', Number(step) - 1] : [])], message];
    }
  }
}

/** The file ready for use, or else its mistakes. `name` is what messages call it. */
export function readDeviceFile(name: string, text: string, builtIn: BuiltIn): Description | Mistake[] {
  const source = new Source(name, text);
  const file = source.parse();
  const early = Array.isArray(file) ? file : [...malformed(file, source)];
  if (Array.isArray(file) || early.length > 0) return early;
  const description = new Description(file, source);
  const mistakes = [...inWhole(description, builtIn)].map(([path, message]) => source.mistake(path, message));
  return mistakes.length > 0 ? mistakes : description;
}
