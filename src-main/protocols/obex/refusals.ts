import { Fault } from '#shared/problem';

/** IrOBEX 1.2, 3.2.1. */
const REFUSALS = new Map<number, [cause: string, next: string]>([
  [0xc0, ['it did not understand the request', 'Check the name, and the format of the file.']],
  [0xc1, ['it wants a password', 'Unlock the phone, and try again.']],
  [0xc3, ['that is forbidden', 'Unlock the phone, and check that this object can be used that way.']],
  [0xc4, ['it has no such object', 'Check the name, such as telecom/pb.vcf.']],
  [0xc6, ['it does not take that', 'Check the name, and the format of the file.']],
  [0xcd, ['it is too large', 'Make room on the phone, or send less.']],
  [0xcf, ['it does not take that format', 'Check that it is the right file.']],
  [0xd1, ['it cannot do that', 'Check the name, such as telecom/pb.vcf.']],
  [0xd3, ['it is busy', 'Close what is open on its screen, and try again.']],
  [0xe0, ['its memory is full', 'Make room on the phone.']],
  [0xe1, ['its database is locked', 'Close its phone book and calendar, and try again.']],
]);

/** `what` follows "The phone refused". */
export function refusal(code: number, what: string): Fault {
  const [cause, next] = REFUSALS.get(code) ?? ['it gave no reason', 'Look at its screen, and try again.'];
  const message = `The phone refused ${what}: ${cause} (OBEX 0x${code.toString(16).toUpperCase()}).`;
  return new Fault({ kind: 'ERROR', code, message, next });
}
