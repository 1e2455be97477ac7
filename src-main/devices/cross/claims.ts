import { originOf } from '#shared/problem';
import { about, type Claim, claim, fails, holds, type Judgement, type Shortfall, unknown } from '../kit/claims';
import type { Part } from '../kit/part';
import type { Query } from '../kit/query';
import { type Bus, POLL_TIMEOUT_MS } from './bus';
import { SA, SB, SE, SM, SV } from './catalog';
import { CONDITIONS, type Converter, severityOfFallback } from './converter';

const of = <T>({ address }: Converter, query: Query<T>): Query<T> => ({
  ...query,
  node: address,
  timeoutMs: POLL_TIMEOUT_MS,
});

function claimsOf(converter: Converter): Claim[] {
  const failsWith = (condition: keyof typeof CONDITIONS, more: Partial<Shortfall> = {}): Judgement => {
    const { severity, title, advice } = CONDITIONS[condition];
    return fails({
      id: `${converter.id}/${condition}`,
      severity,
      text: title,
      fix: { text: advice, panel: 'nodes' },
      ...more,
    });
  };
  const working = about(converter, [
    claim('no-alarm', 'The summary alarm is not raised', async ({ read }) =>
      (await read(of(converter, SA))).alarm ? failsWith('summary') : holds(),
    ),
    claim('rf-on', 'The RF output is on', async ({ read }) =>
      (await read(of(converter, SM))).muted ? failsWith('muted') : holds(),
    ),
    claim('reference', 'The 10 MHz reference that is asked for is in use', async ({ read }) => {
      const { referenceMode: mode } = await read(of(converter, SE));
      const { referenceInUse: inUse } = await read(of(converter, SB));
      if (mode !== 'internal')
        return inUse === 'external' ? holds() : failsWith('reference', { severity: severityOfFallback(mode) });
      return inUse === 'internal'
        ? holds()
        : unknown('The internal reference is asked for, but the external one is in use.');
    }),
  ]);
  const answers = claim('answers', 'It answers, and alone', async ({ attempt, follow }) => {
    const problems = [(await attempt(of(converter, SV))).problem, (await attempt(of(converter, SA))).problem];
    if (problems.every((problem) => problem && originOf(problem) === 'silence')) return failsWith('lost');
    if (problems.some((problem) => problem?.kind === 'collision')) return failsWith('collision');
    follow(...working);
    return holds();
  });
  return about(converter, [answers]);
}

function sameFirmware(converters: Converter[]): Claim {
  return claim('same-firmware', 'Converters of one model run the same firmware', async ({ read }) => {
    const versions = new Map<string, string>();
    for (const converter of converters) {
      const { model, version } = await read(of(converter, SV));
      if ((versions.get(model) ?? version) !== version) {
        const fix = { text: 'Ask the maker whether these versions may be mixed.', panel: 'firmware' };
        return fails({
          id: 'mixed-firmware',
          severity: 'warning',
          text: 'Converters of one model run different firmware',
          fix,
        });
      }
      versions.set(model, version);
    }
    return holds();
  });
}

export function claimsPart(bus: Bus): Part {
  return {
    async claims(wire) {
      if (!bus.isDiscovered || bus.all.length === 0) await bus.discover(wire);
      return [...bus.all.flatMap(claimsOf), ...(bus.all.length > 1 ? [sameFirmware(bus.all)] : [])];
    },
  };
}
