import { expect, test } from 'vitest';
import { cautionOf, restartsAfter } from '#shared/catalog/cautions';
import { matchLine } from '#shared/catalog/lines';
import { redactLine } from '#shared/catalog/secrets';
import { devices } from '../../registry';

const catalogOf = (family: string) => devices.find(({ name }) => name === family).catalog;

test.each([
  ['3gpp', 'AT+CPIN="20461357","4711"', /PUK/, 'AT+CPIN?'],
  ['3gpp', 'AT+CPIN="4711"', /blocked/, 'AT+CPINR'],
  ['3gpp', 'AT+CLCK="FD",1', /lock/, 'AT+CLCK="FD",2'],
  ['3gpp', 'AT+CRSM=224,28539,0,0,3,"FFFFFF"', /for good/, 'AT+CRSM=176,28539,0,0,3'],
  ['3gpp', 'AT+CGDCONT=3', /deleted/, 'AT+CGDCONT?'],
  ['3gpp', 'at+cmee=1;+cgdcont=3,,', /deleted/, 'AT+CMEE=1'],
  ['3gpp', 'AT+CGDCONT=3,"IP","m2m"', /^What the context had is lost/, 'AT+CGDCONT=?'],
  ['3gpp', 'AT+CPBW=17', /deleted/, 'AT+CPBW=,"0701",129,"Depot"'],
  ['3gpp', 'AT+CPOL=2', /deleted/, 'AT+CPOL=,2'],
  ['3gpp', 'AT+CMGL', /as read/, 'AT+CMGL=1'],
  ['3gpp', 'AT+CMGL="ALL"', /as read/, 'AT+CMGL="STO SENT"'],
  ['3gpp', 'AT+CMGR=6', /as read/, 'AT+CMGR=?'],
  ['3gpp', 'AT+CNMI=2,2', /lost/, 'AT+CNMI=2,1'],
  ['3gpp', 'AT+COPS=?', /scan/, 'AT+COPS=3,2'],
  ['3gpp', 'AT+CEDRXS=1,4,"1001"', /cannot be reached/, 'AT+CEDRXS=0'],
  ['3gpp', 'ATQ1', /stops saying/, 'ATQ0'],
  ['3gpp', 'ATS2=128', /data mode/, 'ATS2=043'],
  ['ublox', 'AT+CSCA="+4670"', /alarms/, 'AT+CSCA?'],
  ['sequans', 'AT+CGDCONT=2', /deleted/, 'AT+CGPADDR=2'],
  ['sequans', 'AT+SQNAUTOCONNECT=0', /off the network/, 'AT+SQNAUTOCONNECT=1'],
  ['sequans', 'AT+SQNHTTPCFG=1', /erased/, 'AT+SQNHTTPCFG=1,,8080'],
  ['sequans', 'AT+SQNSA=1', /\+\+\+/, 'AT+SQNSA=1,1'],
  ['sequans', 'AT+SQNSRECV=1,100', /gone/, 'AT+SQNSI=1'],
  ['sequans', 'AT+SQNSMSREAD=4', /as read/, 'AT+SQNSMSCOUNT'],
  ['sony-ericsson', 'AT+CRSM=219,1', /for good/, 'AT+CRSM=178,1'],
  ['sony-ericsson', 'AT*EIAPSW=1,,"other"', /no longer connects/, 'AT*EIAW=1,1,"Work"'],
  ['sony-ericsson', 'AT*EJAVA=6,5', /not saved/, 'AT*EJAVA=1'],
  ['sony-ericsson', 'AT*EWBA=0,"a.example"', /deleted/, 'AT*EWBA=1,"a.example"'],
  ['ericsson', 'AT*ESOM=2,"cde"', /overwritten/, 'AT*ESOM?'],
])('on %s, %s has a caution and its harmless twin has none', (family, line, words, twin) => {
  expect(cautionOf(catalogOf(family), line)).toMatch(words);
  expect(cautionOf(catalogOf(family), twin)).toBeUndefined();
});

test.each(['3gpp', 'sequans', 'ublox', 'sony-ericsson', 'ericsson'])(
  "on %s, a caution names its command's parameters",
  (family) => {
    for (const { name, forms } of catalogOf(family).commands) {
      // A vendor may lack a last parameter of the standard's.
      const standard = catalogOf('3gpp').commands.find((command) => command.name === name)?.forms ?? [];
      const params = [...forms, ...standard].flatMap((form) => form.params.map((param) => param.name));
      const named = forms.flatMap(({ cautions = [] }) => cautions.flatMap(({ when = {} }) => Object.keys(when)));
      expect(params, name).toEqual(expect.arrayContaining(named));
    }
  },
);

test.each([
  ['3gpp', 'AT+CUSATT="8103012300820282818301008D05044711"'],
  ['sony-ericsson', 'AT+CKPD="4711S"'],
  ['sony-ericsson', 'AT*EKSE=4711'],
  ['sony-ericsson', 'AT*STKR="8D05044711"'],
])('on %s, the code that %s can carry is masked', (family, line) => {
  expect(redactLine(catalogOf(family), line)).not.toContain('4711');
});

test.each([
  ['3gpp', 'AT+CRSM=0214,28539,0,0,3,"FFFFFF"'],
  ['sony-ericsson', 'AT*EJAVA=02,5'],
  ['sony-ericsson', 'AT*EAPP=08,2,"mast.jpg"'],
])('on %s, a leading zero does not make %s harmless', (family, line) => {
  expect(matchLine(catalogOf(family), line).form.risk).toBe('disruptive');
});

test.each([
  ['3gpp', 'AT+CFUN=1,1', 'AT+CFUN=1,0'],
  ['ublox', 'AT+CFUN=4,1', 'AT+CFUN=1'],
  ['sequans', 'AT^RESET', 'AT+SQNSFACTORYRESET'],
  ['sequans', 'AT+SQNSUPGRADE="https://a.example/f"', 'AT+SQNSUPGRADE="https://a.example/f",1,10,1'],
  ['sequans', 'AT+SQNSUPGRADE="https://a.example/f",1,0,0', 'AT+SQNSUPGRADE="https://a.example/f",0'],
])('on %s, %s restarts the device and %s does not', (family, line, twin) => {
  expect([line, twin].map((each) => restartsAfter(matchLine(catalogOf(family), each)))).toEqual([true, false]);
});
