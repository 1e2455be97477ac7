import { choices } from '#shared/catalog/values';
import { splitValues } from '../../../protocols/at/syntax';
import {
  at,
  bare,
  caution,
  custom,
  derived,
  flag,
  num,
  octets,
  optional,
  pick,
  readValues,
  rows,
  str,
  urc,
} from '../../at';
import { TOOLKIT } from '../../cellular/catalog/toolkit';
import { ensemble, stored, supports, wordsOfBits, yesNo } from './common';

const reporting = flag('reporting', 'Report');
const bytes = <N extends string>(name: N, label: string) => num(name, label, { unit: 'bytes' });

const CHARGE_STATES = {
  0: 'Starting',
  2: 'Charging',
  3: 'Waiting: too hot or cold to charge',
  4: 'Waiting: too hot or cold even to top up',
  5: 'Stopped by the safety timer',
  7: 'No charger',
  8: 'Full',
  15: 'Paused',
};

const charging = [
  num('batteryMv', 'Battery voltage', { min: 0, unit: 'mV', unknown: [0] }),
  num('chargerMv', 'Charger voltage', { unit: 'mV' }),
  num('chargeMa', 'Charging current', { unit: 'mA' }),
  num('drawMa', "Phone's current", { unit: 'mA' }),
  num('batteryC', 'Battery temperature', { unit: '°C', unknown: [0] }),
  num('phoneC', 'Phone temperature', { unit: '°C', unknown: [0] }),
  num('method', 'Charging method'),
  pick('state', 'Charging state', CHARGE_STATES),
  num('remainingMah', 'Charge left', { unit: 'mAh', unknown: [0] }),
  num('remainingPercent', 'Charge left', { min: 0, max: 100, unit: '%' }),
  num('dissipationMw', 'Lost in the charging transistor', { unit: 'mW' }),
  num('cycles', 'Charging cycles'),
  num('safetyTimerS', 'Safety timer', { unit: 's' }),
  num('suspensionCause', 'Why charging is suspended'),
];

/** By their number in `+CIEV`. */
const INDICATORS = [
  num('battery', 'Battery, 0 to 5', { min: 0, max: 5 }),
  num('signal', 'Signal, 0 to 5', { min: 0, max: 5 }),
  yesNo('batteryLow', 'Battery low'),
  yesNo('charger', 'Charger connected'),
  yesNo('service', 'In service'),
  yesNo('sounder', 'Sounding'),
  yesNo('message', 'Message waiting'),
  yesNo('call', 'In a call'),
  yesNo('voiceTransmit', 'Transmitting by voice activity'),
  yesNo('roaming', 'Roaming'),
  yesNo('messagesFull', 'Message memory full'),
];

/** The ten that the command's own table lists. The manual's example has the eleven above. */
const HANDSFREE_INDICATORS = [
  ...INDICATORS.filter(({ name }) => !['sounder', 'voiceTransmit', 'messagesFull'].includes(name)),
  pick('callSetup', 'Call setup', { 0: 'None', 1: 'Incoming', 2: 'Outgoing', 3: 'Ringing there' }),
  pick('callHeld', 'Held calls', { 0: 'None', 1: 'One held, one active', 2: 'On hold' }),
];

const indicators = custom([...new Set([...INDICATORS, ...HANDSFREE_INDICATORS])], ({ bodies, charset }) => {
  const values = splitValues(bodies[0] ?? '');
  const layout = [INDICATORS, HANDSFREE_INDICATORS].find(({ length }) => length === values.length);
  // Both begin alike; past that, a list of another length cannot be named.
  return readValues(layout ?? INDICATORS.slice(0, 5), values, charset);
});

const indicatorList = custom([{ name: 'indicators', label: 'Indicators, in order' }], ({ bodies }) => ({
  indicators: bodies[0]?.match(/(?<=\(")[^"]+/g)?.join(', ') ?? null,
}));

const STATES = {
  1: 'Waiting for the PIN',
  2: 'Waiting for the phone lock code',
  4: 'Bluetooth on',
  8: 'Mobile radio on',
  16: 'WLAN on',
  32: 'FM radio on',
};

const modeAndStates = [
  pick('mode', 'Mode', { 0: 'Shutting down', 1: 'Charging only', 2: 'Normal' }),
  num('states', 'State bits'),
];
const inWords = ({ states }: { states: number | null }) => ({ state: wordsOfBits(states, STATES) });
const functionality = derived(modeAndStates, [bare('state', 'State')], inWords);
const reportedFunctionality = derived([reporting, ...modeAndStates], [bare('state', 'State')], inWords);

const logResult = pick('result', 'Result', {
  0: 'Read',
  1: 'Not permitted',
  2: 'No such file',
  20: 'Not a directory',
  28: 'No space',
});
const logSize = bytes('size', 'Size');

/** Lines of hex, then a line that the manual prints without its star. */
const customisationLog = custom([{ name: 'text', label: 'Log' }, logResult, logSize], ({ lines, charset }) => {
  const bodies = lines.map((line) => line.replace(/^\*?SELOG:\s*/, '').replaceAll('"', ''));
  const ending = bodies.find((body) => body.includes(','));
  const data = bodies.filter((body) => body !== ending).join('');
  return {
    text: /^(?:[0-9A-F]{2})*$/i.test(data) ? Buffer.from(data, 'hex').toString() : null,
    ...readValues([logResult, logSize], splitValues(ending ?? ''), charset),
  };
});

const profile = num('profile', 'Profile', { min: 1 });
const profileName = str('name', 'Name', { minLength: 1 });
const longestName = num('nameLength', 'Longest name');
const toolkitData = (label: string) => octets('data', label, { minLength: 2 });

export const phone = [
  ...ensemble('S9', 'Phone status', [
    at('+CIND', {
      summary: "The indicators of the phone's status bar",
      read: indicators,
      test: { reply: indicatorList },
    }),
    stored(
      '+CMER',
      'Report key presses and indicator changes',
      optional(
        pick('mode', 'Reports are', { 0: 'Kept in the phone', 3: 'Sent at once' }),
        pick('keys', 'Keys', { 0: 'Off', 2: 'Every press and release' }),
        pick('display', 'Display', { 0: 'Off' }),
        flag('indicators', 'Indicators'),
        pick('buffer', 'Kept reports', { 0: 'Dropped' }),
      ),
    ),
    urc('+CIEV', 'An indicator has changed', [
      pick('indicator', 'Indicator', Object.fromEntries(INDICATORS.map(({ label }, at) => [at + 1, label]))),
      num('value', 'Value'),
    ]),
    at('*EMEM', {
      summary: "Use of the phone's file memory",
      keywords: ['storage', 'free space'],
      run: [
        bytes('free', 'Free'),
        bytes('total', 'Total'),
        bytes('pictures', 'Pictures'),
        bytes('sounds', 'Sounds'),
        bytes('themes', 'Themes'),
      ],
    }),
    at('+CMAR', {
      summary: 'Reset the phone to its factory state',
      keywords: ['master reset', 'wipe'],
      set: {
        params: [
          str('code', 'Phone lock code', { secret: true, pattern: '\\d{4,8}', expects: '4 to 8 digits' }),
          pick(
            'scope',
            'Reset',
            { 0: 'Settings, contacts and files', 1: 'Settings only' },
            { optional: true, initial: '1' },
          ),
        ],
        consequence: 'Every setting is lost for good, and so are contacts and files unless "Settings only" is chosen.',
        timeoutMs: 120_000,
      },
    }),
  ]),
  ...ensemble('S20', 'Phone status', [
    at('*EBCA', {
      summary: 'Battery voltage, current and temperature, every second',
      keywords: ['charger', 'charging'],
      notes: 'A battery with no sensor for a value gives 0 for it, so a temperature of 0 is shown as unknown.',
      set: { params: [reporting], reply: charging },
      read: true,
    }),
    urc('*EBCA', 'The state of the battery and its charging', charging),
  ]),
  ...ensemble('S35', 'Phone status', [
    at('*SEFUNC', {
      summary: 'Which radios are on, and which code the phone is waiting for',
      set: { params: [reporting], reply: reportedFunctionality },
      read: reportedFunctionality,
    }),
    urc('*SEFUNCI', "The phone's mode or radios have changed", functionality),
    at('*SEMCM', {
      summary: 'Free space on the memory card',
      notes: 'Only on the models of appendices 3 and 4.',
      run: [bytes('free', 'Free'), num('total', 'Total', { unit: 'bytes', special: choices({ 0: 'No card' }) })],
    }),
    at('*SEPING', { summary: "Check that the phone's application side is running", run: { risk: 'read' } }),
    at('*SELOG', { summary: "Read the log of the operator's customisation", run: customisationLog, timeoutMs: 30_000 }),
    at('*SECHA', {
      summary: 'Pause charging for a moment',
      set: [num('pauseMs', 'Pause', { min: 1, max: 5000, unit: 'ms', special: choices({ 0: 'Resume now' }) })],
    }),
    at('*SEDUC', {
      summary: 'Stop charging from USB until this connection ends',
      run: true,
      cautions: [caution('The phone runs on its battery, and switches off when that is empty.')],
    }),
  ]),
  ...ensemble('S20', 'Profiles', [
    stored('*EAPS', 'The active profile, such as Normal or Meeting', [profile], {
      read: [profile, profileName],
      test: supports(profile, longestName),
      cautions: [caution('A profile carries its own diverts, so calls may go elsewhere.')],
    }),
    at('*EAPN', {
      summary: 'Rename the active profile, or list them all',
      notes: 'Profile 1 cannot be renamed.',
      set: [profileName],
      read: rows('profiles', 'Profiles', [profile, profileName]),
      test: { reply: [longestName] },
    }),
  ]),
  ...ensemble('S20', 'SIM', [
    stored('*EPEE', 'Report when the PIN has been accepted', [reporting]),
    urc('*EPEV', 'The PIN has been accepted'),
  ]),
  ...ensemble('S9', 'SIM', [
    stored('*ECDF', "Choose the SIM's directory for +CRSM", [
      pick('directory', 'Directory', { 32528: 'Telecom (7F10)', 32544: 'GSM (7F20)', 32579: 'VIAG HomeZone (7F43)' }),
    ]),
    stored(
      '*STKC',
      'SIM toolkit reports, and the features that we declare',
      [reporting, octets('profile', 'Terminal profile')],
      {
        test: supports(reporting, num('profileLength', 'Longest profile')),
        readBack: false,
      },
    ),
    at('*STKE', {
      summary: 'Send a toolkit envelope to the SIM',
      set: { params: [toolkitData('Envelope')], reply: [toolkitData('Response')], consequence: TOOLKIT },
    }),
    at('*STKR', {
      summary: "Answer the SIM's toolkit command",
      set: { params: [{ ...toolkitData('Response'), secret: true }], consequence: TOOLKIT },
    }),
    urc('*STKI', 'A toolkit command from the SIM', [toolkitData('Command')]),
    urc('*STKN', 'A toolkit command or response that the phone dealt with', [toolkitData('Data')]),
  ]),
];
