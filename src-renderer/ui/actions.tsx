import type { ReactNode } from 'react';
import { connectionApi } from '#shared/api/connection';
import type { Values } from '#shared/catalog/types';
import type { Action } from '#shared/model/site';
import { api } from '../state/api';
import { useConnectionId, useSite } from '../state/connection';
import { askValues } from './ask';
import { Button } from './button';
import { Menu } from './menu';
import { attempt } from './toast';

/** Asks for the action's values, if it takes any, and starts its job. The job itself confirms a disruptive one. */
export async function runAction(connection: string, action: Action, subject?: string): Promise<void> {
  const start = (values: Values): Promise<string> =>
    api(connectionApi.act, { connection, action: action.id, subject, values });
  const { label, help, params = [] } = action;
  if (params.length === 0) await attempt(() => start({}));
  else await askValues({ title: label, text: help, params, submit: label, onSubmit: start });
}

function offeredOn(actions: readonly Action[], subject: string): Action[] {
  return actions.filter(({ only }) => !only || only.includes(subject));
}

/** The actions for each alarm, each node, or each row of one table. */
export function useActionsOn(on: NonNullable<Action['on']>): Action[] {
  const nameOf = (place: Action['on']): string | undefined => (typeof place === 'object' ? `#${place.table}` : place);
  return useSite(({ actions }) => actions.filter((action) => nameOf(action.on) === nameOf(on)));
}

interface ActionButtonsProps {
  actions: readonly Action[];
  subject?: string;
  /** How many get a button; the others go in a menu. */
  most?: number;
  small?: boolean;
}

export function ActionButtons({ actions, subject, most = 3, small }: ActionButtonsProps): ReactNode {
  const connection = useConnectionId();
  const offered = subject === undefined ? actions : offeredOn(actions, subject);
  const captionOf = ({ label, params, risk }: Action): string =>
    params?.length || risk === 'disruptive' ? `${label}…` : label;
  const more = offered.slice(most).map((action) => ({
    label: captionOf(action),
    hint: action.unavailable ?? action.help,
    disabled: Boolean(action.unavailable),
    run: () => runAction(connection, action, subject),
  }));
  return (
    <>
      {offered.slice(0, most).map((action) => (
        <Button
          key={action.id}
          small={small}
          disabled={Boolean(action.unavailable)}
          title={action.unavailable ?? action.help}
          onClick={() => runAction(connection, action, subject)}
        >
          {captionOf(action)}
        </Button>
      ))}
      {more.length > 0 && <Menu label={most > 0 ? 'More actions' : 'Actions'} iconOnly small={small} items={more} />}
    </>
  );
}
