// What is known of a file without reading it again: enough to list it and to detect its device.
import { z } from 'zod';
import { DEFAULT_LINE, lineSettingsSchema } from '#shared/profile';
import type { Signature } from '../detection/signature';
import type { Device } from '../device';
import type { Description } from './description';
import { Patterns, unlessStopped } from './patterns';
import { promptPattern } from './shell';

const patternSchema = z.object({ source: z.string(), line: z.int() });
type PlacedPattern = z.infer<typeof patternSchema>;

export const summarySchema = z.object({
  name: z.string(),
  label: z.string(),
  extends: z.string().optional(),
  unconfirmed: z.boolean(),
  line: lineSettingsSchema,
  simulated: z.boolean(),
  walkthroughs: z.int(),
  model: patternSchema.optional(),
  shell: z
    .object({
      prompts: z.array(patternSchema),
      banner: patternSchema.optional(),
      probe: z.object({ ask: z.string(), answer: patternSchema }).optional(),
      emptyLineRepeats: z.boolean(),
    })
    .optional(),
});
export type Summary = z.infer<typeof summarySchema>;

export function summaryOf(description: Description, family: Device | undefined): Summary {
  const { name, label, unconfirmed = false, line, recognise, shell, transcripts, walkthroughs } = description.file;
  const placed = (source: string): PlacedPattern => ({ source, line: description.lineOfPattern(source) });
  const { ask, answer, banner, model } = recognise ?? {};
  return {
    ...{ name, label, unconfirmed, extends: family?.name },
    line: { ...DEFAULT_LINE, ...family?.line, ...line },
    simulated: transcripts.length > 0,
    walkthroughs: walkthroughs.length,
    model: model === undefined ? undefined : placed(model),
    shell: recognise &&
      shell && {
        prompts: shell.modes.filter(({ pauses }) => !pauses).map((mode) => placed(promptPattern(mode))),
        banner: banner === undefined ? undefined : placed(banner),
        probe: ask && answer ? { ask, answer: placed(answer) } : undefined,
        emptyLineRepeats: shell.emptyLineRepeats ?? false,
      },
  };
}

/** Tries a summary's patterns. One that runs away matches nothing, and `stopped` is told where it stands. */
export class Recogniser {
  readonly #patterns: Patterns;
  #line = 0;

  constructor(
    fileName: string,
    private readonly summary: Summary,
    private readonly stopped: Parameters<typeof unlessStopped>[1],
  ) {
    this.#patterns = new Patterns(() => `${fileName}, line ${this.#line}`);
  }

  isModel(lines: readonly string[]): boolean {
    return this.#inAny(this.summary.model, lines);
  }

  get signature(): Signature | undefined {
    const { shell } = this.summary;
    if (!shell) return undefined;
    const { prompts, banner, probe, emptyLineRepeats } = shell;
    return {
      by: 'shell',
      isPrompt: (line) => prompts.some((prompt) => this.#find(prompt, line)?.[0] === line),
      hasBanner: (lines) => this.#inAny(banner, lines),
      probe: probe && { ask: probe.ask, isAnswer: (lines) => this.#inAny(probe.answer, lines) },
      emptyLineRepeats,
    };
  }

  #inAny(pattern: PlacedPattern | undefined, lines: readonly string[]): boolean {
    return pattern !== undefined && lines.some((line) => this.#find(pattern, line));
  }

  #find({ source, line }: PlacedPattern, text: string): RegExpExecArray | null | undefined {
    this.#line = line;
    return unlessStopped(() => this.#patterns.find(source, text), this.stopped);
  }
}
