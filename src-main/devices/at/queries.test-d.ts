// Never run: the compiler checks it.
import { expectTypeOf } from 'vitest';
import { standard } from '../cellular/catalog';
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
