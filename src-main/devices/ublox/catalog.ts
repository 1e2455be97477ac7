import { splitValues, unquote } from '../../protocols/at/syntax';
import { adopt, bare, custom, type FormSpec, optional, pick, readValues, type Shape } from '../at';
import { standard } from '../cellular/catalog';

function serialNumber<N extends string>(kind: number, name: N, label: string) {
  const params = [pick('kind', 'Number', { [kind]: label }, { initial: String(kind) })];
  return { label, params, reply: [bare(name, label)], risk: 'read' } satisfies FormSpec;
}

const LABEL = /^(Manufacturer|Model|Revision|SVN|IMEI)\s*:\s*/i;

/** A SARA-R4 answers with several labelled lines, of which `Model` has its type number. */
function modelIn<N extends string>(name: N, label: string) {
  const slot = bare(name, label);
  return custom([slot], ({ lines, charset }) => {
    const line = lines.some((each) => LABEL.test(each)) ? lines.find((each) => /^Model/i.test(each)) : lines[0];
    return readValues([slot], [line?.replace(LABEL, '') ?? ''], charset);
  });
}

/** The syntax parts the two with a comma, and the example with a dot: `01.00.A00.02`. */
const versions = custom(
  [bare('modemVersion', 'Modem version'), bare('applicationVersion', 'Application version')],
  ({ lines: [line] }) => {
    if (!line || LABEL.test(line)) return null;
    const [modem = null, application] = splitValues(line.replace(/^([\d.]+)\.(?=A\d)/, '$1,')).map(unquote);
    return { modemVersion: modem, applicationVersion: application && application !== 'Undefined' ? application : null };
  },
);

function page<S extends Shape>(number: number, label: string, reply: S) {
  const choice = pick('page', 'Page', { [number]: label }, { initial: String(number) });
  return { label, params: number === 0 ? optional(choice) : [choice], reply, risk: 'read' } satisfies FormSpec;
}

const section = 'General';

const general = adopt(standard, {
  '+CGMI': section,
  '+GMI': { section, without: ['test'] },
  '+CGMM': section,
  '+GMM': { section, without: ['test'] },
  '+CGMR': section,
  '+GMR': { section, without: ['test'] },
  '+CGSN': {
    section,
    set: [
      serialNumber(0, 'imei', 'Serial number'),
      serialNumber(1, 'imei', 'IMEI'),
      serialNumber(2, 'imeisv', 'IMEI and software version (IMEISV)'),
      serialNumber(3, 'svn', 'Software version number'),
      serialNumber(255, 'imeiFull', 'IMEI, check digit and software version'),
    ],
  },
  I: {
    section,
    keywords: ['type number', 'ordering code', 'version'],
    set: [
      page(0, 'Type number', modelIn('typeNumber', 'Type number')),
      page(7, 'Model', modelIn('model', 'Model')),
      page(9, 'Versions', versions),
    ],
  },
  '+CSCS': {
    section,
    notes: 'Kept across restarts. It applies only to the strings whose commands say so.',
    params: { charset: ['IRA', 'GSM', 'UCS2'] },
  },
  '+CIMI': { section, notes: 'The SIM must be unlocked.' },
  '+CCID': section,
});

/** We have only the maker's general chapter. For all else a module follows the standard, so that is listed too. */
export const entries = [...standard, ...general];
