// What a file's simulator says: the replies of its transcripts, with what has been written since put in its place.
import { choice, param } from '#shared/catalog/values';
import type { Control } from '../simulator';
import type { Description } from './description';
import { unlessStopped } from './patterns';
import { linesOf } from './replay';
import type { TranscriptSpec } from './schema';

const USUAL = 'usual';

export class Playback {
  #case = USUAL;
  /** By the command that reads them, the fields that have been written. */
  readonly #written = new Map<string, Map<string, string>>();

  constructor(private readonly description: Description) {}

  get controls(): Control[] {
    const cases = [USUAL, ...this.description.file.transcripts.flatMap((transcript) => transcript.case ?? [])];
    const params = [param('case', 'Case', choice(Object.fromEntries(cases.map((name) => [name, name]))))];
    const run: Control['run'] = (values) => {
      this.#case = values.case ?? USUAL;
    };
    return cases.length > 1 ? [{ name: 'play', summary: 'Answer with the transcripts of a case', params, run }] : [];
  }

  /** Whether the line is one of the file's commands, or has a transcript. */
  knows(line: string): boolean {
    return Boolean(this.description.match(line) ?? this.#transcriptOf(line));
  }

  /** A write with no transcript is taken in silence, and anything else with none is refused. */
  answer(line: string): { lines: string[]; refused: boolean } {
    const { command, args = [] } = this.description.match(line) ?? {};
    const { transcripts, settings } = this.description.file;
    const transcript = this.#transcriptOf(line);
    if (transcript?.refused || (!transcript && (!command || command.form.risk === 'read'))) {
      const refusal = transcript ?? transcripts.find(({ refused }) => refused);
      return {
        lines: refusal ? linesOf(refusal).map((text) => text.replace(refusal.send, () => line)) : [],
        refused: true,
      };
    }
    for (const { read } of Object.values(settings).filter(({ write }) => write === command?.line)) {
      const fields = this.#written.get(read) ?? new Map<string, string>();
      for (const [at, { name }] of command?.form.params.entries() ?? [])
        fields.set(name, args[at]?.replaceAll('"', '') ?? '');
      this.#written.set(read, fields);
    }
    let lines = transcript ? linesOf(transcript) : [];
    for (const [field, text] of this.#written.get(command?.line ?? '') ?? [])
      lines =
        unlessStopped(
          () => command?.reader.rewrite(lines, field, text),
          () => {},
        ) ?? lines;
    return { lines, refused: false };
  }

  #transcriptOf(line: string): TranscriptSpec | undefined {
    const keyOf = (text: string): string => {
      const match = this.description.match(text);
      return match ? [match.command.line, ...match.args].join(' ') : text.trim();
    };
    const own = this.description.file.transcripts.filter(({ send }) => keyOf(send) === keyOf(line));
    return own.find((transcript) => transcript.case === this.#case) ?? own.find((transcript) => !transcript.case);
  }
}
