import { type Args, type AtPort, cme } from './at';
import { isHex } from './character-set';
import { swapDigits } from './pdu';
import type { SimCard } from './sim-card';

const READ_BINARY = 176;
const DEFAULT_PROFILE = '7F0100001F';

function hexArgument(args: Args, index: number): string {
  const hex = args.text(index);
  if (!isHex(hex)) throw cme(50);
  return hex.toUpperCase();
}

/** Talking to the card itself: files, APDUs, logical channels and the toolkit (27.007 8.17, 8.43 and 12). */
export function addSimAccess(port: AtPort, sim: SimCard): void {
  const files: Record<number, string> = {
    12258: swapDigits(sim.iccid),
    28423: `08${swapDigits(`9${sim.imsi}`)}`,
    28589: '00000002',
  };
  const channels = new Set<number>();
  const profiles = ['', DEFAULT_PROFILE, DEFAULT_PROFILE, DEFAULT_PROFILE, '9E6B1DFC', '0100'];
  port.halted.on(() => channels.clear());

  const apdu = (args: Args, lengthAt: number): string => {
    const command = hexArgument(args, lengthAt + 1);
    if (command.length !== args.number(lengthAt) || command.length < 8) throw cme(50);
    // SELECT and STATUS succeed. Any other instruction is one that this card lacks.
    return `4,"${['A4', 'F2'].includes(command.slice(2, 4)) ? '9000' : '6D00'}"`;
  };
  const channel = (args: Args): number => {
    if (!channels.has(args.number(0))) throw cme(21);
    return args.number(0);
  };
  const profile = (storage: number): string => `+CUSATR: ${storage},"${profiles[storage]}"`;
  const resetProfiles = (): void => void profiles.splice(0, 2, '', DEFAULT_PROFILE);

  port.setting('+CUSATD', '(0-2),(0,1)', '0,0', { saved: true });
  port.define({
    '+CRSM': {
      set: (args) => {
        const command = args.number(0, '(176,178,192,203,214,219,220,242)');
        const file = files[args.number(1, '', 12258)];
        if (file === undefined) return '+CRSM: 106,130';
        if (command === READ_BINARY) return `+CRSM: 144,0,"${file}"`;
        return command === 192 || command === 242 ? '+CRSM: 144,0' : '+CRSM: 105,130';
      },
      test: '',
    },
    '+CSIM': { set: (args) => `+CSIM: ${apdu(args, 0)}`, test: '' },
    '+CCHO': {
      set: (args) => {
        hexArgument(args, 0);
        const free = [1, 2, 3].find((id) => !channels.has(id));
        if (!free) throw cme(20);
        channels.add(free);
        return String(free);
      },
      test: '',
    },
    '+CCHC': { set: (args) => void channels.delete(channel(args)), test: '' },
    '+CGLA': {
      set: (args) => {
        channel(args);
        return `+CGLA: ${apdu(args, 1)}`;
      },
      test: '',
    },
    '+CUSATA': {
      run: '4,1',
      set: (args) => (args.number(0, '(0-3)') === 0 ? '+CUSATA: 4,1' : '+CUSATA: 4'),
      test: '(0-3)',
    },
    '+CUSATE': { set: (args) => hexArgument(args, 0) && ['+CUSATE: "",0', '+CUSATE2: 144,0'], test: '' },
    '+CUSATT': { set: (args) => void hexArgument(args, 0), test: '' },
    '+CUSATR': {
      run: () => profiles.map((_, storage) => profile(storage)),
      set: (args) => profile(args.number(0, '(0-5)')),
      test: '(0-5)',
    },
    '+CUSATW': {
      run: resetProfiles,
      set: (args) => {
        const storage = args.number(0, '(0,1)');
        profiles[storage] = args.has(1) ? hexArgument(args, 1) : storage ? DEFAULT_PROFILE : '';
      },
      test: '(0,1)',
    },
  });
  port.guard(['+CRSM', '+CSIM', '+CCHO', '+CCHC', '+CGLA', '+CUSATA', '+CUSATE', '+CUSATT'], () => sim.needPresent());
}
