import type { Account } from '#shared/model/site';
import type { Wire } from '../../../session/wire';
import type { Observation } from '../../kit/language';
import { get } from '../catalog';
import type { PartFactory } from '../context';
import { replyTo } from '../language';

/** The controller announces a login's access just before its first prompt (11.6.7). */
const ANNOUNCED_WITHIN_MS = 3000;
const MAX_ACCOUNTS = 32;

/** Who is logged in on the cable, and whether they may write. */
export const account: PartFactory = ({ driver, replies, kit }) => {
  let known: Account = { user: null, readOnly: null };
  let announced: { readOnly: boolean; at: number } | undefined;
  /** A login now is one to a node, across the fibre. */
  let nested = false;

  const learn = (changes: Partial<Account>): void => {
    const before = known;
    known = { ...known, ...changes };
    driver.update({ account: known });
    if (known.readOnly !== before.readOnly) kit.redraw();
  };

  /** A connection that was logged in already has had no announcement. */
  const run = async (wire: Wire): Promise<void> => {
    await replies.fetch(wire, get('LIU'));
    if (known.user === null || known.readOnly !== null) return;
    const count = Math.min((await replies.fetch(wire, get('UAC'))).data?.count ?? 0, MAX_ACCOUNTS);
    for (let number = 1; number <= count && known.readOnly === null; number++) {
      await replies.fetch(wire, get('UAI', { args: [number] }));
    }
  };

  const observeOwn = (answer: Observation): void => {
    const users = [...new Set(replyTo('LIU', answer)?.users)];
    const user = users.length === 1 ? users[0] : users.find((name) => name === driver.profile.user);
    if (user && known.user === null) learn({ user });
    const listed = replyTo('UAI', answer)?.item;
    if (listed?.user === known.user && known.readOnly === null) learn({ readOnly: listed.access === 'ReadOnly' });
    if (answer.verb === 'read' || answer.name === 'DNA') return;
    if (!answer.error && answer.name === 'SYSADMIN') learn({ readOnly: null });
    else if (!answer.error && answer.verb === 'set') learn({ readOnly: false });
    else if (/read.?only (access|account|user)/i.test(answer.error?.message ?? '')) learn({ readOnly: true });
  };

  return {
    polls: [{ name: 'account', panels: [], run }],
    observe(answer) {
      if (answer.node !== undefined) return;
      nested = answer.name === 'ACCESS NODE' && !answer.error;
      observeOwn(answer);
    },
    observeReport({ line, at }) {
      const access = /User logged in with (.*?) access/i.exec(line)?.[1];
      if (access === undefined || nested) return;
      announced = { readOnly: !/full|write/i.test(access), at };
    },
    restarted() {
      const fresh = announced && driver.clock.now() - announced.at <= ANNOUNCED_WITHIN_MS ? announced : undefined;
      if (!nested) learn({ user: null, readOnly: fresh?.readOnly ?? null });
      nested = false;
    },
  };
};
