import type { Catalog, Command, Field, Form, Param } from '#shared/catalog/types';
import { choice, choices, decimal, integer, param } from '#shared/catalog/values';
import type { Data } from '#shared/exchange';
import type { Query } from '../kit/query';

/** A status request, and how to read the data of its reply. `read` answers null for what it does not understand. */
export interface Status<T extends Data = Data> extends Query<T> {
  summary: string;
  /** The options that add it, where not every unit has it. */
  option?: string;
  read(data: string): T | null;
}

/** `fitted` is given only by a request that needs an option. */
type OneValue<Key extends string, Value> = Record<Key, Value | null> & { fitted?: boolean };

function status<Key extends string, Value>(
  name: string,
  summary: string,
  field: Field & { name: Key },
  read: (data: string) => Value | null,
  option?: string,
): Status<OneValue<Key, Value>> {
  return {
    name,
    line: `{${name}}`,
    summary,
    fields: option ? [field, { name: 'fitted', label: 'Option fitted' }] : [field],
    ...(option && { option }),
    read(data) {
      const value = read(data);
      return value === null ? null : ({ [field.name]: value } as OneValue<Key, Value>);
    },
  };
}

const oneOf =
  <const Value>(...values: Value[]) =>
  (data: string): Value | null =>
    /^\d$/.test(data) ? (values[Number(data)] ?? null) : null;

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

export type Product = { model: string; options: string[]; version: string };

function product(data: string): Product | null {
  const [, model, options = '', version = ''] = /^(\d+(?:-\d+)*)(.*?)ver\s*(\S+)$/.exec(data) ?? [];
  return model ? { model, options: options.match(/[A-Za-z]\d*/g) ?? [], version } : null;
}

export const REFERENCE_MODES = { internal: 'Internal', external: 'External', auto: 'Auto' };
const ETHERNET = 'W8, W18 or W28';

export const SF = status('SF', 'Frequency', { name: 'frequencyMhz', label: 'Frequency', unit: 'MHz' }, frequencyMhz);
export const SG = status('SG', 'Gain', { name: 'gainDb', label: 'Gain', unit: 'dB' }, gainDb);
export const SO = status(
  'SO',
  'Trim of the internal 10 MHz reference',
  { name: 'referenceOffset', label: 'Reference offset' },
  (data) => whole(data, /^[+-]?\d{1,5}$/),
);
export const SE = status(
  'SE',
  'Which 10 MHz reference is asked for',
  { name: 'referenceMode', label: 'Reference mode', choices: choices(REFERENCE_MODES) },
  oneOf('internal', 'external', 'auto'),
);
export const SM = status('SM', 'Whether the RF output is muted', { name: 'muted', label: 'Muted' }, oneOf(false, true));
export const SB = status(
  'SB',
  'Which 10 MHz reference is in use now',
  { name: 'referenceInUse', label: 'Reference in use', choices: choices(REFERENCE_MODES).slice(0, 2) },
  oneOf('internal', 'external'),
);
export const Si = status(
  'Si',
  'IP address of the Ethernet port',
  { name: 'ipAddress', label: 'IP address' },
  dottedQuad,
  ETHERNET,
);
export const Ss = status(
  'Ss',
  'Netmask of the Ethernet port',
  { name: 'netmask', label: 'Netmask' },
  dottedQuad,
  ETHERNET,
);
export const SV: Status<Product> = {
  name: 'SV',
  line: '{SV}',
  summary: 'Model, fitted options and firmware version',
  fields: [
    { name: 'model', label: 'Model' },
    { name: 'options', label: 'Options' },
    { name: 'version', label: 'Firmware version' },
  ],
  read: product,
};
export const SA = status(
  'SA',
  'Whether the summary alarm is raised',
  { name: 'alarm', label: 'Summary alarm' },
  oneOf(false, true),
);
export const SD = status(
  'SD',
  'Which output carries the signal',
  { name: 'outputPath', label: 'Output path' },
  oneOf('A', 'B'),
  'W116',
);

export const STATUSES: Status[] = [SF, SG, SO, SE, SM, SB, Si, Ss, SV, SA, SD];

/** A set command, and the status request that reads it back. */
export interface Adjustment {
  name: string;
  summary: string;
  readBack: Status;
  value: Param;
  form: Form;
}

function adjustment(
  name: string,
  summary: string,
  readBack: Status,
  value: Param,
  more: Partial<Form> = {},
): Adjustment {
  const risk = more.consequence ? 'disruptive' : 'write';
  const form: Form = {
    verb: 'set',
    head: `{${name}`,
    separator: '',
    tail: '}',
    params: [value],
    reply: [],
    risk,
    readBack: readBack.name,
    ...more,
  };
  return { name, summary, readBack, value, form };
}

export const CG = adjustment(
  'CG',
  'Set the gain',
  SG,
  param('gain', 'Gain', decimal({ min: 0, max: 99.5, step: 0.5, unit: 'dB', scale: 10, digits: 3 }), {
    help: 'Each model has its own, narrower range. The value is read back to see that it was taken.',
  }),
  {
    cautions: [
      {
        when: { gain: '\\+?[3-9]\\d\\d' },
        consequence: 'A gain of 30 dB or more can overdrive the amplifier that follows.',
      },
    ],
  },
);
export const CO = adjustment(
  'CO',
  'Trim the internal 10 MHz reference',
  SO,
  param('referenceOffset', 'Reference offset', integer({ min: -2000, max: 2000, digits: 4, signed: 'always' })),
);
export const CE = adjustment(
  'CE',
  'Choose the 10 MHz reference',
  SE,
  param('referenceMode', 'Reference mode', choice({ 0: 'Internal', 1: 'External', 2: 'Auto' }), {
    help: 'Connect the external reference before you choose External.',
  }),
  {
    cautions: [
      {
        when: { referenceMode: '1' },
        consequence: 'With no external reference connected, the converter loses lock and the carrier is lost.',
      },
    ],
  },
);
export const CM = adjustment(
  'CM',
  'Mute or unmute the RF output',
  SM,
  param('mute', 'RF output', choice({ 0: 'On', 1: 'Muted' })),
  {
    consequence: 'Muting takes the carrier off the air. Unmuting transmits at once, at the present gain.',
  },
);

const ADJUSTMENTS = [CG, CO, CE, CM];

function statusCommand({ name, summary, fields, option }: Status): Command {
  const form: Form = {
    verb: 'read',
    head: `{${name}`,
    separator: '',
    tail: '}',
    params: [],
    reply: [...fields],
    risk: 'read',
  };
  const notes = option && { notes: `Only on units with option ${option}.` };
  return { name, summary, topic: 'Status', section: 'Table 1.1', forms: [form], ...notes };
}

function setCommand({ name, summary, form, readBack }: Adjustment): Command {
  const notes = `Known from other 3116 models only. Read it back with ${readBack.line}.`;
  return { name, summary, topic: 'Settings', notes, forms: [form] };
}

export const catalog: Catalog = {
  commands: [...STATUSES.map(statusCommand), ...ADJUSTMENTS.map(setCommand)],
  reports: [],
  caseSensitive: true,
  address: '(?<=^\\s*\\{)\\d\\d',
  addressing: { at: '(?<=^\\{)', text: 'NODE' },
};
