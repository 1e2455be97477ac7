// The device files that ship inside the program, and how any file becomes a device.
import { basename } from 'node:path';
import type { SimulatorInfo } from '#shared/model/connection';
import { describeMistakes } from '#shared/model/device-file';
import type { Device } from '../device';
import { devices as families, walkthroughs } from '../registry';
import type { SimulatorSpec } from '../simulator';
import type { Description } from './description';
import { fileDriver } from './driver';
import { extended } from './extension';
import { type BuiltIn, readDeviceFile } from './mistakes';
import { FileEngine, FileGrammar, withModes } from './shell';
import { extendSimulator, ShellSimulator, SIMULATED_PASSWORD } from './simulator';
import { Recogniser, type Summary, summaryOf } from './summary';

/** By name. */
export const BUILT_IN_TEXTS: ReadonlyMap<string, string> = new Map(
  Object.entries(import.meta.glob<string>('./built-in/*.yaml', { eager: true, query: '?raw', import: 'default' })).map(
    ([path, text]) => [basename(path, '.yaml'), text],
  ),
);

export interface Loaded {
  description: Description;
  summary: Summary;
  device: Device;
}

const loaded = new Map<string, Loaded>();

export const builtIn: BuiltIn = {
  isTaken: (name) =>
    BUILT_IN_TEXTS.has(name) ||
    [...families, ...families.flatMap(({ simulators }) => simulators), ...walkthroughs].some(
      (each) => each.name === name,
    ),
  family(name) {
    const device = families.find((family) => family.name === name) ?? builtInFile(name)?.device;
    return device?.catalog.commands.length && !device.extension ? device : undefined;
  },
};

/** Each is read when it is first needed. */
export function builtInFile(name: string): Loaded | undefined {
  const text = BUILT_IN_TEXTS.get(name);
  if (text === undefined || loaded.has(name)) return loaded.get(name);
  const read = readDeviceFile(`${name}.yaml`, text, { ...builtIn, isTaken: () => false });
  if (Array.isArray(read)) throw new Error(describeMistakes(`${name}.yaml`, read));
  return loaded.set(name, load(read)).get(name);
}

export const labelOf = ({ label, unconfirmed }: Summary): string => (unconfirmed ? `${label} (unconfirmed)` : label);

export function simulatorsOf(summary: Summary): SimulatorInfo[] {
  const description = 'Plays back the transcripts of its device file.';
  return summary.simulated ? [{ name: summary.name, label: labelOf(summary), description }] : [];
}

export function load(description: Description): Loaded {
  const { name, shell, extends: familyName } = description.file;
  const family = familyName === undefined ? undefined : builtIn.family(familyName);
  const summary = summaryOf(description, family);
  const simulated = (create: SimulatorSpec['create'], hint?: string): SimulatorSpec[] =>
    simulatorsOf(summary).map((info) => ({ ...info, hint, create }));
  if (family) {
    const simulators = simulated(
      (options) => extendSimulator(description, family, options),
      family.simulators[0]?.hint,
    );
    return { description, summary, device: Object.assign(extended(family, description), { simulators }) };
  }
  if (!shell) throw new Error(`${name} has neither a shell nor a family.`);
  const asksPassword = shell.login ?? shell.modes.some(({ password }) => password);
  const device: Device = {
    name,
    label: labelOf(summary),
    line: summary.line,
    catalog: description.catalog,
    modes: shell.modes.map((mode) => mode.name),
    recognise: new Recogniser(description.source.name, summary, () => {}).signature,
    simulators: simulated(
      (options) => new ShellSimulator(description, shell, options),
      asksPassword ? `Every password is "${SIMULATED_PASSWORD}".` : undefined,
    ),
    createEngine: (host) =>
      withModes(new FileEngine(host, new FileGrammar(description, shell), shell.leadingSpace), () => description),
    drive: (context) => fileDriver(description, context),
  };
  return { description, summary, device };
}
