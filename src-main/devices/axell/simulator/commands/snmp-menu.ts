import type { Call, Chapter } from '../grammar';
import { refuse, whole } from '../rules';

const AGENTS = [
  { mib: 'MIB-AW-AMFM', about: 'Alarm and fault management' },
  { mib: 'MIB-AW-TRAP', about: 'Traps only' },
];

const MENU = [
  'SNMP Configurations Utility',
  '============== Options ====================',
  '1 - Display Current SNMP Configuration',
  '2 - Display Available SNMP Configurations',
  '3 - Change/Enable SNMP Configuration',
  '4 - Disable SNMP Configuration',
  'A - Abort',
  '===========================================',
];

const agentList = AGENTS.map(({ mib, about }, at) => `${at + 1} - ${about} (${mib})`);

async function menu({ unit: { settings }, session }: Call): Promise<void> {
  const service = settings.services.snmp ?? refuse('There is no SNMP agent.');
  for (;;) {
    session.print(...MENU);
    const selection = (await session.ask('Selection? ')).trim().toUpperCase();
    if (selection === 'A') return;
    if (selection === '1') {
      const agent = AGENTS.find(({ mib }) => mib === settings.mib);
      session.print(service.enabled ? `${agent?.about} (${settings.mib})` : 'SNMP is disabled.');
    } else if (selection === '2') {
      session.print(...agentList);
    } else if (selection === '3' || selection === '4') {
      if (!session.mayWrite) refuse('Permission denied, user has read-only access.');
      if (selection === '3') {
        session.print(...agentList);
        settings.mib = AGENTS[whole((await session.ask('Selection? ')).trim(), 1, AGENTS.length) - 1]?.mib ?? '';
      }
      service.enabled = selection === '3';
      session.print(`SNMP is ${service.enabled ? 'enabled' : 'disabled'}.`);
    }
  }
}

/** 14.3 */
export const snmpMenu: Chapter = { commands: [{ name: 'SNMP', about: 'Chooses the SNMP agent.', run: menu }] };
