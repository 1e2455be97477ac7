import { Check, ChevronDown, Ellipsis, type LucideIcon } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';
import { Button, type ButtonProps, IconButton } from './button';
import { attempt } from './toast';

export interface MenuItem {
  label: string;
  icon?: LucideIcon;
  /** A second line: what it does, or why it is disabled. */
  hint?: string | undefined;
  checked?: boolean;
  disabled?: boolean;
  danger?: boolean;
  /** Starts a new group. */
  divided?: boolean;
  /** A failure is shown as a toast. */
  run(): unknown;
}

interface MenuProps extends Pick<ButtonProps, 'icon' | 'small' | 'variant'> {
  label: string;
  /** Shows only the icon, or three dots. */
  iconOnly?: boolean;
  items: readonly MenuItem[];
}

function Item({ label, icon, hint, checked, disabled, danger, divided, run }: MenuItem): ReactNode {
  const Icon = checked ? Check : icon;
  const Entry = checked === undefined ? DropdownMenu.Item : DropdownMenu.CheckboxItem;
  return (
    <>
      {divided && <DropdownMenu.Separator className="menu-divider" />}
      <Entry
        className="menu-item"
        data-tone={danger ? 'bad' : undefined}
        {...(checked === undefined ? {} : { checked })}
        disabled={disabled}
        // Once the menu has given the focus back, so that a dialog knows where to return it.
        onSelect={() => setTimeout(() => setTimeout(() => attempt(run)))}
      >
        {Icon ? <Icon /> : <span className="menu-gap" />}
        <span>
          {label}
          {hint && <small>{hint}</small>}
        </span>
      </Entry>
    </>
  );
}

export function Menu({ label, iconOnly, items, ...button }: MenuProps): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>
        {iconOnly ? (
          <IconButton {...button} icon={button.icon ?? Ellipsis} label={label} />
        ) : (
          <Button {...button}>
            {label}
            <ChevronDown />
          </Button>
        )}
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" align="end" sideOffset={4} collisionPadding={8} loop>
          {items.map((item) => (
            <Item key={item.label} {...item} />
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
