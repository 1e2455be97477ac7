import type { ColumnLayout } from '../../../procedures/sheet/sheet-driver';

const BOTH_DIRECTIONS = { heading: 'Attenuation', also: ['Att', 'Atten', 'Attn'] };

function attenuation(id: string, label: string, short: string, attribute: string): ColumnLayout {
  const names = [label, short].flatMap((way) =>
    ['attenuation', ...BOTH_DIRECTIONS.also].flatMap((word) => [`${way} ${word}`, `${word} ${way}`]),
  );
  const heading = `${label} attenuation`;
  const also = [attribute, ...names];
  return {
    id,
    kind: 'setting',
    heading,
    unit: 'dB',
    group: 'Attenuation',
    label,
    also,
    likely: [label, short],
    orElse: BOTH_DIRECTIONS,
  };
}

function planned(id: string, group: string, ...names: string[]): ColumnLayout {
  const bare = [`${group} level`, group, ...names];
  const also = ['Planned', 'Plan', 'Expected', 'Design', 'Target'].flatMap((word) =>
    bare.flatMap((name) => [`${word} ${name}`, `${name} ${word}`]),
  );
  const heading = `Planned ${group.toLowerCase()} level`;
  return { id, kind: 'planned', heading, unit: 'dBm', group, label: 'Plan', also, likely: bare };
}

function measured(id: string, group: string, label: string): ColumnLayout {
  const heading = `Measured ${group.toLowerCase()} level${label === 'Now' ? '' : `, ${label.toLowerCase()}`}`;
  return { id, kind: 'measured', heading, unit: 'dBm', group, label };
}

const ISOLATION = { unit: 'dB', group: 'Isolation' } as const;

export const COLUMNS: ColumnLayout[] = [
  {
    id: 'name',
    kind: 'setting',
    heading: 'Name',
    label: 'Name',
    also: ['Tag', 'Node name', 'Repeater name'],
    likely: ['Site name', 'Location', 'Site', 'Repeater', 'Node', 'Description'],
  },
  attenuation('downlinkDb', 'Downlink', 'DL', 'ATD'),
  attenuation('uplinkDb', 'Uplink', 'UL', 'ATU'),
  { id: 'compensate', kind: 'task', heading: 'Compensate', label: 'Compensate', also: ['OLA'] },
  planned('inputDbm', 'Input', 'ILV'),
  measured('input', 'Input', 'Now'),
  planned('opticalDbm', 'Optical', 'OLV', 'Optical power'),
  measured('opticalDown', 'Optical', 'Downlink'),
  measured('opticalUp', 'Optical', 'Uplink'),
  planned('pilotDbm', 'Pilot', 'PTL', 'Pilot tone'),
  measured('pilotDown', 'Pilot', 'Downlink'),
  measured('pilotUp', 'Pilot', 'Uplink'),
  { id: 'donorDbm', kind: 'planned', heading: 'Lowest donor level', unit: 'dBm', group: 'Donor', label: 'Lowest' },
  { id: 'donor', kind: 'measured', heading: 'Measured donor level', unit: 'dBm', group: 'Donor', label: 'Now' },
  { id: 'isolationDb', kind: 'planned', heading: 'Isolation', ...ISOLATION, label: 'Antennas' },
  { id: 'fullGainDb', kind: 'planned', heading: 'Full gain', ...ISOLATION, label: 'Full gain' },
  { id: 'marginDb', kind: 'planned', heading: 'Least margin', ...ISOLATION, label: 'Least margin' },
  { id: 'margin', kind: 'measured', heading: 'Isolation margin', ...ISOLATION, label: 'Margin' },
];
