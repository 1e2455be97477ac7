import type { Param, Values } from '#shared/catalog/types';
import { choice, decimal, integer, param, text } from '#shared/catalog/values';
import { badInput } from '#shared/problem';
import type { Control } from '../../simulator';
import { CONDITION_CODES } from './alarm-book';
import type { Controller } from './controller';
import type { Port } from './port';
import type { Fibre } from './system';
import { systemAt } from './system';
import type { Quirks } from './world';

const FIBRE_STATES: Record<string, Partial<Fibre>> = {
  cut: { cut: true },
  degrade: { cut: false, quality: 820, lossDb: 12 },
  mend: { cut: false, quality: 999, lossDb: 4 },
  replace: { cut: false, quality: 999, lossDb: 7, compensatedDb: 0 },
};

const PROMPTS = ['spaced', 'tight', 'avitec'] as const;

const control = (name: string, summary: string, params: Param[], run: Control['run']): Control => ({
  name,
  summary,
  params,
  run,
});

export const node = param('node', 'Node', text(), {
  optional: true,
  help: 'Its number or serial number. Empty for the controller on the cable.',
});
const code = param('code', 'Alarm', choice(Object.fromEntries(CONDITION_CODES.map((name) => [name, name]))), {
  initial: 'DOO',
});

/** `units` starts with the controller on the cable. */
export function unitOf(units: readonly Controller[], { node }: Values): Controller {
  const named = (unit: Controller): boolean =>
    !node || unit.serial === node.toUpperCase() || String(systemAt(unit)?.numberOf(unit)) === node;
  const unit = units.find(named);
  if (unit) return unit;
  throw badInput(`The simulator has no node ${node}.`, `Use one of ${units.map(({ serial }) => serial).join(', ')}.`);
}

/** What can happen to the equipment. */
export function siteControls(units: readonly Controller[]): Control[] {
  const at = (values: Values): Controller => unitOf(units, values);
  const alarm =
    (failing: boolean): Control['run'] =>
    (values) => {
      const { alarms, sensors, settings } = at(values);
      const { code = 'DOO' } = values;
      const pin = code.startsWith('EX') ? Number(code.at(-1)) - 1 : undefined;
      if (code === 'DOO') sensors.doorOpen = failing;
      if (pin !== undefined) sensors.inputsHigh[pin] = failing !== settings.inputs[pin]?.okWhenHigh;
      alarms.force({ code }, failing);
    };
  const doorState = param('state', 'Door', choice({ open: 'Open', closed: 'Closed' }), { initial: 'open' });
  const pin = param('pin', 'Input', integer({ min: 1, max: 4 }), { initial: '1' });
  const level = param('level', 'Level', choice({ high: 'Voltage applied', low: 'No voltage' }), { initial: 'high' });
  const fibreState = param(
    'state',
    'Fibre',
    choice({ cut: 'Cut', degrade: 'Degrade', mend: 'Mend', replace: 'Replace, uncompensated' }),
  );
  const celsius = param('celsius', 'Temperature', decimal({ min: -40, max: 120, unit: '°C' }), { initial: '65' });
  const dbm = param('dbm', 'Donor level', decimal({ min: -120, max: -20, unit: 'dBm' }), { initial: '-55' });
  const serial = text({ pattern: '[0-9A-NP-Z]{4}', expects: 'four digits or capital letters, with no O' });
  const swapped = [param('old', 'Module taken out', serial), param('new', 'Module put in', serial), node];
  const inSystem = units.some(systemAt);
  return [
    control('raise', 'Raise an alarm', [code, node], alarm(true)),
    control('clear', 'Clear an alarm', [code, node], alarm(false)),
    control('door', 'Open or close the door', [doorState, node], (values) => {
      at(values).sensors.doorOpen = values.state === 'open';
      at(values).alarms.review('DOO');
    }),
    control('input', 'Drive an external input', [pin, level, node], (values) => {
      at(values).sensors.inputsHigh[Number(values.pin) - 1] = values.level === 'high';
      at(values).alarms.review(`EX${values.pin}`);
    }),
    control('temperature', 'Heat or cool the controller', [celsius, node], (values) => {
      at(values).sensors.celsius = Number(values.celsius);
      at(values).alarms.review('TEM');
    }),
    inSystem
      ? control('fibre', 'Cut, degrade or mend a fibre', [fibreState, node], (values) => {
          const system = systemAt(at(values));
          const fibre = system?.fibreOf(at(values).serial);
          if (!fibre) throw badInput('The master has no fibre of its own.', 'Name the node at its far end.');
          system?.change(fibre, FIBRE_STATES[values.state ?? ''] ?? {});
        })
      : control('donor', 'Turn the donor antenna', [dbm], (values) => {
          at(values).sensors.donorDbm = Number(values.dbm);
        }),
    control('swap', 'Swap a hardware module', swapped, (values) => {
      const { nameplate, alarms } = at(values);
      const module = nameplate.modules.find(({ fittedSerial }) => fittedSerial === values.old);
      const fitted = nameplate.modules.map(({ fittedSerial }) => fittedSerial).join(', ');
      if (!module) throw badInput(`No module ${values.old} is fitted.`, `Use one of ${fitted}.`);
      module.fittedSerial = values.new ?? '';
      if (module.busName) alarms.sense({ code: 'COM', hardware: module.serial }, module.serial !== values.new);
    }),
    control('reboot', 'Reboot a controller', [node], (values) => at(values).reboot()),
  ];
}

/** How the conversation can go wrong, and how firmware versions differ. */
export function lineControls(port: Port, quirks: Quirks): Control[] {
  const words = param('text', 'Text', text({ maxLength: 200 }), { initial: 'User viewer logged in from 10.20.0.31' });
  const when = param('when', 'When', choice({ now: 'Now', reply: 'Inside the next reply' }), { optional: true });
  const seconds = param('seconds', 'Delay', decimal({ min: 0, max: 600, unit: 's' }), { optional: true });
  const prompts = choice({ spaced: 'AXELL WIRELESS> with a space', tight: 'With no space', avitec: 'AVITEC AB>' });
  const from = param('from', 'Entry 1 is', choice({ newest: 'The newest', oldest: 'The oldest' }), { optional: true });
  const gps = param('gps', 'GPS field', choice({ 1: 'Present', 0: 'Absent' }), { optional: true });
  return [
    control('logout', 'Log the user out, as for idling', [], () => port.expire()),
    control('sysevent', 'Print a system event', [words, when], (values) => {
      if (values.when === 'reply') quirks.eventInReply = values.text;
      else port.terminal.announce(`SYSEVENT: ${values.text}`);
    }),
    control('late', 'Answer the next command late', [seconds], (values) => {
      quirks.lateMs = Number(values.seconds || 15) * 1000;
    }),
    control('garble', 'Garble the next log record', [], () => {
      quirks.garble = true;
    }),
    control('prompt', 'Change the prompt', [param('style', 'Prompt', prompts)], (values) => {
      quirks.prompt = PROMPTS.find((style) => style === values.style) ?? quirks.prompt;
    }),
    control('logdump', 'Change the layout of log dumps', [from, gps], (values) => {
      if (values.from) quirks.logdumpFrom = values.from === 'oldest' ? 'oldest' : 'newest';
      if (values.gps) quirks.gpsField = values.gps === '1';
    }),
    control('lack', 'Take an attribute out of the firmware', [param('name', 'Attribute', text())], (values) => {
      quirks.lacking.add(values.name?.toUpperCase() ?? '');
    }),
  ];
}
