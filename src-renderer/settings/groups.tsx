import { Fragment, type ReactNode } from 'react';
import type { Param } from '#shared/catalog/types';
import type { Setting } from '#shared/model/settings';
import type { Fact } from '#shared/model/site';
import { Toned } from '../ui/badge';
import { Card } from '../ui/card';
import { FactValue, UnknownValue } from '../ui/facts';
import { type ControlProps, Field } from '../ui/fields';
import { ParamInput } from '../ui/param-form';
import type { Editor, Slot } from './editor';

interface GroupProps {
  title: string;
  settings: Setting[];
  editor: Editor;
}

function isSwitch({ type }: Param): boolean {
  return type.kind === 'choice' && /^0(No|Off),1(Yes|On)$/.test(type.choices.map((it) => it.value + it.label).join());
}

function Control({ slot, ...labelling }: ControlProps & { slot: Slot }): ReactNode {
  const { was: _was, error: _error, ...control } = slot;
  return <ParamInput {...labelling} {...control} />;
}

/** Each value under its own label. */
export function GroupFields({ title, settings, editor }: GroupProps): ReactNode {
  const fieldsOf = (setting: Setting): ReactNode => {
    const { id, label, help, params } = setting;
    const failure = editor.failureOf(setting);
    if (failure) {
      return (
        <div className="field">
          <strong>{label}</strong>
          <UnknownValue label={label} {...failure} />
        </div>
      );
    }
    const several = params.length > 1;
    const fields = params.map((param, at) => {
      const slot = editor.slotOf(setting, param);
      const note = slot.was === undefined ? (param.help ?? (!several && help)) : `Changed: was ${slot.was}.`;
      const fullName = several && param.label !== label ? `${label}: ${param.label}` : undefined;
      return (
        <div key={param.name} className="setting" data-setting={id} data-changed={slot.was !== undefined || undefined}>
          <Field
            label={several ? param.label : label}
            help={note || undefined}
            error={slot.error ?? (at === 0 ? editor.conflicts[id] : undefined)}
          >
            {(control) => <Control {...control} aria-label={fullName} slot={slot} />}
          </Field>
        </div>
      );
    });
    if (!several) return fields;
    return (
      <div className="settings-set">
        <p>
          <strong>{label}</strong> <small className="muted">{help}</small>
        </p>
        {fields}
      </div>
    );
  };
  return (
    <Card title={title}>
      <div className="settings-fields">
        {settings.map((setting) => (
          <Fragment key={setting.id}>{fieldsOf(setting)}</Fragment>
        ))}
      </div>
    </Card>
  );
}

/** Every parameter that any row has, those of the fullest row in its order. */
function columnsOf(settings: Setting[]): Param[] {
  const all = settings
    .toSorted((one, other) => other.params.length - one.params.length)
    .flatMap(({ params }) => params);
  return all.filter((param, at) => all.findIndex(({ name }) => name === param.name) === at);
}

function Cell({ label, slot }: { label: string; slot: Slot }): ReactNode {
  const { param, value, was, error, disabled, onChange } = slot;
  const labelling = { 'aria-label': `${label}: ${param.label}`, 'aria-invalid': Boolean(error) };
  const boxed = isSwitch(param) && (value === '0' || value === '1');
  return (
    <td
      className="setting"
      data-kind={boxed ? 'switch' : param.type.kind}
      data-changed={was !== undefined || undefined}
      title={was && `Was ${was}`}
    >
      {boxed ? (
        <input
          type="checkbox"
          {...labelling}
          checked={value === '1'}
          disabled={disabled}
          onChange={({ target }) => onChange(target.checked ? '1' : '0')}
        />
      ) : (
        <Control {...labelling} slot={slot} />
      )}
    </td>
  );
}

/** A row for each setting. `live` are the facts that rows may name. */
export function GroupTable({ title, settings, editor, live }: GroupProps & { live: Fact[] }): ReactNode {
  const columns = columnsOf(settings);
  const liveOf = (setting: Setting): Fact | undefined => live.find(({ id }) => id === setting.live);
  const liveLabel = settings.map(liveOf).find(Boolean)?.label;

  const rowOf = (setting: Setting): ReactNode => {
    const { id, label, params } = setting;
    const failure = editor.failureOf(setting);
    const slots = params.map((param) => editor.slotOf(setting, param));
    const error = slots.find((slot) => slot.error)?.error ?? editor.conflicts[id];
    const fact = liveOf(setting);
    const cells = columns.map(({ name }) => {
      const slot = slots.find(({ param }) => param.name === name);
      return slot ? <Cell key={name} label={label} slot={slot} /> : <td key={name} />;
    });
    return (
      <Fragment key={id}>
        <tr data-setting={id}>
          <th scope="row">{label}</th>
          {failure ? (
            <td colSpan={columns.length}>
              <UnknownValue label={label} {...failure} />
            </td>
          ) : (
            cells
          )}
          {liveLabel && <td className="nowrap">{fact && <FactValue fact={fact} />}</td>}
        </tr>
        {error && (
          <tr>
            <td colSpan={columns.length + 2} role="alert">
              <Toned tone="bad">{error}</Toned>
            </td>
          </tr>
        )}
      </Fragment>
    );
  };

  return (
    <Card title={title} flush>
      <div className="table settings-table">
        <table aria-label={title}>
          <thead>
            <tr>
              <th scope="col">
                <span className="unseen">Name</span>
              </th>
              {columns.map(({ name, label, help }) => (
                <th key={name} scope="col" title={help}>
                  {label}
                </th>
              ))}
              {liveLabel && <th scope="col">{liveLabel}</th>}
            </tr>
          </thead>
          <tbody>{settings.map(rowOf)}</tbody>
        </table>
      </div>
    </Card>
  );
}
