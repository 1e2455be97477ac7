import type { LevelKind } from '#shared/model/levels';

const toleranceDb = 3;
const BY_CONTRACT = 'The manuals give no limits.';

const kind = <Id extends string>(id: Id, label: string, unit: string, usual: LevelKind['usual'], help: string) => ({
  id,
  label,
  unit,
  usual,
  help,
});

/** The usual limits are wide: they catch what no contract would accept, and leave the rest to the person. */
export const LEVEL_KINDS = [
  kind('masterInput', 'Input at the master', 'dBm', { most: 9, toleranceDb }, '+10 dBm damages a fibre converter.'),
  kind('repeaterInput', 'Input at a fibre-fed repeater', 'dBm', { toleranceDb }, BY_CONTRACT),
  kind('donor', 'Donor level', 'dBm', { least: -95, toleranceDb }, 'A rule of thumb.'),
  kind('optical', 'Optical level', 'dBm', { least: -15, toleranceDb }, 'A rule of thumb.'),
  kind('pilot', 'Pilot level', 'dBm', { least: -55, toleranceDb }, 'A rule of thumb.'),
  kind('attenuation', 'Attenuation', 'dB', {}, BY_CONTRACT),
  kind(
    'isolation',
    'Isolation margin',
    'dB',
    { least: 15 },
    'Vendors ask for 10 to 15 dB. The sheet’s own margin goes first.',
  ),
];

export type KindId = (typeof LEVEL_KINDS)[number]['id'];

/** The cells of the sheet that say what is planned, and are never written to a device. */
export type PlannedCell =
  'inputDbm' | 'opticalDbm' | 'pilotDbm' | 'donorDbm' | 'isolationDb' | 'fullGainDb' | 'marginDb';

/** The sheet's row for a rack of a master. */
export const rackRow = (master: string, rack: number): string => `${master}/${rack}`;
