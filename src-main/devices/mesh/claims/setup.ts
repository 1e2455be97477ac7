// The radio comes back after a power cut with what is stored, and not with what is in use.
import { type Claim, claim, fails, failsIfAny, holds, optionalClaim, unknown } from '../../kit/claims';
import { CHANNEL, CIPHER, FIXED_POWER, HOPPING, STORED_CHANNEL } from '../catalog/reads';
import { channelText } from '../overview';
import { BAND_MAP, latestSettings, SUB_BANDS } from '../settings/entries';
import { PRESETS } from '../settings/lists';
import { breachesIn } from '../settings/rules';
import { type MeshSite, shortfall } from './site';

/** A tenth of a milliwatt. Less is a setting for the bench. */
const LEAST_POWER_DBM = -10;
const PLAN = ['bands', 'subBands', 'presets', 'channel'];

const encrypted = claim('encrypted', 'Traffic is encrypted', async ({ read }) =>
  (await read(CIPHER)).cipher === 0
    ? fails(
        shortfall(
          'no-cipher',
          'warning',
          'Traffic is not encrypted',
          'Choose a cipher on every node.',
          'settings/access',
        ),
      )
    : holds(),
);

const channelStored = claim('channel-stored', 'The channel in use is the stored one', async (proof) => {
  const texts: string[] = [];
  for (const query of [CHANNEL, STORED_CHANNEL]) {
    const { secondCell } = await proof.readWithGaps(query);
    texts.push([await proof.read(query), ...(secondCell ? [secondCell] : [])].map(channelText).join(' and '));
  }
  const [inUse, stored] = texts;
  if (inUse === stored) return holds(inUse);
  if ((await proof.readIfPresent(HOPPING))?.hopping === 1) return holds('The radio hops, so the two may differ.');
  const text = `The radio is on ${inUse}, but its next restart takes it to ${stored}`;
  return fails(
    shortfall('stored-channel', 'warning', text, 'Store the channel in use, or restart now.', 'settings/radio'),
  );
});

const power = claim('power', 'The power is set high enough to be heard', async ({ read, readIfPresent }) => {
  const control = await readIfPresent(FIXED_POWER);
  const [kind, { powerDbm }] = control?.fixed === 1 ? ['fixed', control] : ['stored', await read(STORED_CHANNEL)];
  if (powerDbm === undefined) return unknown('The radio does not give its power.');
  if (powerDbm >= LEAST_POWER_DBM) return holds(`${powerDbm} dBm, ${kind}`);
  const text = `The ${kind} power is only ${powerDbm} dBm`;
  return fails(shortfall('low-power', 'warning', text, 'Set the power that the design asks for.', 'settings/radio'));
});

export function setupClaims({ radio }: MeshSite): Claim[] {
  const restarted = claim('restarted', 'No change made on this connection waits for a restart', async ({ cite }) => {
    for (const name of radio.waiting) cite(`${name} was written since the last restart`);
    if (radio.waiting.size > 0) {
      return fails(
        shortfall('restart', 'warning', radio.waitingText, 'Restart the radio while you are here.', 'overview'),
      );
    }
    cite('No such setting was written on this connection since the last restart');
    return holds();
  });

  const plan = optionalClaim(
    'plan',
    'Bands, sub-bands, presets and the stored channel agree',
    async ({ readWithGaps }) => {
      for (const query of [BAND_MAP, SUB_BANDS, PRESETS.query, STORED_CHANNEL]) await readWithGaps<unknown>(query);
      const known = latestSettings(radio);
      if (!PLAN.every((id) => known[id])) {
        return unknown('A band or a preset was not understood, or the presets are not as many as their count.', {
          id: 'unread/bands',
          text: 'The bands and presets could not all be read',
        });
      }
      const breaches = breachesIn(known).filter(({ between }) => between.some((id) => PLAN.includes(id)));
      if (!known.presets?.entries)
        breaches.push({ between: ['presets'], text: 'The radio has no presets to find its mesh on.' });
      const fix = 'Make bands, sub-bands and presets agree.';
      return failsIfAny(
        breaches.map(({ between, text }) => shortfall(`plan/${between[0]}`, 'warning', text, fix, 'settings/bands')),
      );
    },
  );

  return [encrypted, channelStored, power, restarted, plan];
}
