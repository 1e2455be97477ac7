/** `disruptive` cuts service or our own link, transmits, or cannot be undone. */
export type Risk = 'read' | 'write' | 'disruptive';

export interface Choice {
  /** As on the wire, without quotes. */
  value: string;
  label: string;
}

/** A number in the person's unit. The wire holds `value × scale`, padded with zeros to `digits`. */
export interface NumberType {
  kind: 'number';
  min?: number;
  max?: number;
  /** Splits the range in two: nothing that lies between these is allowed. */
  gap?: [number, number];
  /** Absent for any decimal; 1 for whole numbers. Counted from `min`. */
  step?: number;
  unit?: string;
  scale?: number;
  digits?: number;
  /** Positive values carry their `+` on the wire; with `always`, zero does too. */
  signed?: boolean | 'always';
  /** Wire values outside the range that have a meaning of their own, such as 0 for "never". */
  special?: Choice[];
}

export interface ChoiceType {
  kind: 'choice';
  choices: Choice[];
}

export interface TextType {
  kind: 'text';
  minLength?: number;
  maxLength?: number;
  /** The source of a regular expression that the whole value must match. */
  pattern?: string;
  /** What `pattern` asks for, in words: "an IPv4 address such as 10.0.0.1". */
  expects?: string;
  /** Line ends are welcome. Only for text that is encoded before it is sent, such as an SMS. */
  multiline?: boolean;
  /** For a list with commas between its items: those that a form offers to tick. */
  picks?: Choice[];
}

export type ValueType = NumberType | ChoiceType | TextType;

export interface Param {
  name: string;
  label: string;
  type: ValueType;
  help?: string;
  optional?: boolean;
  /** What a form starts with. */
  initial?: string;
  /** Never stored or shown again. */
  secret?: boolean;
  /** In double quotes on the wire. */
  quoted?: boolean;
  /** In double quotes only where it matches this source of a regular expression. It may hold quotes of its own. */
  quotedIf?: string;
  /** Goes before the value on the wire, such as `-c `. */
  prefix?: string;
  /** Takes the rest of the line, separators included. */
  rest?: boolean;
}

/** Form input by parameter name, as the person would type it. */
export type Values = Record<string, string>;

/** One key of a decoded reply. */
export interface Field {
  name: string;
  label: string;
  unit?: string;
  /** Words for coded values. */
  choices?: Choice[];
  secret?: boolean;
  /** Where the value is a list whose places are numbered: what each stands for, and the first one's number. */
  places?: { noun: string; first: number };
  /** The keys of each record, where the value is a record or a list of them. */
  fields?: Field[];
}

/**
 * A danger of a form whose `risk` is `read` or `write`. A person is asked as for a disruptive one, but an unattended
 * run goes on after a warning, so that scripts need no new flag.
 */
export interface Caution {
  consequence: string;
  /**
   * By parameter name, the source of a regular expression for the whole of its value, as it stands in the line less
   * its quotes. One that is left out is empty. All must match. Absent where the danger does not depend on a value.
   */
  when?: Record<string, string>;
}

/** One way to use a command. Its line is `head`, the values joined by `separator`, then `tail`. */
export interface Form {
  verb: 'read' | 'set' | 'run' | 'test';
  /** Says what this form does, where a command has several of one verb. */
  label?: string;
  /** With whatever leads to the first value: `SET LMT `, `AT+CREG=`, `{CG`. */
  head: string;
  separator: string;
  tail?: string;
  params: Param[];
  /** Sent after the device's prompt for it, not on the line: an SMS body, socket data. */
  payload?: Param;
  reply: Field[];
  /** Nothing is known of what its reply holds, so that is masked for storing as an unknown command's is. */
  opaque?: boolean;
  risk: Risk;
  /** What a disruptive form costs. Shown when asking to confirm it. */
  consequence?: string;
  cautions?: Caution[];
  /** The device restarts, so nothing more is sent until it is up again. */
  restarts?: boolean;
  /** In place of `restarts`, where only some values restart it. */
  restartsWhen?: Caution['when'];
  /**
   * False where its command's read form does not show at once what was written: a clock, a change that waits. Or the
   * name of another command, which reads back its one value.
   */
  readBack?: false | string;
  /** How long the device may stay silent. */
  timeoutMs?: number;
  /** Asks for an administrator's password before it runs. */
  elevates?: boolean;
  /** Runs until it is stopped, as a trace does. */
  endless?: boolean;
  /** Prints as it goes, and so is never silent for long: the person's own limit is on the whole of it. */
  trickles?: boolean;
}

export interface Command {
  /** Spelled as in the manual: `LMT`, `AT+CREG`, `SG`. */
  name: string;
  summary: string;
  topic: string;
  /** Other words that people search by. */
  keywords?: string[];
  /** Rules and caveats worth reading before use. */
  notes?: string;
  /** The section of the manual. */
  section?: string;
  forms: Form[];
  /** Lines that the manual does not give, but that a device may take for one of `forms`. Recognised, never offered. */
  variants?: Form[];
}

/** A line that a device sends unasked. */
export interface ReportSpec {
  name: string;
  summary: string;
  fields: Field[];
}

/** Plain data: the window gets it whole. Decoders stay in the device's folder. */
export interface Catalog {
  commands: Command[];
  reports: ReportSpec[];
  /** Whether `{SI}` and `{Si}` are different commands. */
  caseSensitive?: boolean;
  /** The source of a regular expression for a node address in a line, which lookups pass over. */
  address?: string;
  /** How a line is addressed: `text`, with the address for `NODE`, goes where the regular expression `at` matches. */
  addressing?: { at: string; text: string };
}
