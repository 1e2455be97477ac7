import type { Catalog, Command, Field, Form, Param } from '#shared/catalog/types';
import { choice, choices, decimal, integer, param } from '#shared/catalog/values';

/** A status request, and how to read the data of its reply. `read` answers null for what it does not understand. */
export interface Status {
  name: string;
  summary: string;
  fields: Field[];
  /** The options that add it, where not every unit has it. */
  option?: string;
  read(data: string): Record<string, unknown> | null;
}

function status(name: string, summary: string, field: Field, read: (data: string) => unknown, option?: string): Status {
  const fitted: Field = { name: 'fitted', label: 'Option fitted' };
  return {
    name,
    summary,
    fields: option ? [field, fitted] : [field],
    ...(option && { option }),
    read(data) {
      const value = read(data) ?? null;
      return value === null ? null : { [field.name]: value };
    },
  };
}

const oneOf =
  (...values: unknown[]) =>
  (data: string): unknown =>
    /^\d$/.test(data) ? values[Number(data)] : null;

const whole = (data: string, pattern: RegExp): number | null => (pattern.test(data) ? Number(data) + 0 : null);

/** Four digits are MHz; a unit with finer steps gives seven, in kHz. */
function frequencyMhz(data: string): number | null {
  if (/^\d{7}$/.test(data)) return Number(data) / 1000;
  return whole(data, /^\d{4}$/);
}

function gainDb(data: string): number | null {
  return /^[+-]?\d{1,3}$/.test(data) ? Number(data) / 10 : null;
}

function dottedQuad(data: string): string | null {
  const octets = /^\d{1,3}(?:\.\d{1,3}){3}$/.test(data) ? data.split('.').map(Number) : [];
  return octets.length > 0 && octets.every((octet) => octet <= 255) ? octets.join('.') : null;
}

function product(data: string): Record<string, unknown> | null {
  const [, model, options = '', version] = /^(\d+(?:-\d+)*)(.*?)ver\s*(\S+)$/.exec(data) ?? [];
  return model ? { model, options: options.match(/[A-Za-z]\d*/g) ?? [], version } : null;
}

export const REFERENCE_MODES = { internal: 'Internal', external: 'External', auto: 'Auto' };
const ETHERNET = 'W8, W18 or W28';

export const STATUSES: Status[] = [
  status('SF', 'Frequency', { name: 'frequencyMhz', label: 'Frequency', unit: 'MHz' }, frequencyMhz),
  status('SG', 'Gain', { name: 'gainDb', label: 'Gain', unit: 'dB' }, gainDb),
  status(
    'SO',
    'Trim of the internal 10 MHz reference',
    { name: 'referenceOffset', label: 'Reference offset' },
    (data) => whole(data, /^[+-]?\d{1,5}$/),
  ),
  status(
    'SE',
    'Which 10 MHz reference is asked for',
    { name: 'referenceMode', label: 'Reference mode', choices: choices(REFERENCE_MODES) },
    oneOf(...Object.keys(REFERENCE_MODES)),
  ),
  status('SM', 'Whether the RF output is muted', { name: 'muted', label: 'Muted' }, oneOf(false, true)),
  status(
    'SB',
    'Which 10 MHz reference is in use now',
    { name: 'referenceInUse', label: 'Reference in use', choices: choices(REFERENCE_MODES).slice(0, 2) },
    oneOf('internal', 'external'),
  ),
  status('Si', 'IP address of the Ethernet port', { name: 'ipAddress', label: 'IP address' }, dottedQuad, ETHERNET),
  status('Ss', 'Netmask of the Ethernet port', { name: 'netmask', label: 'Netmask' }, dottedQuad, ETHERNET),
  {
    name: 'SV',
    summary: 'Model, fitted options and firmware version',
    fields: [
      { name: 'model', label: 'Model' },
      { name: 'options', label: 'Options' },
      { name: 'version', label: 'Firmware version' },
    ],
    read: product,
  },
  status('SA', 'Whether the summary alarm is raised', { name: 'alarm', label: 'Summary alarm' }, oneOf(false, true)),
  status(
    'SD',
    'Which output carries the signal',
    { name: 'outputPath', label: 'Output path' },
    oneOf('A', 'B'),
    'W116',
  ),
];

/** A set command, and the status request that reads it back. */
export interface Adjustment {
  id: string;
  name: string;
  summary: string;
  readBack: string;
  value: Param;
  form: Form;
}

function adjustment(name: string, summary: string, value: Param, consequence?: string): Adjustment {
  const risk = consequence ? ({ risk: 'disruptive', consequence } as const) : ({ risk: 'write' } as const);
  const form: Form = { verb: 'set', head: `{${name}`, separator: '', tail: '}', params: [value], reply: [], ...risk };
  return { id: value.name, name, summary, readBack: `S${name.charAt(1)}`, value, form };
}

const MUTE_CONSEQUENCE = 'Muting takes the carrier off the air. Unmuting transmits at once, at the present gain.';

/** In a safe order for writing: the output goes on or off last. */
export const ADJUSTMENTS: Adjustment[] = [
  adjustment(
    'CG',
    'Set the gain',
    param('gain', 'Gain', decimal({ min: 0, max: 99.5, step: 0.5, unit: 'dB', scale: 10, digits: 3 }), {
      help: 'Each model has its own, narrower range. The value is read back to see that it was taken.',
    }),
  ),
  adjustment(
    'CO',
    'Trim the internal 10 MHz reference',
    param('referenceOffset', 'Reference offset', integer({ min: -2000, max: 2000, digits: 4, signed: 'always' })),
  ),
  adjustment(
    'CE',
    'Choose the 10 MHz reference',
    param('referenceMode', 'Reference mode', choice({ 0: 'Internal', 1: 'External', 2: 'Auto' }), {
      help: 'Connect the external reference before you choose External.',
    }),
  ),
  adjustment(
    'CM',
    'Mute or unmute the RF output',
    param('mute', 'RF output', choice({ 0: 'On', 1: 'Muted' })),
    MUTE_CONSEQUENCE,
  ),
];

function statusCommand({ name, summary, fields, option }: Status): Command {
  const form: Form = {
    verb: 'read',
    head: `{${name}`,
    separator: '',
    tail: '}',
    params: [],
    reply: fields,
    risk: 'read',
  };
  const notes = option && { notes: `Only on units with option ${option}.` };
  return { name, summary, topic: 'Status', section: 'Table 1.1', forms: [form], ...notes };
}

function setCommand({ name, summary, form, readBack }: Adjustment): Command {
  const notes = `Known from other 3116 models only. Read it back with {${readBack}}.`;
  return { name, summary, topic: 'Settings', notes, forms: [form] };
}

export const catalog: Catalog = {
  commands: [...STATUSES.map(statusCommand), ...ADJUSTMENTS.map(setCommand)],
  reports: [],
  caseSensitive: true,
  address: '(?<=^\\s*\\{)\\d\\d',
  addressing: { at: '(?<=^\\{)', text: 'NODE' },
};
