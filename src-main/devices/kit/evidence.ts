import { MASK, touchesSecret } from '#shared/catalog/secrets';
import type { Source } from '#shared/model/claim';
import { originOf } from '#shared/problem';
import type { Claim, Proof } from './claims';
import { type Known, known } from './known';
import type { Language } from './language';
import { keyOf, type Query, type Reading, Unread } from './query';
import type { Reader } from './reader';

/** Enough for a list of 48 nodes. The visit's record has the whole reply. */
const MAX_EVIDENCE_LENGTH = 2000;

interface Entry {
  query: Query<unknown>;
  reading: Reading<unknown>;
  /** The unit lacks it, and the claim has another way. */
  spared: boolean;
}

/** What one claim has read. */
export class Evidence {
  readonly followers: Claim[] = [];
  readonly #entries = new Map<string, Entry>();
  readonly #cited: string[] = [];

  constructor(
    private readonly reader: Reader,
    private readonly language: Language,
  ) {}

  readonly proof: Proof = {
    read: async (query) => this.#known(query, await this.proof.readWithGaps(query)),
    readWithGaps: async (query) => {
      await this.#consult(query, false);
      return this.reader.read(query);
    },
    readIfPresent: async (query) => {
      await this.#consult(query, true);
      const data = await this.reader.readIfPresent(query);
      return data === undefined ? undefined : this.#known(query, data);
    },
    attempt: (query) => this.#consult(query, false),
    forget: (query) => {
      this.reader.forget(query);
      this.#entries.delete(keyOf(query));
    },
    cite: (evidence) => void this.#cited.push(evidence),
    follow: (...claims) => void this.followers.push(...claims),
  };

  get lines(): string[] {
    return [...[...this.#entries.values()].map((entry) => this.#inWords(entry)), ...this.#cited];
  }

  get sources(): Source[] {
    return [...this.#entries.values()]
      .filter(({ spared }) => !spared)
      .map(({ query: { line, node }, reading }) => ({ command: line, ...(node && { node }), at: reading.at }));
  }

  /** The first reading that failed. A claim cannot hold over it. */
  get gap(): Unread | undefined {
    const entries = [...this.#entries.values()];
    const failed = entries.filter(({ reading }) => reading.problem);
    // One way of asking may be absent, but not all of them.
    const gap = failed.find(({ spared }) => !spared) ?? (failed.length === entries.length ? failed[0] : undefined);
    return gap?.reading.problem && new Unread(gap.reading.problem, gap.query);
  }

  async #consult<T>(query: Query<T>, mayLack: boolean): Promise<Reading<T>> {
    let reading = await this.reader.reading(query);
    // Noise seldom strikes twice, and a read is safe to repeat.
    if (reading.problem && originOf(reading.problem) === 'reply' && !this.#entries.has(keyOf(query))) {
      this.reader.forget(query);
      reading = await this.reader.reading(query);
    }
    const spared = mayLack && reading.problem !== undefined && this.language.lacks(reading.problem);
    this.#entries.set(keyOf(query), { query, reading, spared });
    return reading;
  }

  #known<T>(query: Query<unknown>, data: T): Known<T> {
    return known(data, (name) => {
      const label = query.fields.find((field) => field.name === name)?.label || name;
      throw new Unread(
        { kind: 'undecoded', message: `The reply to ${query.line} has no value for "${label}".` },
        query,
      );
    });
  }

  #inWords({ query: { line, node, secret }, reading: { raw, problem } }: Entry): string {
    const said = raw && (secret || touchesSecret(this.language.catalog, line)) ? MASK : raw;
    const shown = said.length > MAX_EVIDENCE_LENGTH ? `${said.slice(0, MAX_EVIDENCE_LENGTH)}…` : said;
    return `${node ? `${line} on ${node}` : line}: ${shown || problem?.message || 'an empty reply'}`;
  }
}
