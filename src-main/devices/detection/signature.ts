/** How detection tells a family from the others: the `recognise` member of a `Device`. */
export type Signature =
  /** It speaks first, or answers a bare carriage return. Patterns are tried on all that was heard. */
  | {
      by: 'prompt';
      heard: RegExp;
      /** A harmless line that answers with the model, sent only while the last line matches `at`. */
      model?: { at: RegExp; ask: string };
    }
  /**
   * It answers AT. `maker` is tried on its manufacturer and model, a line each; failing all of those, `reply` on its
   * answer to the harmless `ask`. A family with neither takes every modem that no other claims.
   */
  | { by: 'at'; maker?: RegExp; query?: { ask: string; reply: RegExp } }
  | { by: 'braces' }
  /** A device file's. `probe` is sent only at a prompt of its own, and then decides. */
  | {
      by: 'shell';
      isPrompt(line: string): boolean;
      /** Tells it from others while it asks for a login. */
      hasBanner(lines: readonly string[]): boolean;
      probe?: { ask: string; isAnswer(lines: readonly string[]): boolean };
      emptyLineRepeats: boolean;
    };
