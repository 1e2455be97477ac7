import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { expect, test } from 'vitest';
import { PAGES, pagesAt, pictureAt, resolve } from './manual';
import { PageView } from './page-view';

const drawn = (markdown: string, path = 'page.md'): string =>
  renderToStaticMarkup(createElement(PageView, { page: { path, title: '', markdown, passages: [] }, onOpen() {} }));

test("the technician's pages are there, and the developers' are not", () => {
  const paths = PAGES.map(({ path }) => path).join(' ');
  expect(paths).toContain('devices/axell.md');
  expect(paths).not.toMatch(/architecture|development|performance|formats|commands\//);
});

test('every link to a heading finds it, and every picture is bundled', () => {
  const broken = PAGES.flatMap(({ path, markdown }) =>
    [...markdown.matchAll(/(!?)\[[^\]]*\]\(([^)]+)\)/g)]
      .filter(([, picture, link = '']) => {
        const { path: target = '', anchor } = resolve(path, link) ?? {};
        if (picture) return !pictureAt(target);
        return anchor && pagesAt(target).some(({ passages }) => passages.every((one) => one.anchor !== anchor));
      })
      .map(([link]) => `${path}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('a heading is drawn with the anchor that the search leads to', () => {
  for (const { markdown, path, passages } of PAGES) {
    const anchors = [...drawn(markdown, path).matchAll(/data-anchor="([^"]*)"/g)].map(([, anchor]) => anchor);
    expect(anchors).toEqual(passages.map(({ anchor }) => anchor));
  }
});

test('a page holds no markup of its own, and nothing that leaves the program', () => {
  const page = drawn('<b>a</b> [b](https://example.com/c) ![d](https://example.com/e.png) [f](../README.md)');
  expect(page).not.toMatch(/<(?:b|a|img)\b/);
  expect(page).toContain('(https://example.com/c)');
});
