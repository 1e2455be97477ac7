import { X } from 'lucide-react';
import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { IconButton } from './button';

interface DialogProps {
  title: string;
  onClose(): void;
  wide?: boolean | undefined;
  /** Takes the whole window. */
  whole?: boolean;
  children: ReactNode;
}

/**
 * Open while mounted. The focus starts on its first field, or else on its first button, so put Cancel first.
 * End it with `<div className="buttons">`.
 */
export function Dialog({ title, onClose, wide, whole, children }: DialogProps): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();

  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    const first = (selector: string): HTMLElement | null | undefined => dialog?.querySelector(selector);
    (first('input:enabled, select:enabled, textarea:enabled') ?? first('.dialog-body button:enabled'))?.focus();
    return () => dialog?.close();
  }, []);

  return (
    <dialog
      ref={ref}
      className="dialog"
      data-wide={wide || undefined}
      data-whole={whole || undefined}
      aria-labelledby={titleId}
      onCancel={(event) => {
        // A file chooser inside it reports its own dismissal under the same name.
        if (event.target !== event.currentTarget) return;
        event.preventDefault();
        onClose();
      }}
    >
      <div className="dialog-head">
        <h2 id={titleId}>{title}</h2>
        <IconButton icon={X} label="Close" onClick={onClose} />
      </div>
      <div className="dialog-body stack">{children}</div>
    </dialog>
  );
}
