import type { Finding } from '#shared/model/finding';
import type { Severity } from '#shared/model/site';
import type { Wire } from '../../session/wire';
import { alarmsOf, waitingText } from './alarms';
import type { Mesh } from './mesh';
import { channelText } from './overview';
import { highest } from './quality';
import type { Radio } from './radio';
import { INTERLOCKED, type MeshSettings } from './settings';
import { breachesIn } from './settings/rules';

export const MESH_CHECKLIST = [
  'The radio has joined, and no node is lost',
  'No continuous transmission is left on',
  'Weak links, error rates, and an antenna that hears worse than the other',
  'Traffic is encrypted',
  'The stored channel is the one in use, and no setting waits for a restart',
  'Bands, sub-bands and presets agree',
];

/** What must be known for the check to pass: each read, the value that it must give, and what that is. */
const NEEDED = [
  ['AT^DACS?', 'joined', 'Whether the radio has joined'],
  ['AT^DSONCTX?', 'transmitting', 'Whether a test transmission is on'],
  ['AT^DCIAC?', 'cipher', 'The cipher'],
  ['AT^DRPS?', 'frequencyMhz', 'The stored channel'],
  ['AT^DRPC?', 'frequencyMhz', 'The channel in use'],
] as const;
/** Two antennas on one radio that differ by more than this point to a cable or a connector. */
const IMBALANCE_DB = 15;

function finding(
  id: string,
  severity: Severity,
  text: string,
  evidence: string[],
  fix: string,
  panel: string,
): Finding {
  return { id, severity, text, evidence: evidence.filter(Boolean), fix: { text: fix, panel } };
}

function deafPorts(mesh: Mesh): Finding[] {
  const pairs = mesh.others.map(({ heard }) => heard).filter((heard) => heard.has('Port 1') && heard.has('Port 2'));
  return ['Port 1', 'Port 2'].flatMap((port) => {
    const lags = (heard: (typeof pairs)[number]): boolean =>
      (highest(heard, 'rsrpDbm') ?? -Infinity) - Number(heard.get(port)?.data.rsrpDbm ?? -999) > IMBALANCE_DB;
    if (pairs.length === 0 || !pairs.every(lags)) return [];
    const text = `${port} hears every neighbour over ${IMBALANCE_DB} dB worse than the other port`;
    const evidence = pairs.map((heard) => heard.get(port)?.raw ?? '');
    return [
      finding(
        `antenna/${port.slice(-1)}`,
        'minor',
        text,
        evidence,
        'Check its antenna, cable and connector.',
        'signal',
      ),
    ];
  });
}

/** Judges a mesh that has just been read. */
export async function checkSite(wire: Wire, radio: Radio, mesh: Mesh, settings: MeshSettings): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [line, key, what] of NEEDED) {
    const { data, error, lines } = await wire.send(line);
    if (typeof data?.[key] === 'number') continue;
    const evidence = [`${line}: ${error?.message ?? (lines.join(' ') || 'no value came')}`];
    const id = `unread/${line.slice(3, -1).toLowerCase()}`;
    findings.push({ id, severity: 'indeterminate', text: `${what} could not be read`, evidence });
  }
  for (const { key, severity, title, text, raw = '', node, advice = '' } of alarmsOf(radio, mesh)) {
    findings.push(
      finding(key, severity, node === mesh.ownId ? title : `${node}: ${title}`, [text, raw], advice, 'alarms'),
    );
  }
  if (radio.data('^DCIAC').cipher === 0) {
    findings.push(
      finding(
        'no-cipher',
        'warning',
        'Traffic is not encrypted',
        [radio.raw('^DCIAC')],
        'Choose a cipher on every node.',
        'settings/access',
      ),
    );
  }
  const [inUse, stored] = [channelText(radio.data('^DRPC')), channelText(radio.data('^DRPS'))];
  if (inUse && stored && inUse !== stored && radio.data('^DFHC').hopping !== 1) {
    const text = `The radio is on ${inUse}, but its next restart takes it to ${stored}`;
    const evidence = [radio.raw('^DRPC'), radio.raw('^DRPS')];
    findings.push(
      finding(
        'stored-channel',
        'warning',
        text,
        evidence,
        'Store the channel in use, or restart now.',
        'settings/radio',
      ),
    );
  }
  if (radio.waiting.size > 0) {
    findings.push(
      finding(
        'restart',
        'warning',
        waitingText(radio),
        [...radio.waiting].map((name) => `AT${name} was written since the last restart`),
        'Restart the radio while you are here.',
        'overview',
      ),
    );
  }
  const readings = await settings.read(wire, INTERLOCKED);
  const unread = Object.entries(readings).flatMap(([id, reading]) =>
    'problem' in reading ? `${id}: ${reading.problem.message}` : [],
  );
  if (unread.length > 0) {
    const text = 'The bands and presets could not all be read';
    findings.push({ id: 'unread/bands', severity: 'indeterminate', text, evidence: unread });
  }
  for (const { between, text } of breachesIn(settings.known)) {
    findings.push(
      finding(
        `plan/${between[0]}`,
        'warning',
        text,
        between.map((id) => `${id}: ${Object.values(settings.known[id] ?? {}).join(', ')}`),
        'Make bands, sub-bands and presets agree.',
        'settings/bands',
      ),
    );
  }
  return [...findings, ...deafPorts(mesh)];
}
