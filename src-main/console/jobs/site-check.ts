// "Can I leave?" The family's driver judges. This holds every driver to reading only, and to a line that answers.
import { matchAll } from '#shared/catalog/lines';
import type { Catalog } from '#shared/catalog/types';
import type { Clock } from '#shared/clock';
import type { ClaimResult } from '#shared/model/claim';
import type { CheckedClaims } from '#shared/model/finding';
import { SEVERITIES } from '#shared/model/site';
import { badInput, Fault, fault, isRefusal, originOf, type Problem } from '#shared/problem';
import type { Wire } from '../../session/wire';
import type { Unit } from '../connection/unit';

/** Longer than the scan of an empty RS-485 bus at its slowest. */
const SILENCE_MS = 20_000;
const LOOK_YOURSELF = 'Check again. If it stays, ask for it in the terminal and judge it yourself.';

export function onlyReads(catalog: Catalog, line: string): boolean {
  const matches = matchAll(catalog, line);
  return matches.length > 0 && matches.every(({ form }) => form.risk === 'read');
}

const unfinished = (cause: Problem): Problem => ({
  ...cause,
  message: `The site check did not finish. ${cause.message}`,
});

/** Lets only reads through, and none at all once the device has gone. */
class ReadingGuard {
  broken: Problem | undefined;
  #heardAt: number;

  constructor(
    private readonly catalog: Catalog,
    private readonly clock: Clock,
  ) {
    this.#heardAt = clock.now();
  }

  over<W extends Wire>(wire: W): W {
    const send: Wire['send'] = async (line, options) => {
      if (this.broken) throw new Fault(this.broken);
      if (!onlyReads(this.catalog, line)) {
        const message = `It takes ${line}, and the site check only reads.`;
        throw fault('not-a-read', message, 'Look at it in its panel, then check again.');
      }
      const exchange = await wire.send(line, options);
      const { error } = exchange;
      if (!error || isRefusal(error)) this.#heardAt = this.clock.now();
      else if (originOf(error) === 'line' || this.clock.now() - this.#heardAt >= SILENCE_MS)
        this.broken = unfinished(error);
      return exchange;
    };
    const guarded: Pick<Wire, 'send' | 'ask' | 'hold'> = {
      send,
      async ask(line, options) {
        const { error, data } = await send(line, options);
        if (error) throw new Fault(error);
        return data ?? {};
      },
      hold: (reason, work, options) => wire.hold(reason, (held) => work(this.over(held)), options),
    };
    return Object.assign(Object.create(wire), guarded);
  }
}

/** Throws when the link or the login is lost on the way: half a check is no answer. */
export async function checkSite(
  { device, driver, session, checked }: Unit,
  wire: Wire,
  onClaim?: (claim: ClaimResult) => void,
): Promise<CheckedClaims> {
  if (!driver.prove) throw badInput(`${device.label} has no site check.`, 'Choose its device family.');
  const guard = new ReadingGuard(device.catalog, session.clock);
  const { findings, ...proved } = await driver.prove(guard.over(wire), onClaim).catch((error: unknown) => {
    throw error instanceof Fault ? new Fault(guard.broken ?? unfinished(error.problem)) : error;
  });
  if (guard.broken) throw new Fault(guard.broken);
  const ranked = findings
    .map((finding) => ({ ...finding, fix: finding.fix?.text ? finding.fix : { ...finding.fix, text: LOOK_YOURSELF } }))
    .sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
  const result = { ...proved, findings: ranked };
  checked.emit(result);
  return result;
}
