import { DEFAULT_LINE } from '#shared/profile';
import { readAtLog } from '../../protocols/logs/at';
import type { Device } from '../device';
import { book } from './catalog';
import { MESH_CHECKLIST } from './check';
import { MeshDriver } from './driver';
import { MeshEngine } from './engine';
import { simulator } from './simulator';

const mesh: Device = {
  name: 'mesh',
  label: 'Mesh radio',
  line: { ...DEFAULT_LINE, baud: 115200 },
  recognise: { by: 'at', query: { ask: 'AT^DACS?', reply: /\^\s?DACS\s*:/ } },
  catalog: book.catalog,
  checklist: MESH_CHECKLIST,
  simulators: [simulator],
  createEngine: (host) => new MeshEngine(host),
  readLog: (lines) => readAtLog(lines, book),
  drive: (context) => new MeshDriver(context),
};

export default mesh;
