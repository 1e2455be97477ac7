/** The source of a regular expression. With `(?i)` before it, case is ignored. Colours are removed before it is tried. */
export type Pattern = string;

/** One prompt of a device, such as a switch's `>` and its `#`. */
export interface Mode {
  name: string;
  /** Tried at the start of a line; the first mode that fits wins. A group named `node` says where commands now go. */
  prompt: Pattern;
  /** How it is reached. A password that this asks for comes from the request's `converse`. */
  enter?: { from: string; command: string };
  /** The command that goes back to `enter.from`. */
  leave?: string;
  /** Panels stay silent while the person is in this mode. Completes "Paused: ...". */
  pauses?: string;
}

/** All that the prompt engine knows of a device's command shell, as plain data. */
export interface Platform {
  /** What messages call the device. Absent for "device". */
  noun?: string;
  modes: Mode[];
  /** The prompt for a user name, at the start of a line. */
  login?: Pattern;
  /** An unended line whose answer is secret. Absent for any that names a password and ends in a colon. */
  password?: Pattern;
  /** Its login may ask for a password and no user name. */
  passwordOnly?: boolean;
  /**
   * The only unended lines that are questions. One that nobody answers is broken off; any other text means wait.
   * With `during`, only in a command that matches it.
   */
  questions?: { asks: Pattern; during?: Pattern }[];
  /** What ends a screenful, and the key that brings the next. */
  pager?: { prompt: Pattern; key: string };
  /** A reply line that means that the command failed. */
  errors?: Pattern[];
  /** The start of a line that the device sends unasked. Without `^`, it is found in the middle of a line too. */
  unasked?: Pattern;
  /**
   * Harmless commands with answers that no other has, to find our place after a late reply. They are taken in turn,
   * so give at least two: a late answer to one is then not taken for the next.
   */
  probes: [Probe, ...Probe[]];
  /** The keys that empty a half-typed line. Absent for backspaces and Ctrl+U. */
  clearLine?: string;
  /** The key that breaks off a read or a question. Absent for Ctrl+C. */
  interrupt?: string;
  /** An empty line repeats the last command, as on U-Boot. A prompt is then drawn with the first probe. */
  emptyLineRepeats?: boolean;
  /** Lines of its start-up, besides those of common boot loaders. Nothing is sent from one until the next prompt. */
  bootBanners?: Pattern[];
  /** Commands that only read, and commands that restart it, whatever the catalog says. */
  reads?: Pattern;
  restarts?: Pattern;
  /** Commands that may rightly end at the login prompt. */
  endsLogin?: Pattern;
  /** Commands whose output may show a prompt. Absent for all. */
  quotesPrompts?: Pattern;
  /** How long a prompt must stand alone to end one of those. Absent for 50 ms. */
  promptSettleMs?: number;
}

export interface Probe {
  line: string;
  answer: Pattern;
}
