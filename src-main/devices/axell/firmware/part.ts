import type { Action, Banner, Table, Tone } from '#shared/model/site';
import { fault } from '#shared/problem';
import type { ActionHandler } from '../../device';
import type { View } from '../../kit/part';
import { get, readLine } from '../catalog';
import type { PartFactory } from '../context';
import { handlers } from './actions';
import { Logins } from './logins';
import { ACTIVITY_TABLE, offers } from './offers';
import type { Notes } from './run';
import { SITE_PANEL } from './site-record';
import { type Activity, activitiesIn, readStanding, verdictOn } from './standing';
import { sentence } from './target';

const POLL = 'upgrade';
const FOLLOW_MS = 5000;
const STATES: Record<Activity['state'], { label: string; tone?: Tone }> = {
  running: { label: 'In progress' },
  done: { label: 'Done', tone: 'good' },
  failed: { label: 'Failed', tone: 'bad' },
  'failed-restarting': { label: 'Failed, restarting', tone: 'bad' },
};

function activityTable(activities: Activity[]): Table {
  const labels = { what: 'What', file: 'File', state: 'State', message: 'Detail' };
  return {
    id: ACTIVITY_TABLE,
    panel: 'firmware',
    title: 'Since the last restart',
    columns: Object.entries(labels).map(([id, label]) => ({ id, label })),
    rows: activities.map(({ id, what, file, state, message }) => ({
      id,
      cells: { what, file, state: STATES[state].label, message },
      tone: STATES[state].tone,
    })),
    empty: 'Nothing has been downloaded, deployed or installed.',
  };
}

export const upgrades: PartFactory = (context) => {
  const { driver, kit, replies } = context;
  const notes: Notes = {};
  let busy = false;
  /** The note on which the readings are recent enough to pass a verdict. */
  let judged: Notes['unfinished'];
  const open = (): Notes['unfinished'] => (notes.unfinished?.dismissed ? undefined : notes.unfinished);

  function banners(activities: Activity[]): Banner[] {
    const [unfinished, { stranded }] = [open(), notes];
    const installing = activities.find(({ kind, state }) => kind === 'install' && state === 'running');
    const found: Banner[] = [];
    if (unfinished && unfinished === judged) {
      found.push({ id: 'upgrade', ...verdictOn(unfinished, replies), action: 'firmware.dismiss' });
    } else if (installing) {
      found.push({ id: 'upgrade', tone: 'warning', text: `${installing.file} is being installed. Keep the power on.` });
    }
    if (stranded) {
      const text = sentence(`${stranded.label} may still be in direct access, where its alarms go unwatched`);
      found.push({ id: 'stranded', tone: 'bad', text, action: 'firmware.pauseBus' });
    }
    return found;
  }

  function view(): View {
    const activities = activitiesIn(replies);
    const { site } = notes;
    // A deployment that went well says nothing of the installation after it, which the site's table has.
    const listed = activities.filter(
      ({ id, kind, state }) => !(kind === 'deploy' && state === 'done' && site?.unit({ label: id, node: id })),
    );
    const waiting = (action: Action): Action =>
      busy && action.panel === SITE_PANEL ? { ...action, unavailable: 'Firmware work is under way.' } : action;
    return {
      actions: offers(context, notes, activities).map(waiting),
      tables: [
        ...(site ? [site.table(({ node }) => replies.value(get('SWV', { unit: node })))] : []),
        ...(listed.length > 0 ? [activityTable(listed)] : []),
      ],
      banners: busy ? [] : banners(activities),
    };
  }

  const actions = Object.entries(handlers(context)).map(([name, handler]): [string, ActionHandler] => [
    `firmware.${name}`,
    async ({ job, wire, ...call }) => {
      if (busy)
        throw fault('busy', 'Other firmware work is under way on this connection.', 'Wait for it, or cancel it.');
      busy = true;
      kit.redraw();
      try {
        return await handler(
          { job, wire, driver, notes, redraw: () => kit.redraw(), logins: new Logins(job, driver) },
          call,
        );
      } finally {
        busy = false;
        kit.redraw();
        for (const poll of [POLL, 'firmware', 'identity', 'nodes']) driver.refresh(poll);
      }
    },
  ]);

  return {
    actions: Object.fromEntries(actions),
    view,
    polls: [
      {
        name: POLL,
        panels: ['firmware'],
        shownEveryMs: 3 * FOLLOW_MS,
        get everyMs() {
          const moving =
            open()?.stage === 'installing' || activitiesIn(replies).some(({ state }) => state === 'running');
          return moving || notes.stranded ? FOLLOW_MS : undefined;
        },
        async run(wire) {
          const [unfinished, { stranded }] = [open(), notes];
          await readStanding(wire, context, unfinished);
          if (stranded && (await wire.send(readLine('SWV'), { node: stranded.node })).ok) notes.stranded = undefined;
          if (unfinished)
            notes.site?.settle(unfinished.whom, replies.value(get('SWV', { unit: unfinished.whom.node })));
          judged = unfinished;
          kit.redraw();
        },
      },
    ],
  };
};
