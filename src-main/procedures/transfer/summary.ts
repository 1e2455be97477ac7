import type { Transferred } from '#shared/api/transfer';
import { formatBytes } from '#shared/sizes';
import type { BlockFile } from '../../protocols/xmodem/send';
import type { TransferredFile } from '../../protocols/zmodem/peer';
import { resendsIn } from './progress';

type Direction = 'Sent' | 'Received';

/** What the person should know before they rely on the copy. */
function warningsOf(file: BlockFile, way: Direction): string[] {
  const { bytes, paddingBytes, endsLikePadding, check, resends, unconfirmed = false } = file;
  const padding = `${paddingBytes} ${paddingBytes === 1 ? 'byte' : 'bytes'} of 0x1A`;
  const doubts =
    way === 'Received'
      ? [paddingBytes > 0 && `No length was sent, so the last ${padding} may be padding. Give the length to cut it.`]
      : [
          unconfirmed &&
            'Unverified: the receiver took every block, but left without confirming the end. Check the file there.',
          paddingBytes > 0 && `XMODEM carries no length: the receiver got ${padding} after the file's ${bytes}.`,
          endsLikePadding && 'The file itself ends in 0x1A, which a receiver such as U-Boot may strip. Use YMODEM.',
          check === 'checksum' &&
            resends > 0 &&
            'The line is noisy, and this receiver’s checksum can miss damage. Compare the CRC-32 there.',
        ];
  return doubts.filter((doubt) => doubt !== false);
}

export function transferredOf(file: TransferredFile | BlockFile, way: Direction): Transferred {
  if (!('check' in file)) return file;
  const { check: _check, endsLikePadding: _ends, unconfirmed: _unconfirmed, crc32, ...rest } = file;
  return { ...rest, crc32: crc32.toString(16).padStart(8, '0'), warnings: warningsOf(file, way) };
}

function describe({ name, bytes, resumedAt, resends, crc32 }: Transferred): string {
  const resumed = resumedAt > 0 && `resumed at ${formatBytes(resumedAt)}`;
  const details = [formatBytes(bytes), resumed, resendsIn(resends), crc32 && `CRC-32 ${crc32}`];
  return `${name} (${details.filter(Boolean).join(', ')})`;
}

export function summaryOf(files: readonly Transferred[], way: Direction): string {
  if (files.length === 0) return '';
  const warnings = new Set(files.flatMap((file) => file.warnings ?? []));
  return [`${way} ${files.map(describe).join(', ')}.`, ...warnings].join(' ');
}
