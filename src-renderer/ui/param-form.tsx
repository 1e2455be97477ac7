import { type ReactNode, type SubmitEvent, useId, useState } from 'react';
import { checkValues, initialValues, withDecimalPoints } from '#shared/catalog/lines';
import type { Param, Values } from '#shared/catalog/types';
import { expectation } from '#shared/catalog/values';
import { capitalised } from '#shared/format';
import { useTask } from '../state/load';
import { Button } from './button';
import { type ControlProps, Field, Select, TextArea, TextInput } from './fields';
import { ProblemNotice } from './notice';
import { Picks } from './picks';

interface ParamInputProps extends ControlProps {
  param: Param;
  value: string;
  onChange(value: string): void;
  onBlur?(): void;
  disabled?: boolean | undefined;
}

/** The bare control for one parameter, as for a table's cell. */
export function ParamInput({ param, ...control }: ParamInputProps): ReactNode {
  const listId = useId();
  const { type, optional, secret } = param;
  if (type.kind === 'choice') {
    const { value } = control;
    const blank = optional || value === '' ? [{ value: '', label: optional ? 'Not given' : 'Choose…' }] : [];
    // A value that the device holds and the manual does not list must not pass for the first choice.
    const listed = value === '' || type.choices.some((choice) => choice.value === value);
    return <Select {...control} choices={[...blank, ...type.choices, ...(listed ? [] : [{ value, label: value }])]} />;
  }
  if (type.kind === 'text' && type.picks) return <Picks {...control} label={param.label} picks={type.picks} />;
  if (secret) return <TextInput {...control} type="password" />;
  if (type.kind === 'text') return type.multiline ? <TextArea {...control} /> : <TextInput {...control} />;
  return (
    <>
      <TextInput {...control} inputMode="decimal" unit={type.unit} list={type.special && listId} />
      {type.special && (
        <datalist id={listId}>
          {type.special.map(({ value, label }) => (
            <option key={value} value={value} label={label} />
          ))}
        </datalist>
      )}
    </>
  );
}

function helpOf({ type, help }: Param): string {
  const accepted = type.kind === 'choice' ? '' : expectation(type);
  const range = accepted && !/^(?:some )?text$/.test(accepted) ? `${capitalised(accepted)}.` : '';
  return [help?.replace(/(?<![.!?])$/, '.'), range].filter(Boolean).join(' ');
}

interface ParamFieldsProps {
  params: readonly Param[];
  values: Values;
  onChange(values: Values): void;
  /** Marks what is wrong in fields that the person has not been to yet. */
  strict?: boolean;
  disabled?: boolean;
}

/** Labelled fields that check themselves on leaving. */
export function ParamFields({ params, values, onChange, strict, disabled }: ParamFieldsProps): ReactNode {
  const [left, setLeft] = useState<Record<string, boolean>>({});
  const refusals = checkValues(params, values);
  return (
    <div className="fields">
      {params.map((param) => {
        const { name, label, optional } = param;
        const value = values[name] ?? '';
        const error = strict || (left[name] && value !== '') ? refusals[name] : undefined;
        return (
          <Field key={name} label={label} optional={optional} help={helpOf(param)} error={error}>
            {(control) => (
              <ParamInput
                {...control}
                param={param}
                value={value}
                disabled={disabled}
                onChange={(next) => onChange({ ...values, [name]: next })}
                onBlur={() => {
                  setLeft({ ...left, [name]: true });
                  const meant = withDecimalPoints([param], values);
                  if (meant[name] !== values[name]) onChange(meant);
                }}
              />
            )}
          </Field>
        );
      })}
    </div>
  );
}

export interface ParamFormProps {
  params: readonly Param[];
  initial?: Values | undefined;
  submit: string;
  danger?: boolean | undefined;
  /** Why it cannot be submitted now. */
  unavailable?: string | undefined;
  /** Called only with values that pass. A failure is shown in the form, which keeps what was typed. */
  onSubmit(values: Values): unknown;
  onCancel?(): void;
  /** Drawn between the fields and the buttons. */
  preview?(values: Values): ReactNode;
}

export function ParamForm(props: ParamFormProps): ReactNode {
  const { params, initial, submit, danger, unavailable, onSubmit, onCancel, preview } = props;
  const [values, setValues] = useState({ ...initialValues(params), ...initial });
  const [strict, setStrict] = useState(false);
  const task = useTask(onSubmit);

  const submitted = (event: SubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const meant = withDecimalPoints(params, values);
    const refusals = checkValues(params, meant);
    const wrong = params.findIndex(({ name }) => name in refusals);
    setStrict(wrong >= 0);
    if (wrong >= 0) event.currentTarget.querySelectorAll<HTMLElement>('.input')[wrong]?.focus();
    else if (!task.busy && !unavailable) void task.run(meant);
  };

  return (
    <form className="stack" noValidate onSubmit={submitted}>
      {params.length > 0 && <ParamFields params={params} values={values} onChange={setValues} strict={strict} />}
      <div className="stack form-foot">
        {preview?.(values)}
        {task.problem && <ProblemNotice problem={task.problem} />}
        <div className="buttons">
          {unavailable && <span className="muted grow">{unavailable}</span>}
          {onCancel && <Button onClick={onCancel}>Cancel</Button>}
          <Button
            type="submit"
            variant={danger ? 'danger' : 'primary'}
            busy={task.busy}
            disabled={Boolean(unavailable)}
          >
            {submit}
          </Button>
        </div>
      </div>
    </form>
  );
}
