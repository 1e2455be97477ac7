import { originOf, type Problem } from '#shared/problem';
import type { Wire } from '../../session/wire';
import type { Language } from './language';
import { keyOf, type Query, type Reading, readingOf, Unread, wasAnswered } from './query';

export interface ReaderOptions {
  /** Whom to ask, where a query names no node. */
  node?: string | undefined;
  /** After this many silences in a row, a unit is asked nothing more: each query would wait out its own timeout. */
  patience?(node: string | undefined): number;
}

/** One look at a device, such as a check or a backup. Every value is fresh, and each line goes out once. */
export class Reader {
  readonly #readings = new Map<string, Reading<unknown>>();
  readonly #silences = new Map<string | undefined, { count: number; problem: Problem }>();
  #lineLost: Problem | undefined;

  constructor(
    private readonly wire: Wire,
    private readonly language: Pick<Language, 'lacks' | 'isOutOfReach'>,
    private readonly options: ReaderOptions = {},
  ) {}

  get node(): string | undefined {
    return this.options.node;
  }

  async reading<T>(query: Query<T>): Promise<Reading<T>> {
    const placed = this.#place(query);
    const reading = this.#readings.get(keyOf(placed)) ?? (await this.#ask(placed));
    this.#readings.set(keyOf(placed), reading);
    return reading as Reading<T>;
  }

  /** Throws `Unread`. */
  async read<T>(query: Query<T>): Promise<T> {
    const reading = await this.reading(query);
    if (reading.problem) throw new Unread(reading.problem, query, reading.raw);
    return reading.data;
  }

  /** As `read`, but undefined where the unit says that it has no such command. */
  async readIfPresent<T>(query: Query<T>): Promise<T | undefined> {
    const { problem } = await this.reading(query);
    return problem && this.language.lacks(problem) ? undefined : this.read(query);
  }

  /** The next read of it goes to the wire again. */
  forget(query: Query<unknown>): void {
    this.#readings.delete(keyOf(this.#place(query)));
  }

  #place<T>(query: Query<T>): Query<T> {
    return { ...query, node: query.node ?? this.node };
  }

  async #ask({ line, node, timeoutMs }: Query<unknown>): Promise<Reading<unknown>> {
    const silence = this.#silences.get(node);
    const givenUp = silence && silence.count >= (this.options.patience?.(node) ?? 1);
    const hopeless = this.#lineLost ?? (givenUp ? silence.problem : undefined);
    if (hopeless) return { command: line, data: null, raw: '', problem: hopeless, at: 0 };

    const exchange = await this.wire.send(line, { node, timeoutMs });
    const { error } = exchange;
    if (error && (originOf(error) === 'silence' || this.language.isOutOfReach?.(error))) {
      const problem = { ...error, kind: 'lost' };
      this.#silences.set(node, { count: (silence?.count ?? 0) + 1, problem });
      return readingOf({ ...exchange, error: problem });
    }
    if (error && !wasAnswered(exchange)) this.#lineLost = error;
    this.#silences.delete(node);
    return readingOf(exchange);
  }
}
