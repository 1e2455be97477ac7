// Each catalog against its simulator. The two were written apart, both from the manual.
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compose } from '#shared/catalog/lines';
import { checkValue } from '#shared/catalog/values';
import { BareTerminal } from '../../testing/bare-terminal';
import { modemBook, standard } from '../cellular/catalog';
import { entries as sequans } from '../sequans/catalog';
import { sequansSimulator } from '../sequans/simulator';
import { entries as ublox } from '../ublox/catalog';
import { ubloxSimulator } from '../ublox/simulator';
import { cellularSimulators } from '.';

const TEXTS = ['1234', '00A40004', 'example.com', '26/03/02,14:05:00+04', '0010', '00100001'];

function valueFor(param) {
  const { type, initial } = param;
  if (initial) return initial;
  if (type.kind === 'choice') return type.choices[0].value;
  if (type.kind === 'number') return String(Math.max(type.min ?? 1, Math.min(1, type.max ?? 1)));
  return TEXTS.find((text) => !checkValue(param, text));
}

function lineFor(form) {
  const needed = form.params.filter(({ optional }, at) => !optional || at === 0);
  return compose(form, Object.fromEntries(needed.map((param) => [param.name, valueFor(param)])));
}

async function answer(spec, line, before = '') {
  const modem = new BareTerminal(spec);
  await modem.ask(`ATE0+CMEE=1${before}`);
  return modem.ask(line, 15_000);
}

describe.each([
  ['sequans', sequans, sequansSimulator],
  ['ublox', ublox, ubloxSimulator],
])('%s', (name, entries, spec) => {
  const book = modemBook(entries);
  const ofManual = book.catalog.commands.filter(({ section }) => section);
  const forms = ofManual.flatMap((command) => command.forms);

  test("cites the manual for just the commands of the manual's list", ({ skip }) => {
    const list = `../shared/commands/${name}.txt`;
    skip(!existsSync(list), `${list} is absent`);
    expect(ofManual.map((command) => command.name).sort()).toEqual(
      readFileSync(list, 'utf8').trim().split(/\s+/).sort(),
    );
  });

  test('knows every form: a plain ERROR is its answer to one that it does not', async () => {
    const unknown = [];
    for (const line of forms.map(lineFor)) if ((await answer(spec, line)).includes('ERROR')) unknown.push(line);
    expect(unknown).toEqual([]);
  });

  test('answers every read, and the answer decodes', async () => {
    const failed = [];
    for (const form of forms.filter(({ risk, verb }) => risk === 'read' && verb !== 'test')) {
      const command = lineFor(form);
      const lines = await answer(spec, command, form.label === 'In text mode' ? ';+CMGF=1' : '');
      const ok = lines.pop() === 'OK';
      const values = Object.values(book.decode({ command, lines }) ?? {});
      const understood = values.some((value) => (Array.isArray(value) ? value.length > 0 : value !== null));
      if (!ok || (lines.length > 0 && !understood)) failed.push({ command, lines });
    }
    expect(failed).toEqual([]);
  });
});

test.each([
  ['3gpp', standard, cellularSimulators[0]],
  ['ublox', ublox, ubloxSimulator],
])('%s knows every standard form too', async (_name, entries, spec) => {
  const unknown = [];
  for (const line of modemBook(entries).catalog.commands.flatMap(({ forms }) => forms.map(lineFor))) {
    if ((await answer(spec, line)).includes('ERROR')) unknown.push(line);
  }
  expect(unknown).toEqual([]);
});
