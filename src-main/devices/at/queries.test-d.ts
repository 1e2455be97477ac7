// Never run: the compiler checks it.
import { expectTypeOf } from 'vitest';
import { standard } from '../cellular/catalog';
import { ericssonEntries } from '../ericsson/catalog';
import { entries as sequans } from '../sequans/catalog';
import { sonyEricssonEntries as sony } from '../sony-ericsson/catalog';
import type { entries as ublox } from '../ublox/catalog';
import { adopt, at, num } from '.';
import { type AnswerOf, linesOf, queriesOf, reportsOf } from './queries';

const ask = queriesOf(standard);
const lock = ask('AT+CLCK=', { facility: 'SC', mode: 2 });
const network = ask('AT+CREG?');
const contexts = ask('AT+CGDCONT?');
const narrowed = adopt(standard, { '+CFUN': { params: { fun: [0, 1] } }, '+CSQ': '2.1' });

expectTypeOf<AnswerOf<typeof lock>>().toEqualTypeOf<{ status: number | null; class: number | null }>();
expectTypeOf<AnswerOf<typeof network>['cell']>().toEqualTypeOf<number | null>();
expectTypeOf<AnswerOf<typeof contexts>['contexts'][number]['apn']>().toEqualTypeOf<string | null>();
expectTypeOf(ask('AT+CSQ').reply?.rssiDbm).toEqualTypeOf<number | null | undefined>();
expectTypeOf(ask('AT+CGATT?').reply).toEqualTypeOf<{ attached: number | null } | undefined>();
expectTypeOf(ask('AT+CSCS=?').reply).toEqualTypeOf<{ charset: string | null } | undefined>();
expectTypeOf(ask('AT+CGMI').reply?.text).toEqualTypeOf<string | null | undefined>();
expectTypeOf(ask('AT+CPMS?').reply?.readUsed).toEqualTypeOf<number | null | undefined>();
expectTypeOf(ask('AT+CGPADDR').reply?.contexts[0]?.address).toEqualTypeOf<string | null | undefined>();
expectTypeOf(queriesOf(narrowed)('AT+CFUN?').reply).toEqualTypeOf<{ fun: number | null } | undefined>();
expectTypeOf(reportsOf(standard)('+CEREG', { line: '', data: null })?.stat).toEqualTypeOf<number | null | undefined>();

// @ts-expect-error: a write
ask('AT+CFUN=', { fun: 0 });
// @ts-expect-error: a misspelt command
ask('AT+CRGE?');
// @ts-expect-error: a misspelt field
expectTypeOf(network.reply?.state);
// @ts-expect-error: a misspelt parameter
linesOf(standard)('AT+CFUN=', { fnu: 1 });
// @ts-expect-error: a command that was not adopted
queriesOf(narrowed)('AT+CREG?');
// @ts-expect-error: a misspelt key of a form
at('+X', { summary: '', set: { params: [num('n', 'N')], consequnce: '' } });
// @ts-expect-error: a misspelt key of one form of several
at('+X', { summary: '', set: [{ label: 'A' }, { label: 'B', consequnce: '' }] });

// One entry whose name had widened to `string` would let any head through.
type Names<E extends { name: string }[]> = string extends E[number]['name'] ? 'widened' : 'exact';
expectTypeOf<
  Names<typeof standard | typeof sequans | typeof ublox | typeof sony | typeof ericssonEntries>
>().toEqualTypeOf<'exact'>();
expectTypeOf(queriesOf(sequans)('AT+VZWRSRP').reply?.cells[0]?.rsrpDbm).toEqualTypeOf<number | null | undefined>();
expectTypeOf(queriesOf(sequans)('AT+SQNMONI=', { cells: 9 }).reply?.snrDb).toEqualTypeOf<number | null | undefined>();
expectTypeOf(queriesOf(sequans)('AT+SQNSUPGRADE?').reply?.state).toEqualTypeOf<string | null | undefined>();
expectTypeOf(queriesOf(sony)('AT*ESKL?').reply).toEqualTypeOf<{ automatic: number | null } | undefined>();
expectTypeOf(queriesOf(sony)('AT*EAPS?').reply?.name).toEqualTypeOf<string | null | undefined>();
expectTypeOf(queriesOf(sony)('AT+CBC?').reply?.chargePercent).toEqualTypeOf<number | null | undefined>();
expectTypeOf(queriesOf(sony)('AT+CLCK=', { facility: 'SC', mode: 2 }).reply?.status).toEqualTypeOf<
  number | null | undefined
>();
expectTypeOf(queriesOf(sony)('AT*EIAPSR=', { index: 0 }).reply?.accounts[0]?.apn).toEqualTypeOf<
  string | null | undefined
>();
expectTypeOf(queriesOf(ericssonEntries)('AT*ETXT?').reply?.text).toEqualTypeOf<string | null | undefined>();
