import { X509Certificate } from 'node:crypto';
import { type Args, type AtPort, cme, counted, later, type Reaction } from '../../modem-simulator/at';
import type { Modem } from '../../modem-simulator/modem';
import { ROUND_TRIP_MS, resolve, serve } from './internet';
import { declareRows } from './rows';

const PROFILE = '(0-2)';
const HEAD = 1;
/** Places in a profile's row. */
const [HOST, TIMEOUT, CID] = [0, 6, 7];

/** The three HTTP profiles of chapter 11. */
export function addHttp({ port, contexts }: Modem): void {
  const profile = declareRows(
    port,
    '+SQNHTTPCFG',
    [0, 1, 2],
    ',(1-65535),(0-1),,,(0-1),(1-120),(1-8)',
    '"",80,0,"","",0,120,3',
  );
  const bodies = new Map<number, string>();
  port.halted.on(() => bodies.clear());

  /** Checks the request, and returns the way to make it. */
  const prepare = (args: Args, wantsBody: boolean): (() => Reaction) => {
    const id = args.number(0, PROFILE);
    const settings = profile(id);
    const { status, body } = serve(args.text(2));
    if (settings.text(HOST) === '') throw cme(3);
    if (!contexts.addressOf(settings.number(CID))) throw cme(30);
    const answered = (): void => {
      if (wantsBody) bodies.set(id, body);
      port.report(`+SQNHTTPRING: ${id},${status},"text/html",${body.length}`);
    };
    return () =>
      later(ROUND_TRIP_MS, () => {
        bodies.delete(id);
        if (resolve(settings.text(HOST))) port.after(2 * ROUND_TRIP_MS, answered);
        else port.after(settings.number(TIMEOUT) * 1000, () => port.report(`+SQNHTTPRING: ${id},0,"",0`));
      });
  };

  port.define({
    '+SQNHTTPCFG': { test: '(0-2),127,(1-65535),(0-1),64,64,(0-1),(1-120),(1-8)' },
    '+SQNHTTPQRY': { set: (args) => prepare(args, args.number(1, '(0-2)') !== HEAD)(), test: '(0-2),(0-2),1500,1500' },
    '+SQNHTTPSND': {
      set: (args) => {
        args.number(1, '(0,1)');
        return counted(args.number(3, '(1-16384)'), prepare(args, true), '>>>');
      },
      test: '(0-2),(0-1),1500,(1-16384),127,1500',
    },
    '+SQNHTTPRCV': {
      set: (args) => {
        const id = args.number(0, PROFILE);
        const body = bodies.get(id);
        if (!body) throw cme(3);
        const bytes = args.number(1, '(0,64-1500)', 0) || body.length;
        bodies.set(id, body.slice(bytes));
        return `<<<${body.slice(0, bytes)}`;
      },
      test: '(0-2),(0,64-1500)',
    },
  });
}

function describe(pem: string): string {
  try {
    const { issuer, serialNumber, subject, validFrom, validTo, fingerprint, raw } = new X509Certificate(pem);
    const signatureEnd = raw.subarray(-16).toString('hex');
    const fields = [issuer, serialNumber, subject, validFrom, validTo, 'sha256', signatureEnd, 'sha1', fingerprint];
    return fields.map((field) => `"${field.replaceAll('\n', '/').replaceAll('"', '')}"`).join();
  } catch {
    throw cme(50);
  }
}

/** The certificate store of chapter 12. */
export function addCertificates(port: AtPort): void {
  const stored = new Map<number, string>();
  const KIND = '("certificate")';
  const show = (index: number): string => {
    if (!stored.has(index)) throw cme(22);
    return `+SQNSNVR: "certificate",${index},${stored.get(index)}`;
  };
  port.define({
    '+SQNSNVR': {
      set: (args) => args.text(0, KIND) && (args.has(1) ? [args.number(1, '(0-19)')] : [...stored.keys()]).map(show),
      read: '',
      test: '"certificate",(0-19)',
    },
    '+SQNSNVW': {
      set: (args) => {
        args.text(0, KIND);
        const index = args.number(1, '(0-19)');
        const bytes = args.number(2, '(0-16384)');
        return bytes === 0 ? void stored.delete(index) : counted(bytes, (pem) => void stored.set(index, describe(pem)));
      },
      read: '',
      test: '"certificate",(0-19),(0-16384)',
    },
  });
}
