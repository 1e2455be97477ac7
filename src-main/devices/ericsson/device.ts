import { DEFAULT_LINE } from '#shared/profile';
import { standard } from '../cellular/catalog';
import { modemDevice } from '../cellular/family';
import type { Device } from '../device';
import { ericssonEntries } from './catalog';
import { greetingPart } from './greeting';
import { melodiesPart } from './melodies';
import { ericssonSimulator } from './simulator';

/** The page names no standard command, so these are a GSM phone's basics. The rest is still decoded when typed. */
const BASICS = [
  'E V Z &F &W I D H O +CLAC +CMEE +CSCS +IPR +IFC +CGMI +CGMM +CGMR +CGSN +CFUN +CPAS +CBC +CCLK',
  '+CPIN +CLCK +CPWD +CIMI +CNUM +CRSM +CREG +COPS +CPOL +CSQ +CEER +CGREG +CGATT +CGACT +CGDCONT +CGPADDR',
  '+CMGF +CPMS +CSCA +CNMI +CMGL +CMGR +CMGS +CMGW +CMSS +CMGD',
].flatMap((names) => names.split(' '));

const ericsson: Device = modemDevice({
  name: 'ericsson',
  label: 'Ericsson phone',
  line: { ...DEFAULT_LINE, baud: 9600 },
  // Not in the middle of a line, where it is half of Sony Ericsson.
  recognise: { by: 'at', maker: /^ericsson/i },
  entries: [...standard.filter(({ name }) => BASICS.includes(name)), ...ericssonEntries],
  parts: [greetingPart, melodiesPart],
  simulators: [ericssonSimulator],
});

export default ericsson;
