import type { Undo } from '#shared/emitter';
import { seededRandom } from '#shared/random';
import type { Link } from '../../links/link';
import type { Control, SimulatedSms, Simulator, SimulatorOptions } from '../simulator';
import { AtPort, mischiefControls } from './at';
import { Calendar } from './calendar';
import { textOfSeptets, toCharacterSet } from './character-set';
import { Contexts } from './contexts';
import { modemControls, REPEATER_NUMBER, repeaterAlarm } from './controls';
import {
  addEquipmentStatus,
  addIdentity,
  addLineSettings,
  addLteSettings,
  type Identity,
  type Supply,
} from './general';
import { STATUS } from './message-store';
import { Messages } from './messages';
import { type Access, Network } from './network';
import { Radio } from './radio';
import { addSimAccess } from './sim-access';
import { SimCard } from './sim-card';

export interface Model extends Identity {
  access: Access;
  /** What it prints once it has started. */
  greeting?: string;
}

const LONG_TEXT =
  'Access to the north tunnel is by the Exit 7 stairs until Friday. The key is with the station supervisor. ' +
  'Sign in before you go down, and call the control room before you take any repeater off the air.';

/** A 3GPP modem, switched on and registered. A vendor lays its own commands over `port`, and adds to `controls`. */
export class Modem implements Simulator {
  readonly port: AtPort;
  readonly identity: Identity;
  readonly sim: SimCard;
  readonly radio: Radio;
  readonly network: Network;
  readonly contexts: Contexts;
  readonly calendar: Calendar;
  readonly messages: Messages;
  readonly controls: Control[];
  readonly supply: Supply = { source: 1, percent: 86 };
  #remoteSite: Simulator | undefined;

  constructor(
    private readonly options: SimulatorOptions,
    { access, greeting, ...identity }: Model,
  ) {
    const { clock, seed = 1, lively = false } = options;
    const random = seededRandom(seed);
    const port = new AtPort(clock);
    this.port = port;
    this.identity = identity;
    this.sim = new SimCard(port);
    this.radio = new Radio(clock, random, lively);
    this.network = new Network(port, this.sim, this.radio, access, (text) => this.quote(text));
    this.contexts = new Contexts(port, this.network);
    this.calendar = new Calendar(port);
    this.messages = new Messages(port, this.sim, this.network, () => this.calendar.now());
    addIdentity(port, identity);
    addLineSettings(port);
    addEquipmentStatus(port, this.supply);
    addSimAccess(port, this.sim);
    if (access === 7) addLteSettings(port);
    port.setting('+CSCS', '("IRA","GSM","UCS2","HEX","8859-1","PCCP437","UTF-8")', '"IRA"');
    port.define({ '+CNUM': { run: () => `+CNUM: ${this.quote('Own number')},"${this.sim.number}",145`, test: '' } });
    if (greeting) port.booted.on(() => port.report(greeting));
    this.#fillInbox();
    this.messages.delivered.on(({ address: to, body }) => {
      if (to === REPEATER_NUMBER) this.remoteSite?.hearSms?.({ from: this.sim.number, to, text: textOfSeptets(body) });
    });
    this.controls = [...modemControls(this), ...mischiefControls(port, random, 'RING')];
  }

  /** The repeater at `REPEATER_NUMBER`. It is made when it is first called on. */
  get remoteSite(): Simulator | undefined {
    const { remoteSite: create, ...options } = this.options;
    if (this.#remoteSite || !create) return this.#remoteSite;
    this.#remoteSite = create({ ...options, operator: this.sim.number });
    this.#remoteSite.smsSent?.on((sms) => this.hearSms(sms));
    return this.#remoteSite;
  }

  /** A string parameter in the present character set. */
  quote(text: string): string {
    return `"${toCharacterSet(this.port.stored('+CSCS').text(), text)}"`;
  }

  attach(link: Link): Undo {
    return this.port.attach(link);
  }

  hearSms({ to, text }: SimulatedSms): void {
    if (to === this.sim.number) this.messages.receive(REPEATER_NUMBER, text);
  }

  stop(): void {
    this.port.stop();
    this.#remoteSite?.stop();
  }

  /** One of each kind: GSM 7-bit from a named sender, UCS2, multipart, and a repeater's alarm. */
  #fillInbox(): void {
    const { messages } = this;
    const inbox: [string, string, number][] = [
      ['TestNet', 'Welcome to Test Network. Your balance is €12.50.', STATUS.read],
      ['+447700900456', 'Привет! Тоннель открыт.', STATUS.unread],
      ['+447700900789', LONG_TEXT, STATUS.read],
      [...repeaterAlarm(17, this.calendar.now()), STATUS.read],
    ];
    for (const [from, text, status] of inbox) {
      for (const sms of messages.parts('deliver', from, text)) messages.stores.SM.add(sms, status);
    }
  }
}
