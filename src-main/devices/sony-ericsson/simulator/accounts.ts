import { Args, cme } from '../../modem-simulator/at';
import { splitList, unquote } from '../../modem-simulator/at/syntax';
import type { Modem } from '../../modem-simulator/modem';
import { check, taking } from '../../modem-simulator/shorthand';

const PACKET = 1;
const KEY = '(1-255),(1-4)';
const ROUTE = `${KEY},("IP","IPV6"),(0-128),,`;

/** Each is written by its name and W, and read by its name and R. One with a bearer is known by its index alone. */
const GROUPS: Record<string, { bearer?: number; ranges: string; initial: string }> = {
  '*EIA': { ranges: '', initial: '""' },
  '*EIAPS': { bearer: PACKET, ranges: '(0,1),,(0-4),(0,1),(0,1)', initial: '1,"",4,0,0' },
  '*EIAPSS': { bearer: PACKET, ranges: '(1-255),(0-4),(0,1),(0,1)', initial: ',4,0,0' },
  '*EIACS': { bearer: 2, ranges: ',(0,1),(1-4,6,7),(0,1)', initial: '"",0,4,1' },
  '*EIABT': { bearer: 3, ranges: ',(0-3)', initial: '"0x000000000000",0' },
  '*EIAAU': { ranges: ',,(1-11111),(0,1)', initial: '"","",00111,0' },
  '*EIALCP': { ranges: ',(1-1500),(0-3),(0-3),(0,1),(1-3)', initial: '0,1500,3,3,0,1' },
  '*EIAIPCP': { ranges: ',,,(0,1)', initial: '"0.0.0.0","0.0.0.0","0.0.0.0",0' },
  '*EIADNSV6': { ranges: '', initial: '"::"' },
};

interface Account {
  index: number;
  bearer: number;
  /** By group, as on the wire. */
  values: Record<string, string[]>;
  routes: Set<string>;
}

/** Ensemble S34. A packet account and the context of the same number are one thing. */
export class Accounts {
  #accounts: Account[] = [];

  constructor(private readonly modem: Modem) {
    const { port } = modem;
    for (const [stem, { bearer, ranges }] of Object.entries(GROUPS)) {
      const all = `${bearer ? '(1-255)' : KEY},${ranges}`;
      port.define({
        [`${stem}W`]: {
          ...taking(all, bearer ? 1 : 2, (args) => this.#write(stem, args)),
          test: splitList(all)
            .map((range) => range || '("")')
            .join(),
        },
        [`${stem}R`]: taking(bearer ? '(0-255)' : '(0-255),(0-4)', 0, (args) => this.#read(`${stem}R`, stem, args)),
      });
    }
    port.define({
      '*EIAC': {
        ...taking('(1-4),', 1, (args) => this.#create(args)),
        read: (args) => this.#read('*EIAC', '*EIA', args),
      },
      '*EIAD': taking('(0-255),(0-4)', 2, (args) => this.#delete(this.#chosen(args))),
      '*EIARUTW': taking(ROUTE, 6, (args) => void this.#chosen(args)[0]?.routes.add(args.raw.slice(2).join())),
      '*EIARUTD': taking(ROUTE, 2, (args) => {
        const routes = this.#chosen(args)[0]?.routes;
        if (!args.has(2)) routes?.clear();
        else if (!routes?.delete(args.raw.slice(2).join())) throw cme(22);
      }),
      '*EIARUTR': taking('(0-255),(0-4)', 0, (args) =>
        this.#chosen(args).flatMap(({ index, bearer, routes }) =>
          [...routes].map((route) => `*EIARUTR: ${index},${bearer},${route}`),
        ),
      ),
    });
  }

  /** All of them, with the packet accounts brought into step with `+CGDCONT`. */
  get #all(): Account[] {
    const lines = this.modem.port.answer({ name: '+CGDCONT', verb: 'read', args: new Args([]) }) as string[];
    const packet = lines.map((line) => {
      const [cid, , apn = '""'] = splitList(line.replace('+CGDCONT:', ''));
      const known = this.#accounts.find(({ index, bearer }) => bearer === PACKET && index === Number(cid));
      const account = known ?? newAccount(Number(cid), PACKET);
      account.values['*EIAPS']?.splice(1, 1, apn);
      return account;
    });
    this.#accounts = [...packet, ...this.#accounts.filter(({ bearer }) => bearer !== PACKET)];
    return this.#accounts;
  }

  #chosen(args: Args, onlyBearer?: number): Account[] {
    const index = args.number(0, '', 0);
    const bearer = onlyBearer ?? args.number(1, '', 0);
    if (!onlyBearer && (index === 0) !== (bearer === 0)) throw cme(50);
    const chosen = this.#all.filter(
      (account) => [0, account.index].includes(index) && [0, account.bearer].includes(bearer),
    );
    if (index !== 0 && chosen.length === 0) throw cme(21);
    return chosen;
  }

  #read(prefix: string, stem: string, args: Args): string[] {
    const only = GROUPS[stem]?.bearer;
    // A packet account is secondary once it has been given a primary.
    const listed = this.#chosen(args, only).filter(({ values }) => values[stem]?.[0] !== '');
    return listed.map(({ index, bearer, values }) => `${prefix}: ${only ? index : [index, bearer]},${values[stem]}`);
  }

  #write(stem: string, args: Args): void {
    const only = GROUPS[stem]?.bearer;
    const [account] = this.#chosen(args, only);
    const values = account?.values[stem] ?? [];
    if (stem === '*EIAPSS') this.#chosen(new Args([args.text(1)]), PACKET);
    for (const [at, value] of args.raw.slice(only ? 1 : 2).entries()) values[at] = value || (values[at] ?? '');
    if (stem === '*EIAPS') this.modem.contexts.define(args.number(0), unquote(values[1] ?? ''));
  }

  #create(args: Args): string {
    const bearer = args.number(0);
    const taken = this.#all.filter((account) => account.bearer === bearer).map(({ index }) => index);
    const index = [1, 2, 3, 4, 5, 6, 7, 8].find((free) => !taken.includes(free));
    if (!index) throw cme(20);
    const account = newAccount(index, bearer, args.raw[1]);
    this.#accounts.push(account);
    if (bearer === PACKET) this.modem.contexts.define(index, '');
    return `*EIAC: ${index},${account.values['*EIA']}`;
  }

  #delete(doomed: Account[]): void {
    this.#accounts = this.#accounts.filter((account) => !doomed.includes(account));
    for (const { index, bearer } of doomed) {
      if (bearer === PACKET) this.modem.port.answer({ name: '+CGDCONT', verb: 'set', args: new Args([String(index)]) });
    }
  }
}

function newAccount(index: number, bearer: number, name?: string): Account {
  const values = Object.fromEntries(Object.entries(GROUPS).map(([stem, { initial }]) => [stem, splitList(initial)]));
  return { index, bearer, values: { ...values, '*EIA': [name || `"Account ${index}"`] }, routes: new Set() };
}

const RATES = Array(4).fill('(0-384)').join();
const GRANTED = '3,64,256,0,0,0,150,"1E4","1E5",0,0,0';

/** The 3G quality of service of ensemble S15. */
export function addQuality({ port, contexts }: Modem): void {
  const profiles = {
    '+CGEQREQ': [`(0-4),${RATES},(0-2),(0-153),,,(0-3),(0-254),(0-3)`, '4,0,0,0,0,2,0,"0E0","0E0",3,0,0'],
    '+CGEQMIN': [`(0-3),${RATES},(0,1),(0-153),,,(0-2),(0-254),(0-3)`, '3,0,0,0,0,0,0,"0E0","0E0",0,0,0'],
  } as const;
  for (const [name, [ranges, initial]] of Object.entries(profiles)) {
    const byContext = new Map([[1, splitList(initial)]]);
    const set = (args: Args): void => {
      check(args, `(1-8),${ranges}`);
      byContext.set(
        args.number(0),
        splitList(initial).map((value, at) => args.raw[at + 1] || value),
      );
    };
    const read = (): string[] => [...byContext].map(([cid, values]) => `${name}: ${cid},${values.join()}`);
    port.define({ [name]: { set, read, test: `"IP",${ranges}` } });
  }
  const active = (): string[] => [...'12345678'].filter((cid) => contexts.addressOf(Number(cid)));
  port.define({
    '+CGEQNEG': {
      set: ({ raw }) =>
        active()
          .filter((cid) => raw.length === 0 || raw.includes(cid))
          .map((cid) => `+CGEQNEG: ${cid},${GRANTED}`),
      test: () => `+CGEQNEG: (${active().join()})`,
    },
  });
}
