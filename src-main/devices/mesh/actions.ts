// What the radio can be told to do, as against set to.
import type { Values } from '#shared/catalog/types';
import { sleep } from '#shared/clock';
import type { JobResult } from '#shared/model/job';
import type { Action } from '#shared/model/site';
import { badInput, Fault, fault } from '#shared/problem';
import type { Wire } from '../../session/wire';
import { paramOf } from '../at/slots';
import type { ActionCall } from '../device';
import { readBack, unverified, verified } from '../kit/outcomes';
import type { Part } from '../kit/part';
import { ask, required } from '../kit/query';
import { lineOf } from './catalog';
import { type Cell, JAMS, RETUNES, TEST_SIGNAL } from './catalog/radio';
import { ACCESS, CHANNEL, REACHABLE, STORED_CHANNEL, SWITCHED_ON, TRANSMISSION } from './catalog/reads';
import { bandwidth, frequency } from './catalog/values';
import type { Mesh } from './mesh';
import { channelText } from './overview';
import type { Radio } from './radio';
import { readInterlocked } from './settings/entries';
import { channelFault, rangeFault } from './settings/plan';
import { planIn } from './settings/rules';

const JOIN_WAIT_MS = 60_000;
const LEAVES = 'The radio leaves the mesh, and traffic through it stops until it has joined again.';

function actionsOf(radio: Radio, mesh: Mesh): Action[] {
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

/** Undefined where the radio does not say. */
async function isOff(wire: Wire): Promise<boolean | undefined> {
  const fun = (await ask(wire, SWITCHED_ON)).data?.fun;
  return typeof fun === 'number' ? fun === 0 : undefined;
}

/** Once it is off, it is switched on again whatever happens, a cancel included. Answers whether both were seen. */
function restart({ wire, job }: ActionCall): Promise<boolean> {
  job.step('Restarting the radio');
  return wire.hold('the radio restarts', async (held) => {
    const off = await held.send(lineOf('AT+CFUN=', { fun: 0 }));
    const wasOff = await isOff(held).catch(() => undefined);
    const on = await held.send(lineOf('AT+CFUN=', { fun: 1 }));
    const switchItOn = `The radio may still be off. Send ${on.command}.`;
    if (on.error) throw new Fault({ ...on.error, next: switchItOn });
    if (off.error) throw new Fault(off.error);
    const stillOff = await isOff(held);
    if (stillOff) throw fault('not-taken', 'The radio said OK, but has not switched on again.', switchItOn);
    if (wasOff === false)
      throw fault('not-taken', 'The radio said OK, but never switched off.', 'Switch its power off and on.');
    return wasOff === true && stillOff === false;
  });
}

const NOT_SEEN = 'The restart was accepted, but the radio does not show that it took place.';

async function restartAndJoin(call: ActionCall): Promise<JobResult> {
  const { wire, job } = call;
  const seen = await restart(call);
  const ending = (state: string): JobResult =>
    seen ? verified(`The radio has restarted and ${state}.`) : unverified(`${NOT_SEEN} It ${state}.`);
  if ((await ask(wire, TRANSMISSION)).data?.transmitting === 1) return ending('is transmitting continuously');
  job.step('Waiting for it to join');
  let joined: number | null | undefined;
  for (
    const endAt = job.clock.now() + JOIN_WAIT_MS;
    job.clock.now() < endAt;
    await sleep(job.clock, 1000, job.signal)
  ) {
    joined = (await ask(wire, ACCESS)).data?.joined;
    // A radio that finds nobody controls a mesh of its own, and calls that joined (section 3).
    if (joined === 1 && (await ask(wire, REACHABLE)).data?.count !== 0) return ending('has joined the mesh');
  }
  if (joined === 1) return ending('is alone: it reaches no other node');
  if (joined !== 0) return unverified('After the restart, the radio does not say whether it has joined.');
  throw fault(
    'not-joined',
    `The radio has not joined a mesh within ${JOIN_WAIT_MS / 1000} s of its restart.`,
    'Check that the frequency, bandwidth and key are those of the mesh.',
  );
}

function signalFault({ tone, bandwidth, modulation }: Values): string | undefined {
  if (tone === '1') return modulation ? 'A single tone has no modulation. Leave it empty.' : undefined;
  if (bandwidth !== '3' && bandwidth !== '5') return 'A modulated signal must be 10 or 20 MHz wide.';
  return modulation ? undefined : 'Choose a modulation, or a single tone.';
}

/** Both turning it on and turning it off wait for a restart, and the radio reads back only what is stored. */
async function setTransmission(call: ActionCall, transmitting: 0 | 1, done: string): Promise<JobResult> {
  const { wire, values } = call;
  const isStored = (): Promise<JobResult> =>
    readBack(call, TRANSMISSION, {
      shows: (stored) => stored.transmitting === transmitting && (!transmitting || isOn(stored, values)),
      done,
      undone: 'The radio said OK, but did not take the change.',
      next: `Read it with ${TRANSMISSION.line} and try again.`,
    });
  await wire.ask(lineOf('AT^DSONCTX=', { ...values, transmitting }));
  await isStored();
  return (await restart(call)) ? isStored() : unverified(`${NOT_SEEN} Until it does, nothing changes.`);
}

const isOn = (cell: Pick<Cell, 'frequencyMhz' | 'bandwidth'>, wanted: Values): boolean =>
  cell.frequencyMhz === Number(wanted.frequencyMhz) && cell.bandwidth === Number(wanted.bandwidth);

/** The channel is stored only once it is in use, so that a failure leaves no surprise for the next restart. */
async function retune(call: ActionCall, radio: Radio): Promise<JobResult> {
  const { wire, values } = call;
  const plan = planIn(await readInterlocked(wire, radio));
  const refusal = channelFault(plan, Number(values.frequencyMhz), Number(values.bandwidth));
  if (refusal) throw badInput(refusal);
  const { powerDbm } = required(await ask(wire, STORED_CHANNEL));
  const cell = radio.twoCells ? 0 : undefined;
  const store = lineOf('AT^DRPS=', { ...values, cell, powerDbm: powerDbm ?? undefined });
  const waited = radio.waiting.has(STORED_CHANNEL.name);

  await wire.ask(lineOf('AT^DRPC=', { ...values, cell }));
  const inUse = await readBack(call, CHANNEL, {
    shows: (now) => isOn(now, values),
    done: (now) => `The radio is on ${channelText(now)}.`,
    undone: (now) => `The radio said OK, but is on ${channelText(now)}.`,
    withinMs: 3000,
  });
  await wire.ask(store);
  const stored = await readBack(call, STORED_CHANNEL, {
    shows: (now) => isOn(now, values),
    done: '',
    undone: (now) => `The radio has changed channel, but its next restart takes it back to ${channelText(now)}.`,
    next: 'Store the channel under Settings.',
  });
  if (stored.outcome !== 'verified') return stored;
  if (!waited && inUse.outcome === 'verified') radio.waiting.delete(STORED_CHANNEL.name);
  return inUse;
}

export function actionsPart(radio: Radio, mesh: Mesh): Part {
  return {
    view: () => ({ actions: actionsOf(radio, mesh) }),
    actions: {
      restartRadio: restartAndJoin,
      forgetNode: async ({ subject = '' }) => void mesh.forget(subject),
      retune: (call) => retune(call, radio),
      async transmit(call) {
        const { wire, values } = call;
        const plan = planIn(await readInterlocked(wire, radio));
        const refusal = signalFault(values) ?? rangeFault(plan, Number(values.frequencyMhz));
        if (refusal) throw badInput(refusal);
        return setTransmission(call, 1, 'The radio is transmitting continuously.');
      },
      stopTransmitting: (call) => setTransmission(call, 0, 'Continuous transmission has stopped.'),
    },
  };
}
