// The terminal's settings and the line's, as forms.
import type { ReactNode } from 'react';
import { terminalApi } from '#shared/api/terminal';
import type { Param, Values } from '#shared/catalog/types';
import { choice, choices, integer, param } from '#shared/catalog/values';
import { ENCODING_NAMES } from '#shared/encodings';
import { lineSettingsSchema, type Profile, type TerminalSettings, terminalSettingsSchema } from '#shared/profile';
import { terminalSettingsOf } from '#shared/terminal';
import { api } from '../state/api';
import { askValues } from '../ui/ask';
import { ParamFields } from '../ui/param-form';
import { statusOf } from './screens';

export const LONGEST_PAUSE_MS = 10_000;
export const PACINGS = choices({
  prompt: 'Wait for the prompt after each line',
  line: 'Pause after each line',
  character: 'Pause after each character',
  none: 'As fast as the line goes',
});

const OFF_ON = choice({ false: 'Off', true: 'On' });

const BASICS = [
  param('enter', 'Enter sends', choice({ cr: 'CR', lf: 'LF', crlf: 'CR LF' })),
  param('backspace', 'Backspace sends', choice({ bs: 'BS (Ctrl+H)', del: 'DEL (127)' })),
  param('implicitCr', 'A received LF', choice({ false: 'Only moves down', true: 'Starts a new line' })),
  param('encoding', 'Encoding', choice(ENCODING_NAMES)),
  param('localEcho', 'Local echo', OFF_ON),
  param('timestamps', 'Timestamps', OFF_ON),
];
const PACE = [
  param('pacing', 'Pastes and macros', { kind: 'choice', choices: PACINGS }),
  param('pacingMs', 'Pause', integer({ min: 0, max: LONGEST_PAUSE_MS, unit: 'ms' })),
];
const LINE = [
  param('baud', 'Baud rate', integer({ min: 50, max: 12_000_000 })),
  param('dataBits', 'Data bits', choice({ 5: '5', 6: '6', 7: '7', 8: '8' })),
  param('parity', 'Parity', choice({ none: 'None', even: 'Even', odd: 'Odd', mark: 'Mark', space: 'Space' })),
  param('stopBits', 'Stop bits', choice({ 1: '1', 1.5: '1.5', 2: '2' })),
  param('flow', 'Flow control', choice({ none: 'None', rtscts: 'RTS/CTS', xonxoff: 'XON/XOFF' })),
];

function valuesOf(settings: object): Values {
  return Object.fromEntries(Object.entries(settings).map(([name, value]) => [name, String(value)]));
}

/** A form holds text. Each value gets back the type that it has in `before`. */
function typedLike(before: object, params: readonly Param[], values: Values): object {
  const typed = params.map(({ name }) => {
    const [kind, value] = [typeof Reflect.get(before, name), values[name]];
    return [name, kind === 'number' ? Number(value) : kind === 'boolean' ? value === 'true' : value];
  });
  return { ...before, ...Object.fromEntries(typed) };
}

function changed(before: TerminalSettings, params: readonly Param[], values: Values): TerminalSettings {
  return terminalSettingsSchema.parse(typedLike(before, params, values));
}

export async function editTerminalSettings(connection: string): Promise<void> {
  const { profile } = statusOf(connection);
  const before = terminalSettingsOf(profile);
  const params = [...BASICS, ...PACE];
  await askValues({
    title: 'Terminal settings',
    text: profile.id ? 'They are saved with this profile.' : 'Save this connection as a profile to keep them.',
    params,
    initial: valuesOf(before),
    submit: 'Apply',
    onSubmit: (values) => api(terminalApi.configure, { connection, settings: changed(before, params, values) }),
  });
}

export async function editLine(connection: string): Promise<void> {
  const { line } = statusOf(connection);
  if (!line) return;
  await askValues({
    title: 'Line settings',
    text: "This changes the laptop's end of the line, and leaves the device's as it is.",
    params: LINE,
    initial: valuesOf(line),
    submit: 'Apply',
    onSubmit: (values) =>
      api(terminalApi.setLine, { connection, line: lineSettingsSchema.parse(typedLike(line, LINE, values)) }),
  });
}

export function TerminalFields({
  profile,
  onChange,
}: {
  profile: Profile;
  onChange(profile: Profile): void;
}): ReactNode {
  const settings = terminalSettingsOf(profile);
  return (
    <details className="terminal-profile">
      <summary>Terminal settings</summary>
      <ParamFields
        params={BASICS}
        values={valuesOf(settings)}
        onChange={(values) => onChange({ ...profile, terminal: changed(settings, BASICS, values) })}
      />
    </details>
  );
}
