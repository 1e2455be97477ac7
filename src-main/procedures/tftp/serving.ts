// A request, as a transfer to or from the served folder.
import { netasciiDecoder, toNetascii } from '../../protocols/tftp/netascii';
import { agree, type Limits, Refusal, type Request } from '../../protocols/tftp/packets';
import { Download, type Transfer, type TransferHost, Upload } from '../../protocols/tftp/transfer';
import { MAX_FILE_BYTES } from '../../protocols/zmodem/frames';
import type { ServedFolder } from './served-folder';

export interface Serving {
  transfer: Transfer;
  /** Of the file, whatever the mode makes of them on the wire. */
  doneBytes: number;
  totalBytes: number | null;
  close(): void;
}

export function serve(request: Request, folder: ServedFolder, limits: Limits, host: TransferHost): Serving {
  if (request.mode !== 'octet' && request.mode !== 'netascii') throw new Refusal('illegal', 'Use the mode octet');
  return (request.type === 'read' ? download : upload)(request, folder, limits, host);
}

const download: typeof serve = (request, folder, limits, host) => {
  const file = folder.open(request.name);
  const text = request.mode === 'netascii';
  let ahead: Uint8Array = new Uint8Array();
  const read = (length: number): Uint8Array => {
    const wanted = Math.min(length - ahead.length, file.size - serving.doneBytes);
    if (wanted > 0) {
      const bytes = file.read(serving.doneBytes, wanted);
      serving.doneBytes += wanted;
      ahead = text ? Buffer.concat([ahead, toNetascii(bytes)]) : bytes;
    }
    const block = ahead.subarray(0, length);
    ahead = ahead.subarray(length);
    return block;
  };
  const transfer = new Download(host, agree(request, limits, text ? null : file.size), read);
  const serving: Serving = { transfer, doneBytes: 0, totalBytes: file.size, close: file.close };
  return serving;
};

const upload: typeof serve = (request, folder, limits, host) => {
  const tooLarge = new Refusal('diskFull', 'The limit is 2 GiB');
  const decode = request.mode === 'netascii' ? netasciiDecoder() : undefined;
  const announced = Math.max(0, Number(request.options.get('tsize'))) || null;
  if ((announced ?? 0) > MAX_FILE_BYTES) throw tooLarge;
  const file = folder.create(request.name);
  let open = true;
  const end = (complete: boolean): void => {
    if (!open) return;
    open = false;
    file.end(complete);
  };
  const write = (data: Uint8Array, last: boolean): void => {
    const bytes = decode?.(data, last) ?? data;
    serving.doneBytes += bytes.length;
    if (serving.doneBytes > MAX_FILE_BYTES) throw tooLarge;
    file.append(bytes);
    if (!last) return;
    if (!decode && announced !== null && announced !== serving.doneBytes)
      throw new Refusal('other', `${serving.doneBytes} bytes came of the ${announced} that were announced`);
    end(true);
  };
  const transfer = new Upload(host, agree(request, limits, announced), write);
  const serving: Serving = { transfer, doneBytes: 0, totalBytes: announced, close: () => end(false) };
  return serving;
};
