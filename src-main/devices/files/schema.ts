// The format of a device file. It is data alone: nothing in it is run as code. Its descriptions are the JSON Schema's.
import { z } from 'zod';
import { hasControlCharacter } from '#shared/catalog/values';
import { SEVERITIES } from '#shared/model/site';
import { walkthroughSchema } from '#shared/model/walkthrough';
import { lineSettingsSchema } from '#shared/profile';

export const DEVICE_FILE_VERSION = 1;

const words = (max: number) =>
  z
    .string()
    .min(1)
    .max(max)
    .refine((text) => !hasControlCharacter(text), 'It cannot hold a line end or control character');
const text = words(200);
const prose = words(2000);
const slug = z.string().regex(/^[a-z0-9][a-z0-9-]{0,39}$/, 'Use small letters, digits and dashes');
const key = z.string().regex(/^[a-zA-Z]\w{0,47}$/, 'Use letters and digits, starting with a letter');
const line = z.string().regex(/^[!-~][ -~]{0,199}$/, 'A command is one line of plain characters');
const pattern = z.string().min(1).max(1000).meta({ id: 'pattern', description: 'A regular expression, for one line' });
const list = <T extends z.ZodType>(item: T, max = 200) => z.array(item).max(max);
const patterns = z.union([pattern, list(pattern, 50)]);
const scalar = z.union([z.string().max(500), z.number()]);
const flag = (meaning: string) => z.boolean().optional().describe(meaning);
const choices = z.record(text, text).optional().describe('Words for each value on the wire');
const scale = z.number().positive().optional().describe('The wire holds the value times this: 10 for tenths');
const severity = z.enum(SEVERITIES).exclude(['indeterminate', 'cleared']).default('major');

const prompt = {
  prompt: text.describe('As the device shows it'),
  pattern: pattern.optional().describe('For a prompt that varies, such as one with a host name'),
};

const modeSchema = z.strictObject({
  name: slug.default('shell'),
  ...prompt,
  enter: z.strictObject({ from: slug, command: line }).optional(),
  leave: line.optional().describe('The command that goes back to enter.from'),
  password: flag("Entering it may ask for the administrator's password"),
  pauses: text.optional().describe('Panels stay silent in this mode. Completes "Paused: ..."'),
});
export type ModeSpec = z.infer<typeof modeSchema>;

const probe = { ask: line.describe('One of the commands, with risk: read'), answer: pattern };

const shellSchema = z.strictObject({
  modes: list(modeSchema, 20).min(1).describe('Each prompt. The first that fits wins'),
  login: z.strictObject(prompt).optional().describe('The question for a user name'),
  password: pattern.optional().describe('The question for a password, where it does not name one'),
  passwordOnly: flag('Its login may ask for a password and no user name'),
  questions: list(pattern).optional().describe('Other questions. One that nobody answers is broken off'),
  pager: z.strictObject({ prompt: pattern, key: z.string().length(1).default(' ') }).optional(),
  errors: list(pattern).optional().describe('A line that means that the command failed'),
  unasked: pattern.optional().describe('The start of a line that the device sends unasked'),
  probes: list(z.strictObject(probe), 10)
    .optional()
    .describe('Reads with answers of their own, to find our place after a late reply. Absent: the polled commands'),
  promptSettleS: z
    .number()
    .positive()
    .max(2)
    .optional()
    .describe('How long a prompt must stand alone to end a reply, for output that may quote one. Absent: 0.05'),
  emptyLineRepeats: flag('An empty line repeats the last command, so none is ever sent'),
  leadingSpace: flag('Our own commands start with a space, which keeps them out of the history of many shells'),
  caseSensitive: flag('Capitals matter in commands'),
  templates: text.optional().describe("Its platform in the index of the data folder's TextFSM templates"),
});
export type ShellSpec = z.infer<typeof shellSchema>;

const fieldSchema = z.strictObject({
  label: text.optional(),
  type: z.enum(['text', 'number']).optional().describe('Absent: a number if it has a unit, a scale or a signal'),
  unit: words(20).optional(),
  scale,
  choices,
  secret: flag('Never shown or stored'),
  identity: z.enum(['model', 'name', 'id', 'serial']).optional().describe('The part of the identity that it is'),
  firmware: text.optional().describe('The component whose version it is'),
  signal: key.optional().describe('Plots it in the Signal panel, as this metric'),
});
export type FieldSpec = z.infer<typeof fieldSchema>;

const paramSchema = z.strictObject({
  label: text.optional(),
  help: prose.optional(),
  type: z
    .enum(['text', 'number', 'ipv4', 'netmask'])
    .optional()
    .describe('Absent: a number if it has a limit or a unit'),
  min: z.number().optional(),
  max: z.number().optional(),
  step: z.number().positive().optional(),
  unit: words(20).optional(),
  scale,
  choices,
  maxLength: z.int().min(1).optional(),
  optional: flag('It may be left out'),
  rest: flag('It takes the rest of the line, spaces included'),
  secret: flag('Never shown or stored'),
});
export type ParamSpec = z.infer<typeof paramSchema>;

const commandSchema = z.strictObject({
  summary: text,
  title: text.optional().describe('The heading of its values in a panel. Absent for the summary'),
  topic: text.optional(),
  notes: prose.optional(),
  risk: z.enum(['read', 'write', 'disruptive']).default('write').describe('Only a read is ever sent unasked'),
  consequence: prose.optional().describe('What a disruptive command costs'),
  aliases: list(line, 20).optional().describe('Other spellings of its words, such as abbreviations'),
  params: z.record(key, paramSchema).optional().describe('By the names that stand in braces in its line'),
  mode: slug.optional().describe('Entered for it, and left again. Absent where any mode will do'),
  restarts: flag('The device restarts, so nothing is sent until it is up'),
  timeoutS: z.number().positive().max(3600).optional().describe('How long the device may stay silent'),
  optional: flag('Not every model has it, so a refusal is no fault'),
  poll: z
    .union([z.number().min(1).max(86_400), z.literal('once')], 'Give a number of seconds, or once')
    .optional()
    .describe('Fills the panels: every so many seconds, or once'),
  long: flag('Its reply takes over half a second, so it is polled only while its panel is open'),
  reply: patterns.optional().describe('Each named group is a field'),
  rows: pattern.optional().describe('For a list: each line that matches is a row'),
  skip: patterns.optional().describe("Lines with no value: a list's headings, and what it says when it is empty"),
  template: z.string().max(100_000).optional().describe('A TextFSM template. Each record is a row'),
  oneRecord: flag("The template's first record is the whole reply"),
  fields: z.record(key, fieldSchema).optional(),
});
export type CommandSpec = z.infer<typeof commandSchema>;

const tests = {
  is: scalar.optional(),
  isNot: scalar.optional(),
  oneOf: list(scalar).min(1).optional(),
  noneOf: list(scalar).min(1).optional(),
  atLeast: z.number().optional(),
  atMost: z.number().optional(),
  above: z.number().optional(),
  below: z.number().optional(),
  matches: pattern.optional(),
};
export const TEST_NAMES = Object.keys(tests);

const condition = {
  read: line.describe('One of the commands, with risk: read'),
  field: key,
  where: z.record(key, scalar).optional().describe('Only the rows with these values'),
  about: key.optional().describe('The field that names a row'),
  ...tests,
  severity,
  advice: prose.optional().describe('What to do about it'),
};
const conditionSchema = z.strictObject(condition);
export type ConditionSpec = z.infer<typeof conditionSchema>;

const settingSchema = z.strictObject({
  label: text.optional(),
  group: text.default('Settings'),
  help: prose.optional(),
  read: condition.read,
  write: line.describe('One of the commands. Its parameters are named as the fields that read them back'),
  restore: z.enum(['always', 'on-request', 'never']).default('always'),
  cutsLink: flag('Writing it may cut our own link, so it goes last'),
  save: line.optional().describe('One of the commands, which makes the value outlast a restart'),
});

const transcriptSchema = z.strictObject({
  send: line,
  reply: z.string().max(100_000).default('').describe('What came after the echo and before the prompt'),
  values: z.record(key, z.json()).optional().describe('The right values. Those of a list are under rows'),
  refused: flag('The reply is an error. The simulator gives the first of these to a command that it does not know'),
  case: slug.optional().describe('The simulator gives this reply once its "play" control has named the case'),
});
export type TranscriptSpec = z.infer<typeof transcriptSchema>;

export const deviceFileSchema = z
  .strictObject({
    version: z.literal(DEVICE_FILE_VERSION),
    name: slug.describe('For --device and sim:'),
    label: text,
    extends: slug.optional().describe('A built-in device that it adds to, in place of a shell'),
    unconfirmed: flag('It has not been tried on the equipment'),
    line: z.strictObject(lineSettingsSchema.shape).partial().optional(),
    recognise: z
      .strictObject({
        ask: probe.ask.optional(),
        answer: pattern.optional().describe('A line of the answer to ask'),
        banner: pattern.optional().describe('A line that it prints before its login'),
        model: pattern.optional().describe('For an extension: the maker or model that its family reports'),
      })
      .optional()
      .describe('How detection knows it; with {}, by its prompt alone. Absent: it is chosen by hand'),
    shell: shellSchema.optional(),
    commands: z.record(line, commandSchema).default({}).describe('By their lines, with {name} for each value'),
    alarms: list(z.strictObject({ code: words(20), title: text, ...condition }))
      .default([])
      .describe('Open for each row that passes the tests'),
    claims: list(z.strictObject({ id: slug, text, ...condition }))
      .default([])
      .describe('For the site check. One holds if there is a row, and every row passes the tests'),
    settings: z.record(key, settingSchema).default({}).describe('In a safe order for writing'),
    walkthroughs: list(walkthroughSchema.omit({ version: true, devices: true }), 20).default([]),
    transcripts: list(transcriptSchema, 500).default([]).describe("The file's test, and its simulator"),
  })
  .meta({ title: 'Craftport device file' });
export type DeviceFile = z.infer<typeof deviceFileSchema>;
