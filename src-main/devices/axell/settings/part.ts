import { placeOf } from '#shared/model/settings';
import type { Action } from '#shared/model/site';
import type { Poll } from '../../../session/poll';
import type { ActionHandler } from '../../device';
import type { Part, View } from '../../kit/part';
import type { PartContext } from '../context';
import { inventory } from './screens/inventory';
import { nodes } from './screens/nodes';
import { modem, network, reporting } from './screens/remote';
import type { Screen, Sight, Task } from './screens/screen';
import { site } from './screens/site';
import { users } from './screens/users';
import { alarms, inputs } from './screens/wiring';
import { settingsTable } from './table';

const SCREENS = [site, alarms, inputs, reporting, modem, network, users, nodes, inventory];
/** How soon a screen notices that the person has chosen another node. It costs no request. */
const GLANCE_MS = 500;

const tasksOf = (screen: Screen): [string, Task][] => Object.entries(screen.tasks ?? {});

function actionsOf(screen: Screen, sight: Sight): Action[] {
  const { unit, roster } = sight;
  return tasksOf(screen).flatMap(([id, { open, offered, run: _run, ...task }]): Action | [] => {
    if (offered?.(sight) === false) return [];
    const action = {
      id,
      ...task,
      panel: placeOf(screen.id, unit),
      unavailable: open ? undefined : sight.cannotWrite(),
    };
    if (unit === undefined) return action;
    const consequence = task.consequence && `On ${roster.find(unit)?.label ?? unit}: ${task.consequence}`;
    // A row's own name says which node it is on, so the offer on the cable serves it too.
    return task.on ? [] : { ...action, only: [unit], consequence };
  });
}

/** The Settings panel: the settings themselves, and each screen's live values, lists and actions. */
export function settingsPart(context: PartContext): Part {
  const { driver } = context;
  const screens = (): Screen[] => SCREENS.filter(({ fitted }) => fitted?.(context) ?? true);
  const sightOf = (unit: string | undefined): Sight => ({ ...context, unit });
  const isShown = ({ id }: Screen): boolean => driver.attention.panels.includes(placeOf(id));
  const attended = (screen: Screen): Sight => sightOf(isShown(screen) ? driver.attention.node : undefined);
  /** By place. */
  const readAt = new Map<string, number>();

  const view = (): View => {
    const drawn = screens().map((screen) => {
      const sight = attended(screen);
      const panel = placeOf(screen.id, sight.unit);
      const { facts = [], live, tables = [], below = [] } = (readAt.has(panel) && screen.show?.(sight)) || {};
      const inRows = live ? [{ id: `${screen.id}Live`, panel: `${panel}/live`, title: screen.title, facts: live }] : [];
      return {
        facts: [...facts.map((group) => ({ ...group, panel })), ...inRows],
        tables: [
          ...tables.map((table) => ({ ...table, panel })),
          ...below.map((table) => ({ ...table, panel: `${panel}/below` })),
        ],
        // The first offer that fits is taken, so a node's come before those for anyone.
        actions: [...(sight.unit ? actionsOf(screen, sight) : []), ...actionsOf(screen, sightOf(undefined))],
      };
    });
    return {
      facts: drawn.flatMap(({ facts }) => facts),
      tables: drawn.flatMap(({ tables }) => tables),
      actions: drawn.flatMap(({ actions }) => actions),
    };
  };

  const pollOf = (screen: Screen): Poll => ({
    name: placeOf(screen.id),
    panels: [placeOf(screen.id)],
    onlyWhenShown: true,
    shownEveryMs: GLANCE_MS,
    async run(wire) {
      const sight = attended(screen);
      const place = placeOf(screen.id, sight.unit);
      const answers = context.roster.reachable.some(({ unit }) => unit === sight.unit);
      if (answers && driver.clock.now() - (readAt.get(place) ?? -Infinity) >= (screen.everyMs ?? 0)) {
        readAt.set(place, driver.clock.now());
        await screen.read?.(wire, sight);
      }
      context.kit.redraw();
    },
  });

  const handlerOf =
    (task: Task): ActionHandler =>
    (call) => {
      const node = task.on ? call.subject?.split(' on ')[1] : call.subject;
      return task.run(call, sightOf(node === undefined ? undefined : context.roster.unitAt(node)));
    };

  const readAgain = (): void => {
    for (const place of readAt.keys()) readAt.set(place, -Infinity);
  };

  return {
    ...settingsTable(driver.profile),
    get screens() {
      return screens().map(({ id, title, help }) => ({ id, title, help }));
    },
    polls: SCREENS.filter(({ read }) => read).map(pollOf),
    actions: Object.fromEntries(SCREENS.flatMap(tasksOf).map(([id, task]) => [id, handlerOf(task)])),
    observe: ({ verb }) => void (verb === 'read' || readAgain()),
    restarted: readAgain,
    view,
  };
}
