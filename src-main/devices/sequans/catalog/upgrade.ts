import { choices } from '#shared/catalog/values';
import { splitValues } from '../../../protocols/at/syntax';
import {
  allBut,
  anyOf,
  at,
  custom,
  type ErrorTables,
  flag,
  GIVEN,
  num,
  optional,
  pick,
  readValues,
  type Slot,
  str,
  topic,
  urc,
  word,
} from '../../at';
import { reshaped } from '../../at/shapes';

const upgradeState = word('state', 'Upgrade', {
  idle: 'None under way',
  available: 'The network offers one',
  downloading: 'Downloading',
  installed: 'Installed, awaiting a restart',
  rebooting: 'Restarting',
  canceled: 'Cancelled',
});
const status = [upgradeState, num('percent', 'Downloaded', { min: 0, max: 100, unit: '%' })];
const progressStep = num('progressStep', 'Report progress every', {
  min: 1,
  max: 100,
  unit: '%',
  special: choices({ 0: 'Never' }),
});

const upgradeReporting = [
  pick(
    'mode',
    'Upgrades from the network',
    { 0: 'Install by themselves' },
    { initial: '0', help: 'This firmware has no manual mode.' },
  ),
  flag('report', 'Report their steps'),
  progressStep,
];

/** The syntax tables print these replies with no `+`, and the example with one. */
const withoutPlus = <S extends Slot>(slots: S[]) => reshaped(slots, (body) => body.replace(/^SQNSUPGRADE\w*:\s*/, ''));

export const upgrade = topic('Firmware', [
  at('+SQNSFACTORYRESET', {
    summary: 'Return the modem to its factory state',
    section: '14.1',
    keywords: ['erase', 'defaults', 'wipe'],
    notes: 'Complete only after a restart.',
    run: { consequence: 'Every stored setting is lost, access points included.', timeoutMs: 60_000 },
  }),
  at('+SQNSUPGRADE', {
    summary: 'Fetch and install new firmware, cancel that, or see how far it is',
    section: '14.2',
    keywords: ['update', 'fota', 'ota', 'software'],
    set: {
      params: [
        // The address may carry a user and password.
        str('url', 'Firmware address', {
          secret: true,
          help: 'protocol://user:password@host:port/path. Empty to cancel.',
        }),
        ...optional(
          flag('reboot', 'Restart when installed', { initial: '1' }),
          { ...progressStep, initial: '10' },
          pick(
            'command',
            'Action',
            { 0: 'Upgrade, and answer at the end', 1: 'Upgrade in the background', 2: 'Cancel the upgrade' },
            { initial: '1' },
          ),
        ),
      ],
      consequence:
        'Downloads firmware over the mobile network and replaces the present one. The modem is off the air while it restarts.',
      reply: custom(status, ({ bodies, charset }) => readValues(status, splitValues(bodies.at(-1) ?? ''), charset)),
      timeoutMs: 1_800_000,
      // In the background, it goes on answering until the download has ended.
      restartsWhen: { url: GIVEN, reboot: allBut(anyOf(0)), command: allBut(anyOf(1, 2)) },
    },
    read: withoutPlus(status),
    readBack: false,
  }),
  at('+SQNSUPGRADECFG', {
    summary: 'What is reported of upgrades that the network starts',
    section: '14.3',
    keywords: ['update', 'fota', 'ota'],
    notes: 'Such an upgrade restarts the modem whenever it is ready.',
    set: upgradeReporting,
    read: withoutPlus(upgradeReporting),
  }),
  urc('+SQNSUPGRADE', 'An upgrade has moved on', status),
]);

/** Table 14-5. */
export const upgradeErrors: NonNullable<ErrorTables['CME']> = {
  528: ['The upgrade failed', 'Check that the file is meant for this model and version, then try again.'],
  529: ['The firmware image is corrupt', 'Put a fresh copy on the server, then try again.'],
  530: ["The firmware's signature is not valid", 'Use an image that the maker signed for this model.'],
  531: ['The firmware could not be downloaded', 'Check its address, the signal and the data context.'],
  532: ['Another upgrade is under way', 'Wait for it to end, or cancel it.'],
  533: ['There is no upgrade to cancel', 'Nothing needs doing.'],
};
