// What the radio can be told to do, as against set to.
import { compose } from '#shared/catalog/lines';
import type { Values } from '#shared/catalog/types';
import { sleep } from '#shared/clock';
import type { JobResult } from '#shared/model/job';
import type { Action } from '#shared/model/site';
import { badInput, Fault, fault } from '#shared/problem';
import type { Wire } from '../../session/wire';
import { paramOf } from '../at/slots';
import type { ActionCall, ActionHandler } from '../device';
import { setForm } from './catalog';
import { JAMS, RETUNES, TEST_SIGNAL } from './catalog/radio';
import { bandwidth, frequency } from './catalog/values';
import type { Mesh } from './mesh';
import { channelText } from './overview';
import type { Radio } from './radio';
import { channelFault, PLAN_READS, planOf, rangeFault } from './settings/plan';

const JOIN_WAIT_S = 60;
const LEAVES = 'The radio leaves the mesh, and traffic through it stops until it has joined again.';

export function actionsOf(radio: Radio, mesh: Mesh): Action[] {
  const risk = 'disruptive';
  const lost = mesh.others.filter((peer) => peer.lost).map(({ serial }) => serial);
  return [
    {
      id: 'restartRadio',
      panel: 'overview',
      label: 'Restart the radio',
      risk,
      consequence: LEAVES,
      help: 'Stored settings take effect.',
    },
    {
      id: 'forgetNode',
      panel: 'nodes',
      on: 'node',
      only: lost,
      label: 'Forget',
      risk: 'read',
      help: 'For a node that was taken away. Nothing is sent.',
    },
    {
      id: 'retune',
      panel: 'settings/radio',
      label: 'Change channel now',
      help: 'With no restart. The channel is stored too.',
      params: [frequency, bandwidth].map(paramOf),
      risk,
      consequence: RETUNES,
      ...(mesh.joined === false && { unavailable: 'The radio must have joined a mesh.' }),
    },
    radio.transmission === 'off'
      ? {
          id: 'transmit',
          panel: 'settings/radio',
          label: 'Transmit continuously',
          params: TEST_SIGNAL.map(paramOf),
          risk,
          consequence: JAMS,
        }
      : {
          id: 'stopTransmitting',
          panel: 'settings/radio',
          label: 'Stop transmitting',
          risk,
          consequence: 'The radio restarts.',
        },
  ];
}

/** Once it is off, it is switched on again whatever happens, a cancel included. */
async function restart({ wire, job }: ActionCall): Promise<void> {
  job.step('Restarting the radio');
  await wire.hold('the radio restarts', async (held) => {
    const off = await held.send('AT+CFUN=0');
    const on = await held.send('AT+CFUN=1');
    if (on.error) throw new Fault({ ...on.error, next: 'The radio may still be off. Send AT+CFUN=1.' });
    if (off.error) throw new Fault(off.error);
  });
}

async function restartAndJoin(call: ActionCall): Promise<JobResult> {
  const { wire, job } = call;
  await restart(call);
  if ((await wire.send('AT^DSONCTX?')).data?.transmitting === 1)
    return { message: 'The radio is transmitting continuously.' };
  job.step('Waiting for it to join');
  for (let waitedS = 0; waitedS < JOIN_WAIT_S; waitedS++) {
    if ((await wire.send('AT^DACS?')).data?.joined === 1)
      return { message: 'The radio has restarted and joined the mesh.' };
    await sleep(job.clock, 1000, job.signal);
  }
  throw fault(
    'not-joined',
    `The radio has restarted, but has not joined a mesh within ${JOIN_WAIT_S} s.`,
    'Check that the frequency, bandwidth and key are those of the mesh.',
  );
}

function signalFault({ tone, bandwidth, modulation }: Values): string | undefined {
  if (tone === '1') return modulation ? 'A single tone has no modulation. Leave it empty.' : undefined;
  if (bandwidth !== '3' && bandwidth !== '5') return 'A modulated signal must be 10 or 20 MHz wide.';
  return modulation ? undefined : 'Choose a modulation, or a single tone.';
}

async function setTransmission(wire: Wire, transmitting: 0 | 1, values: Values = {}): Promise<void> {
  await wire.ask(compose(setForm('^DSONCTX', transmitting), { ...values, transmitting: String(transmitting) }));
  if ((await wire.ask('AT^DSONCTX?')).transmitting === transmitting) return;
  throw fault(
    'not-taken',
    'The radio said OK, but did not take the change.',
    'Read it with AT^DSONCTX? and try again.',
  );
}

export function handlersOf(radio: Radio, mesh: Mesh, changed: () => void): Record<string, ActionHandler> {
  const refuse = async (wire: Wire, faultOf: () => string | undefined): Promise<void> => {
    for (const line of PLAN_READS) await wire.send(line);
    const refusal = faultOf();
    if (refusal) throw badInput(refusal);
  };
  return {
    restartRadio: restartAndJoin,
    async forgetNode({ subject = '' }) {
      mesh.forget(subject);
      changed();
      return undefined;
    },
    async retune({ wire, values }) {
      await refuse(wire, () => channelFault(planOf(radio), Number(values.frequencyMhz), Number(values.bandwidth)));
      const { powerDbm } = await wire.ask('AT^DRPS?');
      const line = { ...values, powerDbm: String(powerDbm ?? ''), cell: radio.twoCells ? '0' : '' };
      const [now, stored] = [compose(setForm('^DRPC'), line), compose(setForm('^DRPS'), line)];
      const waited = radio.waiting.has('^DRPS');
      await wire.ask(now);
      await wire.ask(stored);
      // What has just been stored is in use already.
      if (!waited) radio.waiting.delete('^DRPS');
      const inUse = await wire.ask('AT^DRPC?');
      if (inUse.frequencyMhz === Number(values.frequencyMhz))
        return { message: `The radio is on ${channelText(inUse)}.` };
      throw fault(
        'not-taken',
        `The radio said OK, but is on ${channelText(inUse) ?? 'an unknown channel'}.`,
        'Restart it to use the stored channel.',
      );
    },
    async transmit(call) {
      const { wire, values } = call;
      await refuse(wire, () => signalFault(values) ?? rangeFault(planOf(radio), Number(values.frequencyMhz)));
      await setTransmission(wire, 1, values);
      return restartAndJoin(call);
    },
    async stopTransmitting(call) {
      await setTransmission(call.wire, 0);
      await restart(call);
      return { message: 'Continuous transmission has stopped.' };
    },
  };
}
