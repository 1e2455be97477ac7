// What any device may put in a panel, by the panel's name.
import { CircleHelp } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PanelName } from '#shared/model/site';
import { contributions } from '../feature';
import { useJobs, useSite, useStatus } from '../state/connection';
import { useJobPlace } from '../state/job-places';
import { useReplayed } from '../state/replay';
import { ActionButtons } from './actions';
import { Card, Scroll } from './card';
import { Facts } from './facts';
import { JobView } from './job-view';
import { ProblemNotice } from './notice';
import { Parts } from './parts';
import { SiteTable } from './site-table';
import { Empty, Loading } from './states';

interface Named {
  panel: PanelName;
}

/** The panel's own actions, for its toolbar. */
export function PanelActions({ panel, most, except = [] }: Named & { most?: number; except?: string[] }): ReactNode {
  const actions = useSite((site) =>
    site.actions.filter((action) => action.panel === panel && !action.on && !except.includes(action.id)),
  );
  return <ActionButtons actions={actions} most={most} />;
}

/** Why the last reading failed. What was read before it stays on show. */
export function PanelProblem({ panel }: Named): ReactNode {
  const problem = useSite(({ freshness }) => freshness[panel]?.problem);
  return <div className="strips">{problem && <ProblemNotice tone="warning" problem={problem} />}</div>;
}

/** The panel's jobs, in full. While this is on screen, the corner of the window leaves them out. */
export function PanelJobs({ panel, brief }: Named & { brief?: boolean }): ReactNode {
  useJobPlace(panel);
  return useJobs((job) => job.panel === panel).map((job) => <JobView key={job.id} job={job} brief={brief} />);
}

function PanelFacts({ panel }: Named): ReactNode {
  const groups = useSite(({ facts }) => facts.filter((group) => group.panel === panel && group.facts.length > 0));
  if (groups.length === 0) return null;
  return (
    <div className={groups.length > 1 ? 'columns' : undefined}>
      {groups.map(({ id, title, facts }) => (
        <Card key={id} title={title}>
          <Facts facts={facts} />
        </Card>
      ))}
    </div>
  );
}

/** The panel's facts, then its tables, then the sections that other features add. */
export function PanelContent({ panel }: Named): ReactNode {
  const tables = useSite((site) => site.tables.filter((table) => table.panel === panel));
  return (
    <>
      <PanelFacts panel={panel} />
      {tables.map((table) => (
        <SiteTable key={table.id} table={table} />
      ))}
      <Parts parts={contributions('sections').filter((section) => section.panel === panel)} />
    </>
  );
}

/** For a panel with nothing to show: says why, or shows `children` once the device has been read and has nothing. */
export function Unread({ panel, children }: Named & { children: ReactNode }): ReactNode {
  const freshness = useSite((site) => site.freshness[panel]);
  const paused = useStatus((status) => status.paused);
  const replayed = useReplayed();
  if (!freshness && replayed) return <Empty icon={CircleHelp} title="Not known, since it had not been read by then" />;
  if (!freshness) return <Loading label={paused ? `Not read yet: ${paused}.` : 'Reading the device…'} />;
  return freshness.problem ? <Empty icon={CircleHelp} title="Not known, since it could not be read" /> : children;
}

/** A whole panel: a toolbar of `tools` and its actions, over its jobs, `children` and content. */
export function PanelPage({ panel, tools, children }: Named & { tools?: ReactNode; children?: ReactNode }): ReactNode {
  return (
    <>
      <div className="toolbar panel-toolbar">
        {tools}
        <PanelActions panel={panel} />
      </div>
      <Scroll label={`Contents of ${panel}`}>
        <PanelJobs panel={panel} />
        {children}
        <PanelContent panel={panel} />
      </Scroll>
    </>
  );
}
