import { bytesOf, textOf } from '#shared/bytes';
import type { Values } from '#shared/catalog/types';
import { choice, param } from '#shared/catalog/values';
import { every } from '#shared/clock';
import type { Undo } from '#shared/emitter';
import type { Link } from '../../links/link';
import type { Control, Simulator, SimulatorOptions, SimulatorSpec } from '../simulator';

const MAX_GAIN_TENTHS = 300;

/** One converter, answering as the manual's status table does. */
class Converter {
  powered = true;
  faulty = false;
  externalReference = true;
  #gainTenths = 155;
  #offset = 0;
  #referenceMode = 2;
  #muted = 0;

  constructor(
    public address: string,
    private readonly frequency: string,
    private readonly options: string[],
  ) {}

  /** The reply's letters and data; empty for a command carried out; undefined for what this unit does not know. */
  answer(name: string, data: string): string | undefined {
    if (name.startsWith('C')) return this.#command(name, data) ? '' : undefined;
    const value = data === '' ? this.#status()[name] : undefined;
    return value === undefined ? undefined : `${name === 'SV' ? 'Sv' : name}${value}`;
  }

  #status(): Record<string, string | number> {
    const unlocked = this.#referenceMode === 1 && !this.externalReference;
    return {
      SF: this.frequency,
      SG: String(this.#gainTenths).padStart(3, '0'),
      SO: (this.#offset < 0 ? '-' : '+') + String(Math.abs(this.#offset)).padStart(4, '0'),
      SE: this.#referenceMode,
      SM: this.#muted,
      SB: Number(this.#referenceMode !== 0 && this.externalReference),
      SA: Number(this.faulty || unlocked),
      SV: `3116-7786-2150${this.options.join('')}ver4.00`,
      ...(this.options.includes('W8') && { Si: '192.168.123.002', Ss: '255.255.255.000' }),
      ...(this.options.includes('W116') && { SD: 0 }),
    };
  }

  /** A well-formed value out of range is acknowledged and not taken, which only reading back reveals. */
  #command(name: string, data: string): boolean {
    const value = Number(data);
    if (!/^[+-]?\d{1,5}$/.test(data)) return false;
    if (name === 'CG' && value >= 0 && value <= MAX_GAIN_TENTHS && value % 5 === 0) this.#gainTenths = value;
    if (name === 'CO' && Math.abs(value) <= 2000) this.#offset = value;
    if (name === 'CE' && value >= 0 && value <= 2) this.#referenceMode = value;
    if (name === 'CM' && (value === 0 || value === 1)) this.#muted = value;
    return ['CG', 'CO', 'CE', 'CM'].includes(name);
  }
}

/** What is at the far end of the cable: one converter on RS-232, or several behind a two-wire RS-485 adapter. */
class Wiring implements Simulator {
  readonly controls: Control[];
  readonly stop: Undo;
  #echo: boolean;
  #ack = 'after';
  #breakNext = false;

  constructor(
    private readonly units: Converter[],
    private readonly bus: boolean,
    { clock, lively }: SimulatorOptions,
  ) {
    this.#echo = bus;
    this.controls = this.#createControls();
    const last = units.at(-1);
    const flap = (): void => {
      if (last) last.externalReference = !last.externalReference;
    };
    this.stop = lively ? every(clock, 45_000, flap) : () => {};
  }

  attach(link: Link): Undo {
    let frame = '';
    return link.received.on((bytes) => {
      if (this.#echo) link.write(bytes);
      for (const character of textOf(bytes)) {
        frame = character === '{' ? '{' : frame && frame.length < 40 ? frame + character : '';
        if (character !== '}') continue;
        link.write(bytesOf(this.#answer(frame)));
        frame = '';
      }
    });
  }

  #answer(frame: string): string {
    const [, address = '', name, data = ''] = /^\{(\d\d)?([CS][A-Za-z])(.*)\}$/.exec(frame) ?? [];
    if (!name) return '';
    const replies = this.units
      .filter((unit) => unit.powered && (address === unit.address || (address === '' && !this.bus)))
      .flatMap((unit) => unit.answer(name, data) ?? [])
      .map((reply) => (reply === '' ? '>' : this.#withAck(`{${address}${reply}}`)));
    const [first = ''] = replies;
    if (first && this.#breakNext) {
      this.#breakNext = false;
      return first.slice(0, Math.ceil(first.length / 2));
    }
    // Units that share an address talk over each other.
    return [...first].map((_, at) => replies.map((reply) => reply.charAt(at)).join('')).join('');
  }

  #withAck(reply: string): string {
    return this.#ack === 'before' ? `>${reply}` : this.#ack === 'after' ? `${reply}>` : reply;
  }

  #createControls(): Control[] {
    const byAddress = new Map(this.units.map((unit) => [unit.address, unit]));
    const addresses = choice(Object.fromEntries(this.units.map(({ address }) => [address, address])));
    const which = this.bus ? [param('unit', 'Converter', addresses, { initial: this.units[0]?.address ?? '' })] : [];
    const state = param('state', 'State', choice({ on: 'On', off: 'Off' }), { initial: 'on' });
    const unitOf = (values: Values): Converter => byAddress.get(values.unit ?? '') ?? (this.units[0] as Converter);
    const toggle = (name: string, summary: string, key: 'faulty' | 'externalReference' | 'powered'): Control => ({
      name,
      summary,
      params: [...which, state],
      run: (values) => {
        unitOf(values)[key] = values.state === 'on';
      },
    });
    const controls: Control[] = [
      toggle('alarm', 'Raise or clear the summary alarm', 'faulty'),
      toggle('reference', 'Connect or pull the external 10 MHz reference', 'externalReference'),
      toggle('power', 'Switch a converter on or off', 'powered'),
      {
        name: 'echo',
        summary: 'Make the adapter echo what is sent',
        params: [state],
        run: (values) => {
          this.#echo = values.state === 'on';
        },
      },
      {
        name: 'ack',
        summary: 'Choose where the > of a status reply goes',
        params: [param('where', 'Place', choice({ before: 'Before', after: 'After', none: 'Nowhere' }))],
        run: (values) => {
          this.#ack = values.where ?? 'after';
        },
      },
      {
        name: 'break',
        summary: 'Cut the next reply short',
        params: [],
        run: () => {
          this.#breakNext = true;
        },
      },
    ];
    const readdress: Control = {
      name: 'address',
      summary: 'Give a converter the address of another, or its own back',
      params: [...which, param('address', 'New address', addresses)],
      run: (values) => {
        unitOf(values).address = values.address ?? '';
      },
    };
    return this.bus ? [...controls, readdress] : controls;
  }
}

export const simulators: SimulatorSpec[] = [
  {
    name: 'cross',
    label: 'Cross Technologies converter',
    description: 'One 3116 frequency converter on RS-232, with Ethernet and two outputs.',
    hint: 'Type a frame such as {SG}. It needs no Enter.',
    create: (options) => new Wiring([new Converter('00', '2150', ['W8', 'W116'])], false, options),
  },
  {
    name: 'cross-bus',
    label: 'Cross Technologies RS-485 bus',
    description: 'Three converters with different options, behind an adapter that echoes.',
    hint: 'The units have addresses 01, 02 and 07. Type a frame such as {07SG}.',
    create: (options) => {
      const units = [
        new Converter('01', '2150', ['Q', 'W8']),
        new Converter('02', '2150125', ['Q', 'X1']),
        new Converter('07', '1950', ['Q', 'W116']),
      ];
      return new Wiring(units, true, options);
    },
  },
];
