import './help.css';
import { ArrowLeft, Search } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { openSearch } from '../shell/overlays';
import { Button, IconButton } from '../ui/button';
import { isAboutDevice, PAGES, type Page, pagesAt } from './manual';
import { PageLink, PageView } from './page-view';
import { goBack, type Place, showHelp, useTrail } from './place';

const FRONT: Place = { path: PAGES[0]?.path ?? '' };

function Links({ pages, current }: { pages: Page[]; current?: string }): ReactNode {
  return (
    <ul>
      {pages.map(({ path, title }) => (
        <li key={path}>
          <PageLink to={{ path }} onOpen={showHelp} current={path === current}>
            {title}
          </PageLink>
        </li>
      ))}
    </ul>
  );
}

export function Help(): ReactNode {
  const trail = useTrail();
  const place = trail.at(-1) ?? FRONT;
  const pages = pagesAt(place.path);
  const page = pages.find(({ path }) => path === place.path);
  const article = useRef<HTMLElement>(null);

  useEffect(() => {
    const headings = [...(article.current?.querySelectorAll<HTMLElement>('[data-anchor]') ?? [])];
    const heading = headings.find(({ dataset }) => dataset.anchor === place.anchor) ?? headings[0];
    heading?.scrollIntoView();
    heading?.focus();
  }, [place]);

  return (
    <div className="help">
      <nav className="help-contents" aria-label="Contents">
        <div className="row">
          <IconButton icon={ArrowLeft} label="Back" disabled={trail.length === 0} onClick={goBack} />
          <Button icon={Search} onClick={() => openSearch()}>
            Search the manual
          </Button>
        </div>
        <Links pages={PAGES.filter((one) => !isAboutDevice(one))} current={place.path} />
        <h2>Devices</h2>
        <Links pages={PAGES.filter(isAboutDevice)} current={place.path} />
      </nav>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <article ref={article} className="help-page" aria-label={page?.title ?? 'Pages'} tabIndex={0}>
        {page ? <PageView page={page} onOpen={showHelp} /> : <Links pages={pages} />}
      </article>
    </div>
  );
}
