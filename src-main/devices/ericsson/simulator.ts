import { type Args, type AtPort, cme } from '../modem-simulator/at';
import { fromCharacterSet } from '../modem-simulator/character-set';
import { type Model, Modem } from '../modem-simulator/modem';
import { SIM_HINT } from '../modem-simulator/sim-card';
import type { SimulatorSpec } from '../simulator';

const T68: Model = {
  manufacturer: 'ERICSSON',
  model: '1130202-BVT68',
  revision: 'R2B013 CXC125264',
  imei: '350370101234560',
  access: 0,
};

const MAX_GREETING = 24;
const MAX_NOTES = 100;
/** By the command's format number: text, then hex, whose low six bits stop at 34. */
const NOTES = [/\+{0,2}(?:#[cdfga]|\(b\)[degabh]|[a-h])\.?|p\.?/giy, /[0-24-689acde][0-9a-f]|[37bf][0-4]/giy];

function addGreeting(phone: Modem): void {
  const greeting = { mode: 2, text: '' };
  const set = (args: Args): void => {
    const mode = args.number(0, '(0-2)');
    if (mode !== 1 && args.has(1)) throw cme(3);
    const text = args.has(1) ? fromCharacterSet(phone.port.stored('+CSCS').text(), args.text(1)) : greeting.text;
    if (text.length > MAX_GREETING) throw cme(24);
    Object.assign(greeting, { mode, text });
  };
  const read = (): string => `*ETXT: ${greeting.mode},${phone.quote(greeting.text)}`;
  phone.port.define({ '*ETXT': { set, read, test: `(0-2),${MAX_GREETING}` } });
}

/** The manual's page does not show the answer to a read. This one gives each melody as it was written. */
function addMelodies(port: AtPort): void {
  const melodies = ['"cdefgah+C.",0', ...Array<string>(7).fill('"",0')];
  const set = (args: Args): void => {
    const [melody, format] = [args.text(1), args.number(2, '(0,1)', 0)];
    const notes = melody.match(NOTES[format] ?? '') ?? [];
    if (notes.join('') !== melody) throw cme(25, 'invalid characters in text string');
    if (notes.length > MAX_NOTES) throw cme(24);
    melodies[args.number(0, '(1-8)', 1) - 1] = `"${melody}",${format}`;
  };
  const read = (): string[] => melodies.map((melody, at) => `*ESOM: ${at + 1},${melody}`);
  port.define({ '*ESOM': { set, read, test: '' } });
}

export const ericssonSimulator: SimulatorSpec = {
  name: 'ericsson',
  label: 'Ericsson phone',
  description: 'A GSM phone on a test network, with a start-up greeting and eight melodies of its own.',
  hint: SIM_HINT,
  create(options) {
    const phone = new Modem(options, T68);
    phone.port.setting('+CSCS', '("GSM","IRA","8859-1","UTF-8","UCS2")', '"GSM"');
    addGreeting(phone);
    addMelodies(phone.port);
    return phone;
  },
};
