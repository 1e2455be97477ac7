/** The attributes that hold one word, as the factory leaves them. */
const PLAIN = {
  RID: '01-01-0001',
  TAG: 'Repeater/Site Name',
  LTG: '0',
  LMT: '20',
  EAC: '0000',
  MAR: '0',
  MNR: '3',
  RCA: '10',
  RNS: '0',
  RPL: '1',
  RTN: '10',
  RTF: '3',
  MCT: '45',
  MIS: 'AT+CBST=7,0,1',
  MPE: '1',
  MPT: '010000',
  NCT: '15',
  PIN: '',
  ROP: 'REPEATER',
  SFT: '15',
  SPO: '23',
  SSC: '',
  HOS: '0',
  MRR: '3',
  RCH: '1440',
  RCR: '3',
  EEN: '1',
  UEN: '1',
  GWY: '',
  MAD: '1',
  SAC: '1',
  SMC: '',
  RMM: '0',
  'NODE AUTOADD': '0',
  'GPS CONFIG': '0',
  'SNMP ROCOMMUNITY': 'public',
  'SNMP RWCOMMUNITY': 'private',
  'GPR AAD': '*',
  'GPR ACL': '*',
  'GPR APN': 'apn.operator.example',
  'GPR ASC': '',
  'GPR ASV': '*',
  'GPR ATH': 'C',
  'GPR CPI': '90',
  'GPR CTY': 'IP',
  'GPR EXF': '',
  'GPR MDS': 'ATDT*99***1#',
  'GPR MDT': '10',
  'GPR MRU': '576',
  'GPR MTU': '576',
  'GPR PTR': '35',
  'GPR RTE': '1',
};

export type PlainSetting = keyof typeof PLAIN;

/** 6.8, with the severity and class of 6.9 and 6.3. */
export interface AlarmSource {
  enable: number;
  noAck: number;
  usage: number;
  lower: number;
  upper: number;
  delayS: number;
  severity: string;
  class: string;
}

export interface Destination {
  /** `ETH:TCP`, or `-:-` when it is not configured. */
  device: string;
  enabled: boolean;
  address: string;
  port: string;
  community: string;
}

export interface Interface {
  method: 'STATIC' | 'DYNAMIC';
  address: string;
  mask: string;
  broadcast: string;
}

export interface Account {
  name: string;
  /** Undefined until it is set; nobody can log in before that (10.6). */
  password: string | undefined;
  mayWrite: boolean;
  web: boolean;
}

/** All that survives a reboot. Plain data, so that a firmware fallback can keep a copy. */
export interface Settings extends Record<PlainSetting, string> {
  sources: Record<string, AlarmSource>;
  inputs: { name: string; okWhenHigh: boolean }[];
  destinations: Destination[];
  smsAddresses: string[];
  interfaces: { eth0: Interface; usb0: Interface };
  nameServers: string[];
  services: Record<string, { enabled: boolean; port: number }>;
  mib: string;
  /** What the next GPRS attach will use (13.1.4). */
  gprsApplied: { apn: string; flags: string };
  gprsChanged: boolean;
  detect: { enabled: boolean; minutes: number };
  accounts: Account[];
  useradminPassword: string;
  /** One value for a repeater, one per rack for an optical master. */
  attenuationDb: { ATD: number[]; ATU: number[] };
}

function source(enable: number, severity: string, kind: string, more: Partial<AlarmSource> = {}): AlarmSource {
  return { enable, noAck: 0, usage: 4, lower: 0, upper: 0, delayS: 3, severity, class: kind, ...more };
}

function factorySources(): Record<string, AlarmSource> {
  const alike = (codes: string, make: () => AlarmSource): Record<string, AlarmSource> =>
    Object.fromEntries(codes.split(' ').map((code) => [code, make()]));
  return {
    ...alike('EX1 EX2 EX3 EX4 DOO', () => source(2, 'WA', 'EN')),
    ...alike('VLI LGO CLR', () => source(0, 'WA', 'EN', { delayS: 0 })),
    ...alike('FWU FWF FWE UAD UDE UPM UDM UPW PKG', () => source(0, 'WA', 'PR', { delayS: 0 })),
    MMT: source(2, 'CR', 'QS', { delayS: 1 }),
    RXQ: source(0, 'MI', 'CO', { usage: 2, lower: 900, delayS: 10 }),
    NCO: source(2, 'MA', 'CO'),
    COM: source(2, 'MA', 'EQ'),
    TEM: source(0, 'MA', 'EN', { usage: 1, lower: -150, upper: 600, delayS: 5 }),
    PW1: source(2, 'CR', 'EQ'),
    PDL: source(2, 'MA', 'QS'),
  };
}

export function factorySettings(): Settings {
  return {
    ...PLAIN,
    sources: factorySources(),
    inputs: [1, 2, 3, 4].map((pin) => ({ name: `External alarm ${pin}`, okWhenHigh: false })),
    destinations: Array.from({ length: 8 }, () => ({
      device: '-:-',
      enabled: false,
      address: '',
      port: '',
      community: '',
    })),
    smsAddresses: ['', '', '', ''],
    interfaces: {
      eth0: { method: 'STATIC', address: '192.168.1.253', mask: '255.255.255.0', broadcast: '192.168.1.255' },
      usb0: { method: 'STATIC', address: '192.168.152.1', mask: '255.255.255.0', broadcast: '192.168.152.255' },
    },
    nameServers: [],
    services: {
      ssh: { enabled: false, port: 22 },
      telnet: { enabled: true, port: 23 },
      snmp: { enabled: true, port: 161 },
    },
    mib: 'MIB-AW-AMFM',
    gprsApplied: { apn: PLAIN['GPR APN'], flags: '' },
    gprsChanged: false,
    detect: { enabled: true, minutes: 5 },
    accounts: [
      { name: 'axell', password: 'axell', mayWrite: true, web: true },
      { name: 'viewer', password: 'viewer', mayWrite: false, web: false },
    ],
    useradminPassword: 'useradmin',
    attenuationDb: { ATD: [14], ATU: [14] },
  };
}
