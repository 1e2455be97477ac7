import { Children, isValidElement, type ReactNode, useMemo } from 'react';
import Markdown, { type Components } from 'react-markdown';
import gfm from 'remark-gfm';
import { anchorOf, type Page, pagesAt, pictureAt, resolve } from './manual';
import type { Place } from './place';

function textOf(content: ReactNode): string {
  return Children.toArray(content)
    .map((child) => (isValidElement<{ children?: ReactNode }>(child) ? textOf(child.props.children) : String(child)))
    .join('');
}

type Open = (place: Place) => void;

interface PageLinkProps {
  to: Place;
  onOpen: Open;
  current?: boolean;
  children: ReactNode;
}

export function PageLink({ to, onOpen, current, children }: PageLinkProps): ReactNode {
  return (
    <a
      href={`#${to.path}`}
      aria-current={current ? 'page' : undefined}
      onClick={(event) => {
        event.preventDefault();
        onOpen(to);
      }}
      onAuxClick={(event) => event.preventDefault()}
    >
      {children}
    </a>
  );
}

function heading(Tag: 'h1' | 'h2' | 'h3' | 'h4'): Components['h1'] {
  return ({ children }) => (
    <Tag tabIndex={-1} data-anchor={anchorOf(textOf(children))}>
      {children}
    </Tag>
  );
}

function componentsFor(path: string, onOpen: Open): Components {
  return {
    h1: heading('h1'),
    h2: heading('h2'),
    h3: heading('h3'),
    h4: heading('h4'),
    // The window goes nowhere else, so a link that leaves the manual only says where it leads.
    a({ href = '', children }) {
      const place = resolve(path, href);
      if (place && pagesAt(place.path).length > 0)
        return (
          <PageLink to={place} onOpen={onOpen}>
            {children}
          </PageLink>
        );
      if (!URL.canParse(href)) return <span title={`Not in this manual: ${href}`}>{children}</span>;
      return (
        <>
          {children} <span className="muted">({href})</span>
        </>
      );
    },
    img({ src = '', alt }) {
      const picture = pictureAt(resolve(path, src)?.path ?? '');
      return picture ? <img src={picture} alt={alt} /> : alt;
    },
  };
}

export function PageView({ page: { path, markdown }, onOpen }: { page: Page; onOpen: Open }): ReactNode {
  return useMemo(
    () => (
      <Markdown skipHtml remarkPlugins={[gfm]} components={componentsFor(path, onOpen)}>
        {markdown}
      </Markdown>
    ),
    [path, markdown, onOpen],
  );
}
