// Whatever is put into `html` is text, unless `html` itself made it.

export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  if (content === false || content === null || content === undefined) return '';
  return String(content)
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[^\P{Cc}\n\t]/gu, '\ufffd');
}

export function html(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, at) => part + sourceOf(contents[at])).join(''));
}

/** A CSS string that can end neither itself nor its style element. */
export function cssString(text: string): Markup {
  return new Markup(`"${text.replace(/[^\w ]/gu, (character) => `\\${character.codePointAt(0)?.toString(16)} `)}"`);
}

/** What was not read is called unknown, never left blank. */
export const known = (content: Content): Content => content ?? html`<i>Unknown</i>`;

export const aside = (content: Content): Markup => html`<p class="aside">${content}</p>`;

export const section = (title: string, ...content: Content[]): Markup =>
  html`<section><h2>${title}</h2>${content}</section>\n`;

/** A word whose tone also shows in black and white. */
export const mark = (tone: 'good' | 'warning' | 'bad' | 'neutral', word: string): Markup =>
  html`<span class="mark ${tone}">${word}</span>`;

export function table(headings: readonly string[], rows: readonly (readonly Content[])[]): Markup {
  const body = rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>\n`);
  return html`<table><thead><tr>${headings.map((heading) => html`<th>${heading}</th>`)}</tr></thead>
<tbody>${body}</tbody></table>`;
}

export function pairs(items: readonly (readonly [label: string, value: Content])[]): Markup {
  return html`<dl>${items.map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>`;
}

/** What the device said. */
export const evidence = (lines: readonly string[]): Content => lines.length > 0 && html`<pre>${lines.join('\n')}</pre>`;
