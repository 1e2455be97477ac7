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

/** What must be known for the check to pass, and the value that each read must give. */
const NEEDED = {
  'AT^DACS?': 'joined',
  'AT^DSONCTX?': 'transmitting',
  'AT^DCIAC?': 'cipher',
  'AT^DRPS?': 'frequencyMhz',
};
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
  for (const [line, key] of Object.entries(NEEDED)) {
    const { data, error, lines } = await wire.send(line);
    if (typeof data?.[key] === 'number') continue;
    const evidence = [...(error ? [error.message] : []), ...lines];
    findings.push({ id: `unread/${key}`, severity: 'indeterminate', text: `${line} could not be read`, evidence });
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
      finding('restart', 'warning', waitingText(radio), [], 'Restart the radio while you are here.', 'overview'),
    );
  }
  await settings.read(wire, INTERLOCKED);
  for (const { between, text } of breachesIn(settings.known)) {
    findings.push(
      finding(`plan/${between[0]}`, 'warning', text, [], 'Make bands, sub-bands and presets agree.', 'settings/bands'),
    );
  }
  return [...findings, ...deafPorts(mesh)];
}
