import { RefreshCw } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useRef } from 'react';
import { type ScreenContent, settingsApi } from '#shared/api/settings';
import { placeOf, type SettingsScreen } from '#shared/model/settings';
import { api } from '../state/api';
import { useAttention } from '../state/attention';
import { useConnectionId, useJobs, useSite, useStatus } from '../state/connection';
import { isRunning } from '../state/jobs';
import { useLoad } from '../state/load';
import { ActionButtons } from '../ui/actions';
import { IconButton } from '../ui/button';
import { Scroll } from '../ui/card';
import { Notice } from '../ui/notice';
import { PanelContent, PanelJobs, PanelProblem } from '../ui/panel';
import { Await } from '../ui/states';
import { useEditor } from './editor';
import { GroupFields, GroupTable } from './groups';
import { useDraft } from './pending';

interface ScreenProps {
  screen: SettingsScreen;
  node: string | undefined;
  /** Goes first in the toolbar. */
  chooser: ReactNode;
}

/** Runs once the line is free after a write, a restart or a time away from the prompt. */
function useAfterChange(run: () => void): void {
  const away = useStatus(({ stance, link }) => link.kind !== 'open' || ['login', 'away'].includes(stance.kind));
  const working = useJobs(isRunning).length > 0;
  const revision = useSite((site) => site.revision);
  const readAt = useRef<number | undefined>(revision);
  const readAgain = useEffectEvent(run);
  useEffect(() => {
    if (away) readAt.current = undefined;
    if (away || working || readAt.current === revision) return;
    readAt.current = revision;
    readAgain();
  }, [away, working, revision]);
}

/** Brings the setting that the search has led to into sight, and gives it the keys. */
function useSought({ settings }: ScreenContent): void {
  const [{ sought }, update] = useDraft();
  useEffect(() => {
    if (!sought || settings.every(({ id }) => id !== sought)) return;
    const marked = document.querySelectorAll(`[data-setting="${CSS.escape(sought)}"]`);
    const setting = [...marked].find((element) => element.checkVisibility());
    setting?.scrollIntoView({ block: 'center' });
    setting?.querySelector<HTMLElement>('input, select, textarea')?.focus();
    update(() => ({ sought: undefined }));
  });
}

function Groups({
  content,
  node,
  place,
}: {
  content: ScreenContent;
  node: string | undefined;
  place: string;
}): ReactNode {
  const editor = useEditor(content, node);
  useSought(content);
  const live = useSite(({ facts }) => facts.flatMap((group) => (group.panel === `${place}/live` ? group.facts : [])));
  const { settings } = content;
  return [...new Set(settings.map(({ group }) => group))].map((title) => {
    const inGroup = (row: boolean): typeof settings => settings.filter((it) => it.group === title && !!it.row === row);
    const [rows, fields] = [inGroup(true), inGroup(false)];
    return [
      rows.length > 0 && <GroupTable key={`rows ${title}`} title={title} settings={rows} editor={editor} live={live} />,
      fields.length > 0 && <GroupFields key={title} title={title} settings={fields} editor={editor} />,
    ];
  });
}

export function Screen({ screen, node, chooser }: ScreenProps): ReactNode {
  const connection = useConnectionId();
  const [own, place] = [placeOf(screen.id), placeOf(screen.id, node)];
  useAttention(own, node);
  const content = useLoad((signal) => api(settingsApi.read, { connection, node, screen: screen.id }, signal), place);
  useAfterChange(content.reload);
  const actions = useSite((site) => site.actions.filter(({ panel, on }) => panel === place && !on));
  const account = useSite((site) => site.account);
  const paused = useStatus((status) => status.paused);
  const tablesFirst = content.kind === 'ready' && !content.value.settings.some(({ row }) => row);

  return (
    <>
      <div className="toolbar">
        {chooser}
        <small className="grow muted">
          {!chooser && actions.length < 2 && 'An edit is sent only after your review.'}
        </small>
        <ActionButtons actions={actions} subject={node} most={2} />
        <IconButton icon={RefreshCw} label="Read again" onClick={content.reload} />
      </div>
      <Scroll label={screen.title}>
        {account?.readOnly && (
          <Notice>
            {account.user ?? 'This account'} has read-only access, so nothing here can be edited. Log in with an account
            that may write.
          </Notice>
        )}
        <PanelProblem panel={own} />
        <PanelJobs panel="settings" />
        <PanelJobs panel={own} />
        {place !== own && <PanelJobs panel={place} />}
        {tablesFirst && <PanelContent panel={place} />}
        <Await loaded={content} label={paused ? `Not read yet: ${paused}.` : 'Reading the settings…'}>
          {(value) => <Groups content={value} node={node} place={place} />}
        </Await>
        {content.kind !== 'loading' && !tablesFirst && <PanelContent panel={place} />}
        {content.kind !== 'loading' && <PanelContent panel={`${place}/below`} />}
        {screen.help && <p className="muted">{screen.help}</p>}
      </Scroll>
    </>
  );
}
