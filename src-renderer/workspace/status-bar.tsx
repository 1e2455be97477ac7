import { CirclePause, Radio, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatDuration } from '#shared/format';
import type { LinkState } from '#shared/model/connection';
import { describeLine } from '#shared/profile';
import { formatBytes } from '#shared/sizes';
import { contributions } from '../feature';
import { useConnectionId, useSite, useStatus } from '../state/connection';
import { useNow } from '../state/now';
import { useView } from '../state/view';
import { Toned } from '../ui/badge';
import { Parts } from '../ui/parts';

const LINK_WORDS: Record<Exclude<LinkState['kind'], 'open'>, string> = {
  opening: 'Connecting',
  reconnecting: 'Reconnecting',
  released: 'Port released',
  failed: 'Not connected',
};

/** While the panels are live, a value this young needs no clock, and an idle window draws nothing. */
const JUST_NOW_MS = 15_000;

function Age({ panel, live }: { panel: string | undefined; live: boolean }): ReactNode {
  const now = useNow(live ? 5000 : 1000);
  const words = useSite(({ freshness, panels }) => {
    const readAt = (freshness[panel ?? ''] ?? freshness[panels[0] ?? ''])?.at;
    if (readAt === undefined) return null;
    return live && now - readAt < JUST_NOW_MS ? 'just now' : `${formatDuration(now - readAt)} ago`;
  });
  return words && <span>read {words}</span>;
}

/** Live or paused, why, and how old the values of the panel on show are. */
function Freshness(): ReactNode {
  const connection = useConnectionId();
  const chosen = useView(({ panels }) => panels[connection]?.split('/')[0]);
  const { link, paused } = useStatus((status) => ({ link: status.link.kind, paused: status.paused }));
  const hasPanels = useSite(({ panels }) => panels.length > 0);
  const age = <Age panel={chosen} live={link === 'open' && !paused} />;

  if (link === 'open' && !hasPanels) return <Toned tone="good">Connected</Toned>;
  const [tone, icon, words] =
    link !== 'open'
      ? (['neutral', Unplug, LINK_WORDS[link]] as const)
      : paused
        ? (['warning', CirclePause, `Paused: ${paused}`] as const)
        : (['good', Radio, 'Panels live'] as const);
  return (
    <>
      <Toned tone={tone} icon={icon}>
        {words}
      </Toned>
      {age}
    </>
  );
}

function Counters(): ReactNode {
  const { line, rx, tx } = useStatus((status) => ({
    line: status.line && describeLine(status.line),
    rx: formatBytes(status.rxBytes),
    tx: formatBytes(status.txBytes),
  }));
  return (
    <>
      {line && (
        <span className="line-figure" title="Line settings">
          {line}
        </span>
      )}
      <span className="line-figure" title="Received">
        rx {rx}
      </span>
      <span className="line-figure" title="Sent">
        tx {tx}
      </span>
    </>
  );
}

export function StatusBar(): ReactNode {
  const stale = useStatus(({ link, paused }) => link.kind !== 'open' || paused !== null);
  const hasPanels = useSite(({ panels }) => panels.length > 0);
  return (
    <section data-stale={(stale && hasPanels) || undefined} className="status-bar" aria-label="Status" data-region>
      <Freshness />
      <span className="grow" />
      <Parts parts={contributions('statusItems')} />
      <Counters />
    </section>
  );
}
