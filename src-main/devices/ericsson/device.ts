import { DEFAULT_LINE } from '#shared/profile';
import { standard } from '../cellular/catalog';
import { modemDevice } from '../cellular/family';
import type { Device } from '../device';
import { ericssonEntries } from './catalog';
import { greetingPart } from './greeting';
import { melodiesPart } from './melodies';
import { ericssonSimulator } from './simulator';

const ericsson: Device = modemDevice({
  name: 'ericsson',
  label: 'Ericsson phone',
  line: { ...DEFAULT_LINE, baud: 9600 },
  // Not in the middle of a line, where it is half of Sony Ericsson.
  recognise: { by: 'at', maker: /^ericsson/i },
  entries: [...standard, ...ericssonEntries],
  parts: [greetingPart, melodiesPart],
  simulators: [ericssonSimulator],
});

export default ericsson;
