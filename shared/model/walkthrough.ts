// The format of a walkthrough. It is data alone: it can name readings, settings and actions, and nothing else.
import { z } from 'zod';
import { hasControlCharacter } from '../catalog/values';

export const WALKTHROUGH_VERSION = 1;

/** Any string may hold `{name}`, which stands for an answer, a remembered value or a cell of the site plan. */
const words = (max: number) =>
  z
    .string()
    .max(max)
    .refine((text) => !hasControlCharacter(text), 'It cannot hold a line end or control character');
const line = words(200).min(1);
const prose = words(2000).min(1);
const slug = z.string().regex(/^[a-z0-9][a-z0-9-]{0,59}$/, 'Use small letters, digits and dashes');
const variable = z.string().regex(/^[a-z][a-zA-Z0-9]{0,39}$/, 'Use letters and digits, starting with a small letter');
const list = <T extends z.ZodType>(item: T, max = 40) => z.array(item).min(1).max(max);
const texts = z.record(line, words(500));

const scalar = z.union([words(500), z.number(), z.boolean()]);
/** A number, or a sum such as `{isolation} - {margin}`. */
const amount = z.union([z.number(), line]);

const tests = {
  is: scalar.optional(),
  isNot: scalar.optional(),
  oneOf: list(scalar).optional(),
  noneOf: list(scalar).optional(),
  atLeast: amount.optional(),
  atMost: amount.optional(),
  above: amount.optional(),
  below: amount.optional(),
  /** A number, as against "below detection". */
  measured: z.literal(true).optional(),
  contains: line.optional(),
  startsWith: line.optional(),
  /** One of the words of this text. */
  wordOf: line.optional(),
};
const testSchema = z.strictObject(tests);
export type Test = z.infer<typeof testSchema>;

const LISTS = [
  'identity',
  'nodes',
  'alarms',
  'signal',
  'firmware',
  'actions',
  'findings',
  'claims',
  'phoneMessages',
  'sheet',
] as const;

const sources = {
  /** Text of the walkthrough's own, such as `{route}`. */
  value: words(500).optional(),
  /** A line that the catalog knows as harmless. Its decoded reply is the one row. */
  reply: line.optional(),
  setting: line.optional(),
  fact: line.optional(),
  table: line.optional(),
  list: z.enum(LISTS).optional(),
};

const reading = {
  ...sources,
  /** For a reply or a setting. Empty for the device on the cable. */
  node: words(200).optional(),
  /** The panel to read afresh first. */
  panel: line.optional(),
  /** The list in a reply whose items are the rows. A plain item is in the cell `value`. */
  rows: line.optional(),
  where: z.record(line, z.union([scalar, testSchema])).optional(),
  /** The key to take from each row, with dots for what is nested. */
  field: line.optional(),
  /** Makes one number of all the rows. */
  take: z.enum(['count', 'highest']).optional(),
  unit: words(20).optional(),
};

const given = (item: object, keys: object): number => Object.keys(keys).filter((key) => key in item).length;
const ONE_SOURCE = `Give exactly one of ${Object.keys(sources).join(', ')}`;
const SOME_TEST = `Give one of ${Object.keys(tests).join(', ')}`;
const oneSource = z.refine<object>((item) => given(item, sources) === 1, ONE_SOURCE);
const someTest = z.refine<object>((item) => given(item, tests) > 0, SOME_TEST);

const readingSchema = z.strictObject(reading).check(oneSource);
export type Reading = z.infer<typeof readingSchema>;

/** Holds when there is a row, and every row passes every test. */
const conditionSchema = z.strictObject({ ...reading, ...tests }).check(oneSource, someTest);
export type Condition = z.infer<typeof conditionSchema>;
const when = list(conditionSchema).optional();

/** A condition, or else `claims`: ids of the site check's claims, each of which stands for that of every node. */
const checkSchema = z
  .strictObject({ label: line, ...reading, ...tests, claims: list(line).optional(), when, try: list(prose) })
  .refine(
    (item) => !item.claims || given(item, reading) + given(item, tests) === 0,
    'With claims, give no reading or test',
  )
  .refine((item) => item.claims || given(item, sources) === 1, ONE_SOURCE)
  .refine((item) => item.claims || given(item, tests) > 0, SOME_TEST);
export type Check = z.infer<typeof checkSchema>;

const questionSchema = z.strictObject({
  name: variable,
  label: line,
  help: prose.optional(),
  optional: z.boolean().optional(),
  initial: words(200).optional(),
  /** Without one of the next four, any text will do. */
  format: z.enum(['ipv4', 'netmask', 'phone']).optional(),
  number: z.strictObject({ min: z.number(), max: z.number(), unit: words(20).optional() }).optional(),
  /** Words by value. */
  choices: texts.optional(),
  /** A choice among the rows of a reading. */
  among: readingSchema.optional(),
  when,
});
export type StepQuestion = z.infer<typeof questionSchema>;

const filledIn = {
  node: words(200).optional(),
  values: texts.optional(),
  /** The parameters that the person is asked for. */
  ask: list(line).optional(),
  /** What they start with, where that is not empty. */
  initial: texts.optional(),
  when,
};

const taskSchema = z.discriminatedUnion('do', [
  z.strictObject({ do: z.literal('set'), setting: line, ifFitted: z.boolean().optional(), ...filledIn }),
  z.strictObject({
    do: z.literal('action'),
    action: line,
    panel: line.optional(),
    subject: words(200).optional(),
    ...filledIn,
  }),
  z.strictObject({ do: z.literal('send'), line, node: words(200).optional(), when }),
  z.strictObject({
    do: z.literal('remember'),
    name: variable,
    reading: readingSchema,
    otherwise: words(200).optional(),
    when,
  }),
  /** Applies what the person has put on the sheet. `tasks` are also done for each row that it sets up. */
  z.strictObject({ do: z.literal('sheet'), tasks: list(variable).optional(), when }),
  /** Puts values on the sheet, by column. It sends nothing. */
  z.strictObject({ do: z.literal('enter'), row: words(200).optional(), values: texts, when }),
  z.strictObject({ do: z.literal('wait'), seconds: amount, why: line, when }),
  z.strictObject({ do: z.literal('backUp'), withNodes: z.boolean().optional(), when }),
  z.strictObject({
    do: z.literal('restore'),
    /** Remembers a list that a backup keeps and a restore leaves alone: its text as `name`, its length as `count`. */
    keep: z.strictObject({ setting: line, name: variable, count: variable }).optional(),
    when,
  }),
]);
export type Task = z.infer<typeof taskSchema>;

const place = z.int().min(0).max(5);
const diagramSchema = z.strictObject({
  title: line,
  boxes: list(
    z.strictObject({ id: slug, label: words(24).min(1), note: words(30).optional(), row: place, column: place }),
  ),
  lines: list(
    z.strictObject({ from: slug, to: slug, label: words(24).optional(), kind: z.enum(['fibre', 'radio']).optional() }),
  ),
});
export type Diagram = z.infer<typeof diagramSchema>;

const stepSchema = z.strictObject({
  id: slug,
  section: line,
  title: line,
  text: list(prose),
  caution: prose.optional(),
  diagram: diagramSchema.optional(),
  /** The panel that helps with it. */
  panel: line.optional(),
  /** Repeats the step for each row, whose cells are then `{each.id}` and so on. */
  each: readingSchema.optional(),
  when,
  ask: list(questionSchema).optional(),
  /** What to photograph. The step then needs at least one photo. */
  photo: line.optional(),
  tasks: list(taskSchema).optional(),
  checks: list(checkSchema).optional(),
  /** How long the checks are watched for. Absent: they are read once. */
  watchS: z.int().min(1).max(1800).optional(),
});
export type Step = z.infer<typeof stepSchema>;

export const appliesSheet = ({ tasks = [] }: Step): boolean => tasks.some((task) => task.do === 'sheet');

export const walkthroughSchema = z.strictObject({
  version: z.literal(WALKTHROUGH_VERSION),
  name: slug,
  title: line,
  summary: prose,
  /** The device families that it is for. */
  devices: list(slug),
  /** What the device must be. `try` says where to turn if it is not. */
  requires: list(checkSchema).optional(),
  steps: list(stepSchema, 200),
});
export type Walkthrough = z.infer<typeof walkthroughSchema>;
