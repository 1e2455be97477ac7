// The `index` of a folder of templates, which says which of them read which command.
import { badInput } from '#shared/problem';
import { withinLimit } from '../time-limit';
import { matchAtStart, type Pattern, pythonPattern } from './python-pattern';
import { TemplateFault } from './template';

const LOOKUP_LIMIT_MS = 1000;
const MOST_REMEMBERED = 2000;

interface Row {
  line: number;
  files: string[];
  platform: string;
  command: string;
}

/** `sh[[ow]]` stands for sh, sho and show. */
const spellAbbreviations = (command: string): string =>
  command.replace(
    /\[\[(.+?)\]\]/g,
    (_all, rest: string) => [...rest].map((letter) => `(?:${letter}`).join('') + ')?'.repeat(rest.length),
  );

export class TemplateIndex {
  readonly #rows: Row[];
  readonly #patterns = new Map<string, Pattern>();
  /** Each search starts a watchdog, which costs more than most templates do. */
  readonly #found = new Map<string, string[] | undefined>();

  constructor(
    text: string,
    private readonly name: string,
  ) {
    const [header, ...rows] = text
      .split(/\r?\n/)
      .map((content, at) => ({ line: at + 1, cells: content.split(',').map((cell) => cell.trim()) }))
      .filter(({ cells: [first] }) => first && !first.startsWith('#'));
    const headings = header?.cells ?? [];
    if (!headings.includes('Template') || !headings.includes('Command'))
      throw badInput(`${name} is no index of templates.`, 'Its first row must name the columns Template and Command.');
    this.#rows = rows.map(({ line, cells }) => {
      const cell = (heading: string): string => cells[headings.indexOf(heading)] ?? '';
      const files = cell('Template').split(':');
      if (files.some((file) => !/^[^/\\]+$/.test(file) || file === '..'))
        throw new TemplateFault(name, line, 'A template must be a file in the same folder.');
      return { line, files, platform: cell('Platform') || cell('Vendor'), command: cell('Command') };
    });
  }

  /** As the index spells them. Some are patterns. */
  get platforms(): string[] {
    return [...new Set(this.#rows.map(({ platform }) => platform))];
  }

  /** The files of the first row that fits. Undefined where none does. */
  filesFor(platform: string, command: string): string[] | undefined {
    const key = `${platform}\n${command}`;
    if (this.#found.size >= MOST_REMEMBERED) this.#found.clear();
    if (!this.#found.has(key)) this.#found.set(key, this.#search(platform, command));
    return this.#found.get(key);
  }

  #search(platform: string, command: string): string[] | undefined {
    const platforms = new Map<string, boolean>();
    let line = 0;
    const fits = (source: string, text: string): boolean => {
      const pattern = this.#patterns.get(source) ?? this.#compile(source, line);
      return matchAtStart(pattern, text) !== null;
    };
    const find = (): Row | undefined =>
      this.#rows.find((row) => {
        ({ line } = row);
        if (!platforms.has(row.platform)) platforms.set(row.platform, fits(row.platform, platform));
        return platforms.get(row.platform) && fits(row.command, command);
      });
    return withinLimit(LOOKUP_LIMIT_MS, find, () => new TemplateFault(this.name, line, 'Its pattern takes too long.'))
      ?.files;
  }

  #compile(source: string, line: number): Pattern {
    try {
      const pattern = pythonPattern(spellAbbreviations(source));
      this.#patterns.set(source, pattern);
      return pattern;
    } catch (error) {
      throw error instanceof SyntaxError ? new TemplateFault(this.name, line, `${error.message}.`) : error;
    }
  }
}
