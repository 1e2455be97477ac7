import type { Param, Values } from '#shared/catalog/types';
import { choice, integer, param } from '#shared/catalog/values';
import { mischiefControls } from '../../modem-simulator/at';
import type { Control, SimulatorSpec } from '../../simulator';
import type { FieldNode } from './field';
import { SimulatedRadio } from './radio';

function controlsOf(radio: SimulatedRadio): Control[] {
  const { field, memory } = radio;
  const others = field.nodes.slice(1).map(({ serial }) => serial);
  const node = param('node', 'Node', choice(Object.fromEntries(others.map((serial) => [serial, serial]))), {
    initial: others[0] ?? '',
  });
  const decibels = (initial: number): Param =>
    param('db', 'Loss', integer({ min: 0, max: 60, unit: 'dB' }), { initial: String(initial) });
  const control = (name: string, summary: string, params: Param[], change: (values: Values) => void): Control => ({
    name,
    summary,
    params,
    run(values) {
      change(values);
      radio.announce();
    },
  });
  const onNode = (
    name: string,
    summary: string,
    params: Param[],
    change: (db: number) => Partial<FieldNode>,
  ): Control =>
    control(name, summary, [node, ...params], (values) => {
      Object.assign(field.nodes.find(({ serial }) => serial === values.node) ?? {}, change(Number(values.db)));
    });
  const port = param('port', 'Antenna port', choice({ 1: 'Port 1', 2: 'Port 2' }), { initial: '2' });
  return [
    onNode('leave', 'Switch a node off', [], () => ({ present: false })),
    onNode('join', 'Switch a node on again', [], () => ({ present: true })),
    onNode('obstruct', 'Put something in the way of a node', [decibels(25)], (obstructionDb) => ({ obstructionDb })),
    onNode('interfere', 'Drown a node in interference', [decibels(22)], (interferenceDb) => ({ interferenceDb })),
    control('antenna', 'Misaim or damage one of our antennas', [port, decibels(20)], (values) => {
      field.antennaLossDb[Number(values.port) - 1] = Number(values.db);
    }),
    control('gather', 'Bring every node within one hop', [], () => {
      for (const [at, each] of field.nodes.entries()) each.home = [Math.cos(at) * at * 30, Math.sin(at) * at * 30];
    }),
    control('unjoin', 'Make this a new radio, with another channel and key than the mesh', [], () => {
      memory.channel = { earfcn: radio.network.earfcn === 14700 ? 14300 : 14700, bandwidth: 2, power: 10 };
      memory.key = '00000000';
      radio.switch(true);
    }),
    control('transmit', 'Leave continuous transmission on', [], () => {
      memory.transmission = '1,14500,5,"23",0,0,0';
      radio.switch(true);
    }),
    ...mischiefControls(radio.port, radio.random, '^DRPRI: 0,14300,"-71",93,"+12"'),
  ];
}

export const simulator: SimulatorSpec = {
  name: 'mesh',
  label: 'Mesh radio',
  description: 'One radio in a mesh of eight nodes that move, leave and join again.',
  hint: 'The mesh is on 1430 MHz, 10 MHz wide, with the key 30313233FBFA.',
  create(options) {
    const radio = new SimulatedRadio(options);
    return { attach: (link) => radio.attach(link), controls: controlsOf(radio), stop: radio.stop };
  },
};
