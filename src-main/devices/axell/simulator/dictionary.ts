import type { Controller } from './controller';
import type { Attribute, Chapter, Dictionary, Found, ShellCommand } from './grammar';

const LONGEST_NAME_WORDS = 3;

export function dictionaryOf(chapters: readonly Chapter[]): Dictionary {
  const attributes = chapters.flatMap((chapter) => chapter.attributes ?? []);
  const commands = chapters.flatMap((chapter) => chapter.commands ?? []);
  return {
    attributesOf: (unit) => attributes.filter((attribute) => has(unit, attribute)),
    attribute: (unit, text) => find(attributes, unit, text),
    command: (unit, text) => find(commands, unit, text),
  };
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
