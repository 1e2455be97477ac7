// Devices that mislead, to show that the product's good news needs proof.
import { expect } from 'vitest';
import type { Values } from '#shared/catalog/types';
import type { Source } from '#shared/model/claim';
import { verdictOn } from '#shared/model/finding';
import type { Outcome } from '#shared/model/outcome';
import { outcomeOf } from '#shared/model/outcome';
import { type Problem, problemOf } from '#shared/problem';
import { seededRandom } from '#shared/random';
import { onlyReads } from '../console/jobs/site-check';
import { simulatorNamed } from '../devices/registry';
import type { Reply, Request } from '../protocols/engine';
import { type Answerer, type Rig, type RigOptions, rig } from './rig';

/** Stands between the engine and the driver. `send` puts the request on the wire. */
type Meddler = (request: Request, send: () => Promise<Reply>) => Promise<Reply>;

export interface MeddledRig {
  site: Rig;
  /** Undefined lets the device speak for itself. */
  meddle(meddler: Meddler | undefined): void;
}

export async function meddledRig(simulator: string, options: RigOptions = {}): Promise<MeddledRig> {
  const { device } = simulatorNamed(simulator);
  const { createEngine } = device;
  let current: Meddler | undefined;
  device.createEngine = (host, profile) => {
    const engine = createEngine(host, profile);
    const request = engine.request.bind(engine);
    engine.request = (asked) => current?.(asked, () => request(asked)) ?? request(asked);
    return engine;
  };
  try {
    const site = await rig(simulator, { watch: false, ...options });
    const meddle = (meddler: Meddler | undefined): void => {
      current = meddler;
    };
    return { site, meddle };
  } finally {
    device.createEngine = createEngine;
  }
}

/** Undefined where it does not apply to that reply. */
export type Damage = (reply: Reply) => Partial<Reply> | undefined;

export interface Lies {
  /** How the family says that it has no such command. */
  absent: Problem;
  /** Any other refusal. */
  refused: Problem;
  /** Makes a reply that tells of a time too old to prove anything. */
  aged?: Damage;
  /** The commands whose empty reply is a healthy answer. A count beside them must tell it from a lost one. */
  mayBeEmpty?: RegExp;
}

function damages({ absent, refused, aged, mayBeEmpty }: Lies): Record<string, Damage> {
  const random = seededRandom(12);
  const noise = (): string => '~ÿ¿§þ'.charAt(Math.floor(random() * 5));
  // A reply's own prefix stays, so that it is its values that the decoder has to doubt.
  const garble = (line: string): string =>
    line.replace(/^[+^*{][A-Za-z]*|([\w-])/g, (prefix, value) => (value ? noise() : prefix));
  return {
    dropped: () => ({ lines: [], error: { kind: 'timeout', message: 'No answer.' } }),
    absent: () => ({ lines: [], error: absent }),
    refused: () => ({ lines: [], error: refused }),
    garbled: ({ lines }) => ({ lines: lines.length > 0 ? lines.map(garble) : [noise().repeat(9)] }),
    emptied: ({ command, lines }) => (lines.length === 0 || mayBeEmpty?.test(command) ? undefined : { lines: [] }),
    aged: aged ?? (() => undefined),
  };
}

/**
 * Damages, in every way, each reply that a claim of a healthy site rests on. That claim must not hold, and the answer
 * must not be Yes unless every such claim is optional and the command absent. Answers with the number of cases tried.
 */
export async function expectCheckCannotLie({ site, meddle }: MeddledRig, lies: Lies): Promise<number> {
  const healthy = await site.check();
  expect(healthy.findings).toEqual([]);
  const nameOf = ({ command, node }: Omit<Source, 'at'>): string => (node ? `${command} on ${node}` : command);
  const sources = new Set(
    healthy.claims.flatMap((claim) => (claim.state === 'holds' ? claim.sources.map(nameOf) : [])),
  );
  const wrong: string[] = [];
  let cases = 0;
  for (const source of sources) {
    for (const [kind, damage] of Object.entries(damages(lies))) {
      let damaged = false;
      meddle(async ({ line, node }, send) => {
        const reply = await send();
        const change = nameOf({ command: line, node }) === source ? damage(reply) : undefined;
        damaged ||= change !== undefined;
        return { ...reply, ...change };
      });
      const { claims, findings } = await site.check();
      if (!damaged) continue;
      cases++;
      const resting = claims.filter((claim) => claim.sources.some((each) => nameOf(each) === source));
      for (const { id, state } of resting) if (state === 'holds') wrong.push(`${id} holds with ${source} ${kind}`);
      const excused = kind === 'absent' && resting.every(({ notChecked }) => notChecked);
      if (verdictOn(findings).kind === 'leave' && !excused) wrong.push(`Yes with ${source} ${kind}`);
    }
  }
  meddle(undefined);
  expect(wrong).toEqual([]);
  expect((await site.check()).findings).toEqual([]);
  return cases;
}

/** From now on the device accepts whatever writes, with `lines` for its reply, and does nothing. */
export function ignoreWrites({ site, meddle }: MeddledRig, lines: string[] = []): string[] {
  const ignored: string[] = [];
  meddle(async ({ line, node }, send) => {
    // A model's own attribute is read by a line that no catalog knows.
    if (onlyReads(site.connection.unit.device.catalog, line) || line.startsWith('GET ')) return send();
    ignored.push(line);
    return { command: line, node, lines, unsolicited: [], error: null, startedAt: site.clock.now() };
  });
  return ignored;
}

/** How an action ends on a device that accepts it and does nothing. Fails if it wrote nothing. */
export async function outcomeWhenIgnored(
  meddled: MeddledRig,
  action: string,
  more: { subject?: string; values?: Values; answer?: Answerer } = {},
): Promise<Outcome | undefined> {
  const ignored = ignoreWrites(meddled);
  const ending = await meddled.site.act(action, more).then(
    ({ outcome }) => ({ outcome }),
    (error: unknown) => ({ outcome: outcomeOf(problemOf(error)), problem: problemOf(error) }),
  );
  meddled.meddle(undefined);
  expect(ignored, JSON.stringify(ending)).not.toEqual([]);
  return ending.outcome;
}
