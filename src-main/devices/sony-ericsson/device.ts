import { modemDevice } from '../cellular/family';
import type { Device } from '../device';
import { batteryPart } from './battery';
import { sonyEricssonEntries } from './catalog';
import { objectsPart } from './objects/part';
import { phonePart } from './phone';
import { settingsPart } from './settings';
import { sonyEricssonSimulator } from './simulator';

const sonyEricsson: Device = modemDevice({
  name: 'sony-ericsson',
  label: 'Sony Ericsson phone',
  recognise: { by: 'at', maker: /sony ?ericsson/i },
  entries: sonyEricssonEntries,
  parts: [phonePart, batteryPart, settingsPart, objectsPart],
  simulators: [sonyEricssonSimulator],
});

export default sonyEricsson;
