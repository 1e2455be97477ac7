// Text mode, which tftp-hpa's client uses unless told otherwise. Both ways are exact, so a binary file survives it.

export function toNetascii(bytes: Uint8Array): Buffer {
  const text = Buffer.from(bytes).toString('latin1');
  return Buffer.from(
    text.replace(/[\r\n]/g, (end) => (end === '\n' ? '\r\n' : '\r\0')),
    'latin1',
  );
}

/** Decodes one block after another, since a pair may be split between two. */
export function netasciiDecoder(): (bytes: Uint8Array, last: boolean) => Buffer {
  let held = '';
  return (bytes, last) => {
    const text = held + Buffer.from(bytes).toString('latin1');
    held = !last && text.endsWith('\r') ? '\r' : '';
    const whole = text.slice(0, text.length - held.length);
    return Buffer.from(
      whole.replace(/\r[\n\0]/g, (pair) => (pair === '\r\n' ? '\n' : '\r')),
      'latin1',
    );
  };
}
