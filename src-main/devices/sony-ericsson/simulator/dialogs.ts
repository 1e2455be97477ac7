import { type Args, type AtPort, cme, type Handlers } from '../../modem-simulator/at';
import { check, taking } from '../../modem-simulator/shorthand';

interface Dialog {
  /** What `*SEGUII` says when the user accepts it. */
  accepted: string;
  softKeys: Set<number>;
}

const MAX_DIALOGS = 255;

/** Ensemble C27: what an accessory puts on the screen. */
export class Dialogs {
  readonly #open = new Map<number, Dialog>();
  #lastNumber = 0;
  #menuItem = 0;

  constructor(private readonly port: AtPort) {
    const session = port.setting('*SEUIS', '(0,1)', '0', {
      test: '',
      changed: () => {
        if (session.number() === 0) this.#open.clear();
        port.report(`*SESFI: ${session.number()}`);
      },
    });
    port.halted.on(() => this.#open.clear());
    const maker = (
      name: string,
      ranges: string,
      needed: number,
      accepted: string,
      test: string,
    ): Record<string, Handlers> => {
      const set = (args: Args): string => {
        // A list's items repeat, five values to each.
        check(
          args,
          ranges + (name === '*SELIST' ? ',,,(0,1),(0,1),(0,1)'.repeat(args.number(3, '(1-99)')) : ''),
          needed,
        );
        if (session.number() === 0) throw cme(3);
        if (this.#open.size >= MAX_DIALOGS) throw cme(20);
        this.#open.set(++this.#lastNumber, { accepted, softKeys: new Set() });
        return `${name}: ${this.#lastNumber}`;
      };
      return { [name]: { set, test } };
    };
    port.define({
      ...maker('*SELERT', ',(0-6),(0,1),,,', 1, '4', '(0-6),(0,1),(0-65535),(0-65535)'),
      ...maker('*SESTRI', ',,,(0-63),(0-5),(0,1),(0,1)', 6, '11,"Exit 7"', '160,(0-5),(0,1),(0,1)'),
      ...maker('*SELIST', ',(1-3),,,(0-5),(0,1)', 7, '5,1', '(1-3),(0-5),(0,1)'),
      ...maker('*SETICK', ',(0,1)', 2, '1', '(0,1)'),
      ...maker('*SEDATE', ',(1,2),(0,1),(0,1),', 3, '8,"2005/05/29"', '(1,2),(0,1),(0,1)'),
      ...maker('*SEGAUGE', ',(0-2),(0,1),(0,1),(0-100),(1-28)', 3, '12,14', '(0-2),(0,1),(0,1)'),
      ...maker('*SEONO', ',(0,1),(0,1)', 3, '10,1', '(0,1),(0,1)'),
      ...maker('*SEYNQ', ',,(0,1),(0-65535)', 3, '3', '(0,1)'),
      '*SEAM': { ...taking(',(0-13)', 1, () => `*SEAM: ${++this.#menuItem}`), test: '' },
      '*SESAF': { ...taking(',(0-255)', 1, (args) => void this.#named(args)), test: '(0-255)' },
      '*SEGUP': { ...taking(',(0-100),(0-255)', 2, (args) => void this.#named(args)), test: '' },
      '*SEDEL': { set: (args) => void (this.#named(args) && this.#open.delete(args.number(0))), test: '' },
      '*SESLE': { set: (args) => this.#addSoftKeys(args), test: '' },
      '*SERSK': {
        set: (args) => {
          if (!this.#named(args).softKeys.delete(args.number(1))) throw cme(21);
        },
        test: '',
      },
    });
  }

  /** The user accepts the newest dialog, or with none open chooses the accessory's menu item. */
  accept(): void {
    const [number, dialog] = [...this.#open].at(-1) ?? [];
    if (dialog) this.port.report(`*SEGUII: ${number},${dialog.accepted}`);
    else if (this.#menuItem > 0) this.port.report(`*SEAAI: ${this.#menuItem}`);
  }

  #named(args: Args): Dialog {
    const dialog = this.#open.get(args.number(0));
    if (!dialog) throw cme(21);
    return dialog;
  }

  #addSoftKeys(args: Args): string {
    const { softKeys } = this.#named(args);
    const labels = args.raw.slice(4);
    if (labels.length !== args.number(1) + 1) throw cme(50);
    const first = Math.max(0, ...softKeys) + 1;
    const added = labels.map((_, at) => first + at);
    for (const key of added) softKeys.add(key);
    return `*SESLE: ${added.join()}`;
  }
}
