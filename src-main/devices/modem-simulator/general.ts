import type { Args, AtPort, Handlers } from './at';

export interface Identity {
  manufacturer: string;
  model: string;
  revision: string;
  imei: string;
}

/** As `+CBC` gives it. */
export interface Supply {
  source: number;
  percent: number;
}

const SOFTWARE_VERSION = '01';

/** `identity` is read at each command, so an upgrade may change it. */
export function addIdentity(port: AtPort, identity: Identity): void {
  const fact = (key: keyof Identity): Handlers => ({ run: () => identity[key], test: '' });
  const serialNumber = (args: Args): string => {
    const { imei } = identity;
    const kinds = [imei, imei.slice(0, 14) + SOFTWARE_VERSION, SOFTWARE_VERSION];
    const kind = args.number(0, '(0-3)');
    return kind === 0 ? imei : `+CGSN: "${kinds[kind - 1]}"`;
  };
  port.define({
    '+CGMI': fact('manufacturer'),
    '+GMI': fact('manufacturer'),
    '+CGMM': fact('model'),
    '+GMM': fact('model'),
    '+CGMR': fact('revision'),
    '+GMR': fact('revision'),
    '+GSN': fact('imei'),
    '+CGSN': { ...fact('imei'), set: serialNumber, test: '(0-3)' },
    I: { run: () => [identity.manufacturer, identity.model, identity.revision] },
    '+GCAP': { run: '+CGSM', test: '' },
    '+CLAC': { run: () => port.names.map((name) => `AT${name}`), test: '' },
  });
}

/** The serial line's settings are stored and read back. The cable itself does not follow them. */
export function addLineSettings(port: AtPort): void {
  port.setting('&C', '(0,1)', '1');
  port.setting('&D', '(0-2)', '2');
  port.setting('&S', '(0,1)', '0');
  port.setting('+ICF', '(0-6),(0-3)', '3,3');
  port.setting('+IFC', '(0-3),(0-2)', '2,2');
  const rates = '(0,1200,2400,4800,9600,19200,38400,57600,115200,230400,460800,921600)';
  port.setting('+IPR', rates, '115200', { saved: true });
  port.define({ '&W': { run: '' } });
}

export function addEquipmentStatus(port: AtPort, supply: Supply): void {
  port.setting('+CMEC', '(0-2),(0-2),(0-2),(0-2)', '0,0,0,0');
  port.setting('+CMER', '(0-3),(0-2),(0-2),(0-2),(0,1),(0-3),(0,1)', '0,0,0,0,0,0,0');
  port.define({
    '+CPAS': { run: '0', test: '(0-5)' },
    '+CBC': { run: () => `+CBC: ${supply.source},${supply.percent}`, test: '(0-3),(0-100)' },
  });
}

/** What only an LTE modem has: its mode of operation and its ways to save power. */
export function addLteSettings(port: AtPort): void {
  port.setting('+CEMODE', '(0-3)', '2', { saved: true });
  const system = port.setting('+WS46', '(12,22,25,28-31)', '28');
  const timer = '("00000000"-"11111111")';
  port.setting('+CPSMS', '(0-2),,,,', '0,,,"00100001","00000101"', { saved: true, test: `(0-2),,,${timer},${timer}` });
  const cycle = port.setting('+CEDRXS', '(0-3),(0-5),', '0,4,"0010"', {
    saved: true,
    test: '(0-3),(4),("0000"-"1111")',
  });
  const inUse = (): boolean => cycle.number() === 1 || cycle.number() === 2;
  port.define({
    '+WS46': { read: () => system.text() },
    '+CEDRXS': { read: () => `+CEDRXS: ${cycle.values.slice(1).join()}` },
    '+CEDRXRDP': {
      run: () => `+CEDRXRDP: ${inUse() ? `${cycle.values.slice(1).join()},${cycle.values[2]},"0011"` : 0}`,
      test: '',
    },
  });
}
