// OpenSSH's client configuration, as ssh_config(5) describes it. Nothing in it is ever run.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { badInput, Fault } from '#shared/problem';

const MAX_FILE_BYTES = 16 * 1024 * 1024;
const MAX_INCLUDED_FILES = 200;
/** The keywords that decide which machine answers. */
const ROUTING = ['hostname', 'port', 'proxyjump', 'proxycommand'];

/** The person's account on this laptop, where OpenSSH's files and agent are found. */
export interface LocalAccount {
  name: string;
  home: string;
  env: Record<string, string | undefined>;
}

export function localAccount(): LocalAccount {
  const { env } = process;
  return { name: env.USER ?? env.USERNAME ?? userInfo().username, home: homedir(), env };
}

interface Directive {
  /** In lower case. */
  keyword: string;
  /** The keyword as it was written. */
  written: string;
  words: string[];
  /** Each file that an `Include` names. */
  included: Directive[][];
}

export interface HostSettings {
  /** By keyword in lower case. The first value given wins, and ProxyJump and ProxyCommand exclude each other. */
  values: Map<string, Pick<Directive, 'written' | 'words'>>;
  identityFiles: string[];
  /** Keywords under a `Match` that cannot be judged without running a command. They are not applied. */
  undecided: string[];
  /** Whether one of those decides which machine answers. */
  routeUndecided: boolean;
}

export class SshConfig {
  /** The lines and files that could not be read, in words. */
  readonly unread: string[] = [];
  readonly #directives: Directive[];
  #includedFiles = 0;

  /** A file from another laptop has no `followIncludes`, since the names in it mean that laptop's files. */
  constructor(
    text: string,
    readonly account: LocalAccount,
    private readonly followIncludes = false,
  ) {
    this.#directives = this.#parse(text);
  }

  /** `~/.ssh/config`, or an empty one where there is none. */
  static of(account: LocalAccount): SshConfig {
    return new SshConfig(readSshFile(join(account.home, '.ssh', 'config')), account, true);
  }

  /** The names that stand for one host each. */
  get aliases(): string[] {
    const namesIn = (directives: Directive[]): string[] =>
      directives.flatMap(({ keyword, words, included }) => (keyword === 'host' ? words : included.flatMap(namesIn)));
    return [...new Set(namesIn(this.#directives).filter((name) => !/[*?!]/.test(name)))];
  }

  settingsFor(alias: string, user?: string): HostSettings {
    const settings: HostSettings = { values: new Map(), identityFiles: [], undecided: [], routeUndecided: false };
    const { values, identityFiles, undecided } = settings;
    const hostName = (): string => values.get('hostname')?.words[0]?.replaceAll('%h', alias) ?? alias;
    const isSet = (keyword: string): boolean =>
      /^proxy(?:jump|command)$/.test(keyword)
        ? values.has('proxyjump') || values.has('proxycommand')
        : values.has(keyword);
    let wantsFinalPass = false;

    const walk = (directives: Directive[], outer: Verdict, final: boolean): void => {
      let applies = outer;
      for (const directive of directives) {
        const { keyword, written, words, included } = directive;
        if (keyword === 'host') {
          applies = all([outer, matchesList(final ? hostName().toLowerCase() : alias, words)]);
        } else if (keyword === 'match') {
          wantsFinalPass ||= words.some((word) => word.toLowerCase() === 'final');
          const subjects = {
            host: hostName().toLowerCase(),
            originalhost: alias.toLowerCase(),
            user: user ?? values.get('user')?.words[0] ?? this.account.name,
            localuser: this.account.name,
            tagged: values.get('tag')?.words[0] ?? '',
          };
          applies = all([outer, ...judge(words, subjects, final)]);
        } else if (keyword === 'include') {
          for (const file of included) walk(file, applies, final);
        } else if (applies === 'unknown' && !isSet(keyword)) {
          if (!undecided.includes(written)) undecided.push(written);
          settings.routeUndecided ||= ROUTING.includes(keyword);
        } else if (applies === true && keyword === 'identityfile') {
          identityFiles.push(...words.filter((file) => !identityFiles.includes(file)));
        } else if (applies === true && !isSet(keyword)) {
          values.set(keyword, directive);
        }
      }
    };
    walk(this.#directives, true, false);
    values.set('hostname', { written: 'HostName', words: [hostName()] });
    if (wantsFinalPass) walk(this.#directives, true, true);
    return settings;
  }

  #parse(text: string): Directive[] {
    return text.split(/\r\n?|\n/).flatMap((line, at) => {
      if (/^\s*(?:#|$)/.test(line)) return [];
      const [, written = '', rest = ''] = /^\s*([a-z\d]+)(?:\s*=\s*|\s+)(.*)$/i.exec(line) ?? [];
      const keyword = written.toLowerCase();
      const words = wordsOf(rest);
      if (words.length === 0) this.unread.push(`Line ${at + 1} is not a keyword with a value.`);
      // A broken heading still ends the block before it, or its settings would go to that host.
      if (words.length === 0) return /^\s*(?:host|match)\b/i.test(line) ? [NO_HOST] : [];
      const included = keyword === 'include' ? words.flatMap((pattern) => this.#include(pattern)) : [];
      return [{ keyword, written, words, included }];
    });
  }

  #include(pattern: string): Directive[][] {
    if (!this.followIncludes) {
      this.unread.push(`It includes ${pattern}. Import that as well.`);
      return [];
    }
    const { home } = this.account;
    return filesLike(resolve(home, '.ssh', inHome(pattern, home))).map((path) => {
      if (++this.#includedFiles > MAX_INCLUDED_FILES) {
        throw badInput(`~/.ssh/config includes more than ${MAX_INCLUDED_FILES} files.`, 'See if one includes itself.');
      }
      return this.#parse(readSshFile(path));
    });
  }
}

const NO_HOST: Directive = { keyword: 'host', written: 'Host', words: [], included: [] };

type Verdict = boolean | 'unknown';

function all(verdicts: Verdict[]): Verdict {
  return !verdicts.includes(false) && (verdicts.includes('unknown') ? 'unknown' : true);
}

/** Each criterion of a `Match` line. */
function judge(criteria: string[], subjects: Record<string, string>, final: boolean): Verdict[] {
  const words = criteria.flatMap((word) => /^(!?[a-z]+)=(.*)$/i.exec(word)?.slice(1) ?? word);
  const verdicts: Verdict[] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const name = word.replace(/^!/, '').toLowerCase();
    let verdict: Verdict = name === 'all' || final;
    if (!['all', 'final', 'canonical'].includes(name)) {
      const list = words.shift() ?? '';
      const patterns = (name.endsWith('host') ? list.toLowerCase() : list).split(',');
      verdict = Object.hasOwn(subjects, name) ? matchesList(subjects[name] ?? '', patterns) : 'unknown';
    }
    verdicts.push(word.startsWith('!') && verdict !== 'unknown' ? !verdict : verdict);
  }
  return verdicts;
}

/** One pattern must match, and none of those after a `!`. */
export function matchesList(name: string, patterns: string[]): boolean {
  const matching = patterns.filter((pattern) => matches(name, pattern.replace(/^!/, '')));
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith('!'));
}

/** `*` and `?`, with no regular expression, whose time would grow with each star. */
function matches(name: string, pattern: string): boolean {
  let ends = [0];
  for (const mark of pattern.split('')) {
    const [first] = ends;
    if (first === undefined) return false;
    ends =
      mark === '*'
        ? Array.from({ length: name.length - first + 1 }, (_, at) => first + at)
        : ends.filter((at) => at < name.length && (mark === '?' || mark === name[at])).map((at) => at + 1);
  }
  return ends.includes(name.length);
}

/** Up to a comment. None where a double quote is left open. */
function wordsOf(text: string): string[] {
  const words: string[] = [];
  for (const [word] of text.matchAll(/(?:"[^"]*"|'[^']*'|\\[ "']|[^\s"])+|"/g)) {
    if (word.startsWith('#')) break;
    if (word === '"') return [];
    words.push(word.replace(/"([^"]*)"|'([^']*)'|\\([ "'])/g, '$1$2$3'));
  }
  return words;
}

function filesLike(pattern: string): string[] {
  if (!/[*?]/.test(pattern)) return [pattern];
  return filesLike(dirname(pattern)).flatMap((folder) => {
    const isFolder = statSync(folder, { throwIfNoEntry: false })?.isDirectory();
    return (isFolder ? readdirSync(folder) : [])
      .filter((name) => !name.startsWith('.') && matches(name, basename(pattern)))
      .sort()
      .map((name) => join(folder, name));
  });
}

export const inHome = (path: string, home: string): string => path.replace(/^~(?=[/\\])/, () => home);

/** Empty where there is no such file, or it cannot be read, as OpenSSH takes it. PowerShell writes UTF-16. */
export function readSshFile(path: string): string {
  try {
    const stats = statSync(path);
    if (stats.size > MAX_FILE_BYTES) throw badInput(`${path} is larger than the limit of 16 MB.`, 'Shorten it.');
    const bytes = stats.isFile() ? readFileSync(path) : Buffer.alloc(0);
    return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
  } catch (error) {
    if (error instanceof Fault) throw error;
    return '';
  }
}
