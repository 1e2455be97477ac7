import { DEFAULT_LINE } from '#shared/profile';
import type { Signature } from '../detection/signature';
import type { Device } from '../device';
import { axellCatalog } from './catalog';
import { axellDriver } from './driver';
import { LEVEL_KINDS } from './levels/kinds';
import { LmtEngine } from './lmt/engine';
import { lmtLogReader } from './lmt/read-log';
import { axellSimulators } from './simulator';

const axell: Device & { recognise: Signature } = {
  name: 'axell',
  label: 'Axell repeater',
  line: DEFAULT_LINE,
  recognise: {
    by: 'prompt',
    heard:
      /(?:AXELL WIRELESS|AVITEC AB|USERADMIN)(?:@[\w^-]+)?>|SYSEVENT:|Axell Wireless|^(?:[Aa]xell\S* )?[Ll]ogin: ?$/m,
    model: { at: /^(?:AXELL WIRELESS|AVITEC AB)> ?$/, ask: 'GET MDL' },
  },
  catalog: axellCatalog,
  levels: LEVEL_KINDS,
  simulators: axellSimulators,
  createEngine: (host) => new LmtEngine(host),
  logReader: lmtLogReader,
  drive: axellDriver,
};

export default axell;
