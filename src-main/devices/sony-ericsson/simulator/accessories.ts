import { type Args, type AtPort, cme } from '../../modem-simulator/at';
import { check, taking, UINT32 } from '../../modem-simulator/shorthand';

const BYTE = '(0-255)';
const PIECE_BYTES = 96;

/** No font here: the bitmap is a frame of the size that was asked for. */
function drawBitmap(args: Args): string[] {
  check(args, '(1-176),(8-216),(1),', 4);
  const [rowBytes, height] = [Math.ceil(args.number(0) / 8), args.number(1)];
  if (height % 8 !== 0) throw cme(50);
  const edge = 'FF'.repeat(rowBytes);
  const pieces = (edge + '00'.repeat(rowBytes * (height - 2)) + edge).match(new RegExp(`.{1,${2 * PIECE_BYTES}}`, 'g'));
  return (pieces ?? []).map((piece, at) => `*SETBC: ${at},"${piece}"`);
}

/** Ensembles C38 and S35. Unlike a real phone, it takes the handsfree commands on any line. */
export function addAccessories(port: AtPort): void {
  const audio = port.setting('*SEAUDIO', `(0-13),${UINT32}`, '0,0');
  port.setting('*SEANT', `(0,1)${',(0-12),(1,2)'.repeat(2)}`, '0,5,1', { test: '(0,1),5,(1,2)' });
  port.define({
    '*EIBA': taking(''),
    '*ELIB': { run: () => ['*ELIB: "HBH-20"', '*ELIB: "Service laptop"'], test: '' },
    '+BINP': taking('(1)', 1, () => '+BINP: "+447700900456",145'),
    '+BVRA': taking('(0,1)', 1, (args) => {
      // Nobody speaks, so it gives up.
      if (args.number(0) === 1) port.after(5000, () => port.report('+BVRA: 0'));
    }),
    '+NREC': taking('(0,1)'),
    '+VGM': taking('(0-15)'),
    '+VGS': taking('(0-15)'),
    '+BRSF': { ...taking(UINT32, 1, () => '+BRSF: 55'), test: '' },
    '+GCLIP': taking('(1)'),
    '*SEACC': taking(BYTE),
    '*SEACID': taking(UINT32),
    '*SEACID2': taking(UINT32),
    '*SEAUDIO': {
      set: (args) => {
        audio.write(args);
        // It holds no settings for any one accessory, so it falls back on the class.
        audio.values[1] = '0';
        return `*SEAUDIO: ${audio.values.join()}`;
      },
    },
    '*SEAUP': { ...taking(`${UINT32},${UINT32}${','.repeat(22)}`, 2, () => port.report('*SEAUPI: 0')), test: '' },
    '*SEABS': taking('(0,1),(0-100)'),
    '*SEBIC': { ...taking('(1),(0,1)', 2), test: '(1)' },
    '*SETBC': { set: drawBitmap, test: '(1)' },
    '*SEFIN': taking(Array(4).fill(BYTE).join(), 4),
    '*SEFEXP': { run: () => port.report('*SEFEXP=128') },
    '*SEMOD': { run: () => port.report('*SEMOD: 0') },
    '*SEREDI': taking('(0-65535)'),
    '*SEFRY': taking('(0,1)'),
  });
}
