// The technician's pages of docs/, bundled so that they can be read with no network.
import type { Place } from './place';

export interface Passage {
  heading: string;
  anchor: string;
  /** Without its Markdown. */
  text: string;
}

export interface Page {
  /** Under docs/: `devices/axell.md`. */
  path: string;
  title: string;
  markdown: string;
  passages: Passage[];
}

const SOURCES = import.meta.glob<string>(
  [
    '../../docs/*.md',
    '../../docs/{devices,manual}/**/*.md',
    '!../../docs/{architecture,development,performance,formats}.md',
  ],
  { eager: true, query: '?raw', import: 'default' },
);
const PICTURES = import.meta.glob<string>('../../docs/{devices,manual}/**/*.png', {
  eager: true,
  query: '?url',
  import: 'default',
});
const DOCS = '../../docs/';
const FRONT_PAGE = /(?:^|\/)(?:README|index|guide)\.md$/;

/** As GitHub makes them, so that one link serves both there and here. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\d _-]/gu, '')
    .replaceAll(' ', '-');
}

function plain(markdown: string): string {
  return markdown
    .replace(/!?\[([^\]]*)\]\([^)]*\)/g, '$1')
    .replace(/^```.*|^[-|: ]+$|^\s*[->] |`|\*\*|^\||\|$/gm, '')
    .replace(/ +\| +/g, ' · ')
    .replace(/\s+/g, ' ')
    .trim();
}

function passagesOf(markdown: string): Passage[] {
  const parts: { heading: string; lines: string[] }[] = [];
  let fenced = false;
  for (const line of markdown.split(/\r?\n/)) {
    if (/^\s*```/.test(line)) fenced = !fenced;
    const heading = fenced ? undefined : /^#{1,4} (.+)/.exec(line)?.[1];
    if (heading) parts.push({ heading: plain(heading), lines: [] });
    else parts.at(-1)?.lines.push(line);
  }
  return parts.map(({ heading, lines }) => ({ heading, anchor: anchorOf(heading), text: plain(lines.join('\n')) }));
}

export const isAboutDevice = ({ path }: Page): boolean => path.includes('devices/');

const rankOf = (page: Page): number => (isAboutDevice(page) ? 2 : FRONT_PAGE.test(page.path) ? 0 : 1);

/** The front page comes first. */
export const PAGES: Page[] = Object.entries(SOURCES)
  .map(([file, markdown]) => {
    const [path, passages] = [file.slice(DOCS.length), passagesOf(markdown)];
    return { path, title: passages[0]?.heading ?? path, markdown, passages };
  })
  .sort((one, other) => rankOf(one) - rankOf(other) || one.title.localeCompare(other.title));

/** The page at `path`, or those in the folder that it names. */
export function pagesAt(path: string): Page[] {
  return PAGES.filter((page) => (path.endsWith('/') ? page.path.startsWith(path) : page.path === path));
}

/** Where a link on the page at `from` leads. Undefined where that is out of docs/. */
export function resolve(from: string, link: string): Place | undefined {
  const root = 'file:///docs/';
  const [address = '', anchor] = URL.canParse(link, root) ? decodeURI(new URL(link, root + from).href).split('#') : [];
  return address.startsWith(root) ? { path: address.slice(root.length), anchor } : undefined;
}

export function pictureAt(path: string): string | undefined {
  return PICTURES[DOCS + path];
}
