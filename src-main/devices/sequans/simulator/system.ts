import { cme, type Handlers } from '../../modem-simulator/at';
import type { Modem } from '../../modem-simulator/modem';
import { HOME } from '../../modem-simulator/network';

const GOING_DOWN_MS = 100;
const NOISE_DBM = -104;
const MODES = '("standard","3gpp-conformance","verizon","verizon-conformance","lgu","att")';

/** Where the manual's chapters 1 to 6 depart from the standard. */
export function narrowStandard({ port, identity }: Modem): void {
  port.forget('+CREG', '+CGREG', '+CCID', '+CBC');
  port.setting('E', '(0,1)', '0');
  port.setting('&D', '(0-2)', '1');
  port.setting('&S', '(0-3)', '0');
  port.setting('+CGSMS', '(0,2)', '0');
  port.restrict('+CMGD', 1, '(0,4)');
  port.restrict('+CPINR', 0, '("SIM PIN","SIM PUK")');
  port.setting('+CEMODE', '(0,2)', '2', { saved: true });
  port.setting('+CMEC', '(0),(0),(0),(0)', '0,0,0,0');
  port.setting('+CMER', '(3),(0),(0),(0-2),(0),(0),(0)', '3,0,0,0,0,0,0');
  port.setting('+CNMI', '(0-2),(0-3),(0),(0-2),(0,1)', '2,1,0,0,0');
  port.define({
    I: {
      run: (args) =>
        args.number(0, '(0,1)', 0) === 0
          ? [identity.manufacturer, identity.model, identity.revision]
          : [identity.revision, identity.revision.replace('UE5.0.0.0', 'LR5.1.1.0')],
    },
  });
}

/** Chapters 8, 9, 13 and 14.1. */
export function addSystem(modem: Modem, temperatureC: () => number, bootMs: () => number | undefined): void {
  const { port, sim, network, radio } = modem;
  const autoConnect = port.setting('+SQNAUTOCONNECT', '(0,1),(0,1)', '1', { saved: true });
  port.setting('+SQNAUTOINTERNET', '(0,1)', '1', { saved: true });
  port.setting('+SQNCTM', MODES, '"standard"', { saved: true });
  const toolkitApn = port.setting('+SQNSTKAPNE', ',(ip,ipv6,ipv4v6),(0,1)', '"","ip",0');
  const hostDetails = [0, 1].map((instance) => ['HUID', 'HMAN', 'HMOD', 'HFW'].map((name) => name + instance));
  let factoryResetDue = false;

  port.halted.on(() => {
    if (factoryResetDue) port.reset('all');
    factoryResetDue = false;
    port.stored('+CFUN').values = [autoConnect.text()];
  });

  const goDown = (then: () => void): void => {
    port.after(GOING_DOWN_MS, () => {
      port.report('+SHUTDOWN');
      then();
    });
  };
  const levels = (name: string, level: 'rsrpDbm' | 'rsrqDb'): Handlers => {
    const run = (): string => {
      if (!network.hearing) throw cme(30);
      return `${name}: ${radio.cells.map((cell) => `${cell.id},${cell.earfcn},"${cell[level].toFixed(2)}"`).join()}`;
    };
    return { run, read: run };
  };
  const temperature = (): string => `+SMDTH: ${temperatureC()}`;

  port.define({
    '+SCPWD': { set: (args) => sim.changeCode(args) },
    '+SMDTH': { run: temperature, set: temperature, test: '' },
    '+SQNSSHDN': { run: () => goDown(() => port.stop()), test: '' },
    '^RESET': { run: () => goDown(() => port.restart(bootMs())) },
    '+VZWRSRP': levels('+VZWRSRP', 'rsrpDbm'),
    '+VZWRSRQ': levels('+VZWRSRQ', 'rsrqDb'),
    '+SQNMONI': {
      set: (args) => {
        const mode = args.number(0, '(0,7,9)');
        if (!network.hearing) throw cme(30);
        const { id, earfcn, rsrpDbm, rsrqDb } = radio.serving;
        const noise = mode === 9 ? ` CINR:${(rsrpDbm - NOISE_DBM - radio.interferenceDb).toFixed(2)}` : '';
        const levels = `RSRP:${rsrpDbm.toFixed(2)}${noise} RSRQ:${rsrqDb.toFixed(2)}`;
        const place = `TAC:12060 Id:${id} EARFCN:${earfcn}`;
        return `+SQNMONI: ${HOME[0]} Cc:001 Nc:01 ${levels} ${place} PWR:${radio.rssiDbm.toFixed(2)} PAGING:128`;
      },
    },
    '+SQNAUTOCONNECT': { read: () => `+SQNAUTOCONNECT: ${autoConnect.text()}` },
    '+SQNCCID': { run: `"${sim.iccid}",""`, read: `"${sim.iccid}",""`, test: '' },
    '+SQNHPLMN': { read: `"${HOME[2]}","${HOME[1]}","${HOME[0]}"` },
    '+SQNSTKAPNE': { read: () => `+SQNSTKAPNE: ${[0, 1, 2].map((at) => toolkitApn.text(at)).join()}` },
    '+SQNOMABATTST': { set: (args) => void args.number(0, '(0-6)'), test: '(0..6)' },
    '+SQNOMAHDEV': {
      run: '',
      read: () =>
        hostDetails.flatMap((details, instance) =>
          details.map((value, at) => `+SQNOMAHDEV: ${instance}, ${at}, ${value}`),
        ),
      set: (args) => void hostDetails[args.number(0, '(0,1)')]?.splice(args.number(1, '(0-3)'), 1, args.text(2)),
      test: '(0..1), (0..3),value',
    },
    '+SQNSFACTORYRESET': {
      run: () => {
        factoryResetDue = true;
      },
      test: '',
    },
  });
  port.guard(['+SCPWD', '+SQNHPLMN'], () => sim.need());
  port.guard(['+SQNCCID'], () => sim.needPresent());
}
