import { ClipboardCheck, RefreshCw } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent } from 'react';
import { checkApi } from '#shared/api/check';
import { formatDuration, formatTime } from '#shared/format';
import { isUnread, type SiteCheck, type Verdict, verdictOn } from '#shared/model/finding';
import { api } from '../state/api';
import { useConnectionId, useJobs, useStatus } from '../state/connection';
import { isRunning } from '../state/jobs';
import { useLoad } from '../state/load';
import { useNow } from '../state/now';
import type { Tint } from '../ui/badge';
import { Button } from '../ui/button';
import { Scroll } from '../ui/card';
import { Notice } from '../ui/notice';
import { PanelJobs } from '../ui/panel';
import { Await, Empty } from '../ui/states';
import { attempt } from '../ui/toast';
import { Claims, ClaimsSoFar } from './claims';
import { Findings } from './findings';
import { startCheck } from './start';
import './check.css';

const TINTS: Record<Verdict['kind'], Tint> = { stay: 'bad', unknown: 'warning', judge: 'warning', leave: 'good' };

function Result({ findings, claims, outdated }: SiteCheck): ReactNode {
  const { kind, text } = verdictOn(findings);
  return (
    <>
      <Notice tone={outdated ? 'neutral' : TINTS[kind]}>
        <strong className="verdict">{outdated ? 'The site has changed since this check. Check again.' : text}</strong>
      </Notice>
      <Findings title="Findings" findings={findings.filter((finding) => !isUnread(finding))} />
      <Findings title="Not read, so not passed" findings={findings.filter(isUnread)} />
      <Claims title="What was checked" claims={claims} />
    </>
  );
}

export function Check(): ReactNode {
  const connection = useConnectionId();
  const [job] = useJobs((each) => each.panel === 'check' && isRunning(each));
  const running = job !== undefined;
  const paused = useStatus((status) => status.paused);
  const last = useLoad((signal) => api(checkApi.last, { connection }, signal), `${connection} ${running}`);
  // A result goes out of date while it is on show.
  const now = useNow();
  const reload = useEffectEvent((_tick: number) => last.reload());
  useEffect(() => reload(now), [now]);

  const check = last.kind === 'ready' ? last.value : null;
  const start = (): unknown => attempt(() => startCheck(connection).then(last.reload));
  return (
    <>
      <div className="toolbar panel-toolbar">
        <span className="muted grow">
          {running && paused && `Waiting: ${paused}.`}
          {check && `Checked at ${formatTime(check.at)}, ${formatDuration(now - check.at)} ago`}
        </span>
        <Button variant="primary" icon={RefreshCw} busy={running} onClick={start}>
          {check ? 'Check again' : 'Check the site'}
        </Button>
      </div>
      <Scroll label="Contents of check">
        <PanelJobs panel="check" />
        {job && <ClaimsSoFar key={job.id} settled={job.steps.at(-1)?.progress?.done ?? 0} />}
        {!running && (
          <Await loaded={last}>
            {(value) =>
              value ? (
                <Result {...value} />
              ) : (
                <Empty icon={ClipboardCheck} title="Can I leave?">
                  The check looks for whatever would bring you back here. It only reads, and changes nothing.
                </Empty>
              )
            }
          </Await>
        )}
      </Scroll>
    </>
  );
}
