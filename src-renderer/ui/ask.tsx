// Dialogs that are awaited, for code that is not a component.
import { Fragment, type ReactNode } from 'react';
import { create } from 'zustand';
import type { Values } from '#shared/catalog/types';
import { Button } from './button';
import { Dialog } from './dialog';
import { Notice } from './notice';
import { ParamForm, type ParamFormProps } from './param-form';

const useDialogs = create<{ id: number; dialog: ReactNode }[]>(() => []);
let lastId = 0;

/** Shows what `draw` returns, outside any connection's context, until it calls `close`. */
export function openDialog<T = void>(draw: (close: (answer: T) => void) => ReactNode): Promise<T> {
  return new Promise((resolve) => {
    const id = ++lastId;
    const dialog = draw((answer) => {
      useDialogs.setState((dialogs) => dialogs.filter((other) => other.id !== id), true);
      resolve(answer);
    });
    useDialogs.setState((dialogs) => [...dialogs, { id, dialog }], true);
  });
}

export function Dialogs(): ReactNode {
  return useDialogs().map(({ id, dialog }) => <Fragment key={id}>{dialog}</Fragment>);
}

export interface Confirmation {
  title: string;
  consequence: string;
  /** The verb on the button. */
  proceed: string;
  detail?: ReactNode;
}

export function ConfirmDialog(props: Confirmation & { onAnswer(confirmed: boolean): void }): ReactNode {
  const { title, consequence, proceed, detail, onAnswer } = props;
  return (
    <Dialog title={title} onClose={() => onAnswer(false)}>
      {detail}
      <Notice tone="warning">{consequence}</Notice>
      <div className="buttons">
        <Button onClick={() => onAnswer(false)}>Cancel</Button>
        <Button variant="danger" onClick={() => onAnswer(true)}>
          {proceed}
        </Button>
      </div>
    </Dialog>
  );
}

export function confirm(confirmation: Confirmation): Promise<boolean> {
  return openDialog<boolean>((close) => <ConfirmDialog {...confirmation} onAnswer={close} />);
}

type FormRequest = Omit<ParamFormProps, 'onSubmit' | 'onCancel'> & {
  title: string;
  text?: string | undefined;
  /** Runs before the dialog closes. If it fails, the dialog stays, with the problem and the values. */
  onSubmit?(values: Values): unknown;
};

/** Null if the person cancels. */
export function askValues({ title, text, onSubmit, ...form }: FormRequest): Promise<Values | null> {
  return openDialog<Values | null>((close) => (
    <Dialog title={title} onClose={() => close(null)}>
      {text && <p className="muted">{text}</p>}
      <ParamForm
        {...form}
        onCancel={() => close(null)}
        onSubmit={async (values) => {
          await onSubmit?.(values);
          close(values);
        }}
      />
    </Dialog>
  ));
}
