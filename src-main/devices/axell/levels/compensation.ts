import { formatMeasure } from '#shared/format';
import type { JobResult } from '#shared/model/job';
import { Fault, fault } from '#shared/problem';
import type { Wire } from '../../../session/wire';
import type { ActionCall } from '../../device';
import { readBack, unverified, verified } from '../../kit/outcomes';
import { ask } from '../../kit/query';
import { get, readOwn } from '../catalog';
import { run } from '../catalog/writes';
import { RACKS, SLOTS } from './readings';

/** The attenuator behind a receiver moves in whole dB, and a reading wavers by about one more. */
const NOMINAL_WITHIN_DB = 2;
const SETTLES_WITHIN_MS = 3000;
const LOOK = 'Clean both connectors, and measure the fibre’s loss: no more than 10 dB can be made up for.';

export interface Port {
  rack: number;
  slot: number;
}

/** This fibre's place in a reply. Undefined in a layout that we do not know. */
function valueFor<T>(values: readonly T[], port: Port | undefined): T | undefined {
  if (!port) return values.length === 1 ? values[0] : undefined;
  return values.length === RACKS * SLOTS ? values[(port.rack - 1) * SLOTS + port.slot - 1] : undefined;
}

/** PTN is each model's own attribute, in tenths of a dBm, and so is not in the common catalog. */
async function readNominal(wire: Wire, node: string | undefined, port: Port | undefined): Promise<number | undefined> {
  const { error, lines } = await wire.send(readOwn('PTN'), { node });
  const words = error ? [] : lines.join(' ').trim().split(/\s+/);
  const word = valueFor(words, words.length === 1 ? undefined : port) ?? '';
  return /^[+-]?\d+$/.test(word) ? Number(word) / 10 : undefined;
}

/** Makes up for the loss of a repeater's fibre, or of the one at a master's `port`. The pilot at its nominal level proves it. */
export async function compensate(
  call: Pick<ActionCall, 'wire' | 'job'>,
  unit: string | undefined,
  port?: Port,
): Promise<JobResult> {
  const { wire } = call;
  const { error } = await wire.send(run('ACT OLA', { port: port && `${port.rack}:${port.slot}` }), { node: unit });
  // No manual at hand gives its words, so those that we do not know are left for the read-back to judge.
  if (error && error.kind !== 'doubtful') throw new Fault(error);
  const nominalDbm = await readNominal(wire, unit, port);
  const pilot = valueFor((await ask(wire, get('PTL', { unit }))).data?.levelsDbm ?? [], port);
  if (typeof pilot === 'string') throw fault('not-taken', 'The pilot tone is below detection.', LOOK);
  if (typeof nominalDbm !== 'number' || typeof pilot !== 'number') {
    if (error) throw new Fault(error);
    const reads = typeof pilot === 'number' ? `is at ${formatMeasure(pilot, 'dBm')}` : 'could not be read';
    return unverified(`It was accepted. The pilot tone ${reads}: compare it with the design.`);
  }
  const isNominal = (dbm: unknown): boolean =>
    typeof dbm === 'number' && Math.abs(dbm - nominalDbm) <= NOMINAL_WITHIN_DB;
  const at = (dbm: unknown): string =>
    `The pilot tone is ${typeof dbm === 'number' ? `at ${dbm} dBm` : 'not measured'}`;
  if (isNominal(pilot)) return verified(`${at(pilot)}, and ${nominalDbm} dBm is nominal.`);
  return readBack(call, get('PTL', { unit }), {
    shows: ({ levelsDbm }) => isNominal(valueFor(levelsDbm, port)),
    done: ({ levelsDbm }) => `${at(valueFor(levelsDbm, port))}, and ${nominalDbm} dBm is nominal.`,
    undone: ({ levelsDbm }) => `${at(valueFor(levelsDbm, port))}, but ${nominalDbm} dBm is nominal.`,
    next: LOOK,
    withinMs: SETTLES_WITHIN_MS,
  });
}
