import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compose, initialValues } from '#shared/catalog/lines';
import type { Form, Param } from '#shared/catalog/types';
import { checkValue } from '#shared/catalog/values';
import { BareTerminal } from '../../../testing/bare-terminal';
import { modemBook } from '../../cellular/catalog';
import { sonyEricssonSimulator } from '../simulator';
import { sonyEricssonEntries } from '.';

const book = modemBook(sonyEricssonEntries);
const forms = book.catalog.commands.flatMap((command) => command.forms);
const LIST = `${process.env.CRAFTPORT_SHARED ?? '../shared'}/commands/sony-ericsson.txt`;

test('the catalog has the commands of the manual, and no others', ({ skip }) => {
  skip(!existsSync(LIST), `${LIST} is not here`);
  const names = book.catalog.commands.map(({ name }) => name);
  expect(names.sort()).toEqual(readFileSync(LIST, 'utf8').trim().split('\n').sort());
});

async function plugIn() {
  const phone = new BareTerminal(sonyEricssonSimulator);
  await phone.ask('ATE0+CMEE=1');
  return phone;
}

test('the simulator has the same commands', async () => {
  const listed = await (await plugIn()).ask('AT+CLAC;');
  expect(['AT', ...listed.slice(0, -1)].sort()).toEqual(book.catalog.commands.map(({ name }) => name).sort());
});

/** A record counts only if it holds a value, and a list only if it holds such a record. */
function holdsValue(data: unknown): boolean {
  return typeof data === 'object' && data !== null ? Object.values(data).some(holdsValue) : data !== null;
}

const TEXTS = ['1', '0000', '00', '06:10', 'en', 'internet', '10.0.0.1', '000000AABBCC', '26/03/02,14:05:00+04'];

function sampleOf(param: Param): string {
  const { type, initial } = param;
  if (initial || param.optional) return initial ?? '';
  if (type.kind === 'choice') return type.choices[0].value;
  if (type.kind === 'number') return String(type.min ?? 1);
  return TEXTS.find((text) => !checkValue(param, text)) ?? '';
}

const lineOf = (form: Form) =>
  compose(form, {
    ...initialValues(form.params),
    ...Object.fromEntries(form.params.map((p) => [p.name, sampleOf(p)])),
  });

test('every form that reads gets an answer that decodes', async () => {
  const phone = await plugIn();
  const furnishing = [
    'AT+CALA="06:10";+CGDSCONT=3,1;+CGTFT=1,1,1;*EIAC=1;*EIAPSSW=2,1;*EIAC=2;*EIAC=3;*EJAVA=4,65537',
    'AT*EIARUTW=1,1,"IP",0,"0.0.0.0","10.0.0.1";+CPBW=,"112",,"1st aid";+CMGR=4;D112;',
  ];
  for (const line of furnishing) expect((await phone.ask(line)).at(-1)).toBe('OK');
  phone.control('incoming-sms');
  const failures = [];
  for (const form of forms.filter(({ risk }) => risk === 'read')) {
    const command =
      form.head === 'AT+CMGR=' ? 'AT+CMGR=1' : form.head === 'AT+CRSM=' ? 'AT+CRSM=176,12258' : lineOf(form);
    const lines = await phone.ask(command, 15_000);
    const ended = lines.pop();
    // Many commands answer `=?` with OK alone.
    const expectsData = form.reply.length > 0 && (form.verb !== 'test' || lines.length > 0);
    if (ended !== 'OK' || (expectsData && !holdsValue(book.decode({ command, lines }))))
      failures.push([command, lines, ended]);
  }
  expect(failures).toEqual([]);
});

test('the simulator understands the line of every form that writes', async () => {
  const misunderstood = [];
  for (const form of forms.filter(({ risk, payload }) => risk !== 'read' && !payload)) {
    const lines = await (await plugIn()).ask(lineOf(form), 5000);
    // It may refuse for its state, as with no call to answer, but not for the syntax or a range.
    if (lines.some((line) => line === 'ERROR' || line === '+CME ERROR: 50')) misunderstood.push(lineOf(form));
  }
  // The manual has ATO answer ERROR with no call to go back to, and the simulator has version 2 of *SEMMIR.
  expect(misunderstood).toEqual(['ATO', 'AT*SEMMIR=1,0']);
});
