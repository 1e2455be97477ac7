import '../workspace/workspace.css';
import './visits.css';
import { History } from 'lucide-react';
import { type ReactNode, useDeferredValue, useMemo, useState } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { type Recording, SiteHistory } from '#shared/model/recording';
import { ConnectionContext } from '../state/connection';
import { useLoad } from '../state/load';
import { ReplayContext, type Replayed } from '../state/replay';
import { showPage, showPanel, useView } from '../state/view';
import { Traffic } from '../traffic/traffic';
import { Badge } from '../ui/badge';
import { Button } from '../ui/button';
import { Notice } from '../ui/notice';
import { PanelPage, PanelProblem } from '../ui/panel';
import { Await, Boundary, Empty } from '../ui/states';
import { Tabs } from '../ui/tabs';
import { panelsOf } from '../workspace/panels';
import { CaptureView } from './capture-view';
import { REPLAYED, replayedAt } from './moment';
import { showVisit, useShowing, VISITS_PAGE } from './showing';
import { TimeSlider } from './time-slider';
import { Timeline } from './timeline';
import { VisitButtons } from './visit-buttons';

/** They ask the device for what they show, so there is nothing of them to replay. */
const LIVE_PANELS = ['settings', 'sheet'];

function Panels({ replayed, names }: { replayed: Replayed; names: string[] }): ReactNode {
  const panels = panelsOf({ ...replayed, site: { ...replayed.site, panels: names } }).filter(
    ({ name }) => names.includes(name) && !LIVE_PANELS.includes(name),
  );
  const chosen = useView((view) => view.panels[REPLAYED]?.split('/')[0]);
  const shown = panels.find(({ name }) => name === chosen) ?? panels[0];
  if (!shown) return <Empty title="This device has no panels" />;
  const { name, view: View } = shown;
  return (
    <section className="fill" aria-label="Recorded panels" data-region>
      <Tabs
        label="Recorded panels"
        tabs={panels.map((panel) => ({ value: panel.name, label: panel.label, count: panel.count?.(replayed.site) }))}
        value={name}
        onChange={(next) => showPanel(REPLAYED, next)}
      >
        <PanelProblem panel={name} />
        <Boundary key={name}>{View ? <View /> : <PanelPage panel={name} />}</Boundary>
      </Tabs>
    </section>
  );
}

function Record(props: { recording: Recording; at: number; onChange(at: number): void }): ReactNode {
  const { capture, events } = props.recording;
  const captured = capture.length > 0 || events.length > 0;
  const tabs = (captured ? ['Timeline', 'Traffic', 'Capture'] : ['Traffic']).map((label) => ({ value: label, label }));
  const [shown, show] = useState(captured ? 'Timeline' : 'Traffic');
  return (
    <section className="fill" aria-label="Record" data-untimed={!props.recording.timed || undefined} data-region>
      <Tabs label="Record" tabs={tabs} value={shown} onChange={show}>
        <Boundary key={shown}>
          {shown === 'Timeline' && <Timeline {...props} />}
          {shown === 'Traffic' && <Traffic />}
          {shown === 'Capture' && <CaptureView capture={capture} at={props.at} />}
        </Boundary>
      </Tabs>
    </section>
  );
}

function Replay({ recording, visit }: { recording: Recording; visit: string | null }): ReactNode {
  const [wanted, moveTo] = useState(recording.endedAt);
  const at = useDeferredValue(wanted);
  const history = useMemo(() => new SiteHistory(recording.frames), [recording]);
  // Those of the end, so that the tabs stand still under the slider.
  const names = useMemo(() => history.at().panels, [history]);
  const replayed = useMemo(() => replayedAt(recording, history, at), [recording, history, at]);
  return (
    <ConnectionContext value={REPLAYED}>
      <ReplayContext value={replayed}>
        <div className="workspace-head" data-region>
          <h1 className="clip">{recording.title}</h1>
          <Badge icon={History} title="Nothing here is sent to any device">
            Replay
          </Badge>
          {recording.simulated && <Badge tone="info">Simulated</Badge>}
          <span className="grow" />
          {visit && <VisitButtons visit={visit} onStruck={() => showVisit(visit)} />}
        </div>
        <div className="strips">
          {recording.gaps.length > 0 && <Notice tone="warning">{recording.gaps.join(' ')}</Notice>}
        </div>
        <div className="workspace">
          <Group>
            <Panel className="pane" defaultSize="45%" minSize={200}>
              <Record recording={recording} at={at} onChange={moveTo} />
            </Panel>
            <Separator className="divider" aria-label="Width of the record" />
            <Panel className="pane" minSize={320}>
              <div className="strips">
                {replayed.site.banners.map(({ id, tone, text }) => (
                  <Notice key={id} tone={tone}>
                    {text}
                  </Notice>
                ))}
              </div>
              <Panels replayed={replayed} names={names} />
            </Panel>
          </Group>
        </div>
        <TimeSlider recording={recording} at={wanted} onChange={moveTo} />
      </ReplayContext>
    </ConnectionContext>
  );
}

export function ReplayPage(): ReactNode {
  const { round, load, visit } = useShowing();
  const loaded = useLoad(async (signal) => load?.(signal), String(round));
  return (
    <Await loaded={loaded} label="Reading the recording…">
      {(recording) =>
        recording ? (
          <Replay key={round} recording={recording} visit={visit} />
        ) : (
          <Empty icon={History} title="Nothing is being replayed">
            <Button onClick={() => showPage(VISITS_PAGE)}>Choose a visit</Button>
          </Empty>
        )
      }
    </Await>
  );
}
