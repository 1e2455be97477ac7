import type { Controller } from './controller';
import type { Attribute, Chapter, ShellCommand } from './grammar';

const LONGEST_NAME_WORDS = 3;

export interface Found<T> {
  entry: T;
  /** What follows the name. */
  rest: string;
}

/** Everything that a controller answers to. */
export class Dictionary {
  readonly #attributes: Attribute[];
  readonly #commands: ShellCommand[];

  constructor(chapters: readonly Chapter[]) {
    this.#attributes = chapters.flatMap((chapter) => chapter.attributes ?? []);
    this.#commands = chapters.flatMap((chapter) => chapter.commands ?? []);
  }

  attributesOf(unit: Controller): Attribute[] {
    return this.#attributes.filter((attribute) => has(unit, attribute));
  }

  attribute(unit: Controller, text: string): Found<Attribute> | undefined {
    return find(this.#attributes, unit, text);
  }

  command(unit: Controller, text: string): Found<ShellCommand> | undefined {
    return find(this.#commands, unit, text);
  }
}

function has(unit: Controller, { name, fitted }: Attribute | ShellCommand): boolean {
  return !unit.world.quirks.lacking.has(name) && (fitted?.(unit) ?? true);
}

function find<T extends Attribute | ShellCommand>(entries: T[], unit: Controller, text: string): Found<T> | undefined {
  const words = [...text.matchAll(/\S+\s*/g)].slice(0, LONGEST_NAME_WORDS).map(([word]) => word);
  for (; words.length > 0; words.pop()) {
    const name = words.map((word) => word.trim().toUpperCase()).join(' ');
    const entry = entries.find((candidate) => candidate.name === name && has(unit, candidate));
    if (entry) return { entry, rest: text.trimStart().slice(words.join('').length) };
  }
  return undefined;
}
