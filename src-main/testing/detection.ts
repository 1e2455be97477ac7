import { bytesOf, textOf } from '#shared/bytes';
import { type Detection, type DetectOptions, detect } from '../devices/detection/detect';
import { DeviceLibrary } from '../devices/files/library';
import { createCable } from '../links/cable';
import { ManualClock } from './manual-clock';
import type { Peer } from './rig';

export interface Search extends Detection {
  /** Wire time and waiting. */
  tookMs: number;
  /** What reached the device at its own rate. */
  legible: string;
  steps: string[];
}

export interface SearchOptions extends Partial<DetectOptions> {
  /** What arrives at a wrong rate is answered with garbage, even by a device that would stay silent. */
  garbage?: boolean;
}

/** A converter that is alone on its bus, and takes `turnaroundMs` to begin each reply. */
export const converterAt =
  (address: string, turnaroundMs: number) =>
  (clock: ManualClock): Peer => ({
    attach(link) {
      const replies = { [`{${address}SA}`]: `{${address}SA0}>`, [`{${address}SV}`]: `{${address}Sv3116-77ver4.00}>` };
      let heard = '';
      return link.received.on((bytes) => {
        heard += textOf(bytes);
        const reply = replies[heard.slice(-6)];
        if (reply) clock.after(turnaroundMs, () => link.write(bytesOf(reply)));
      });
    },
  });

/** Runs detection against a device that is set to `baud`, on a paced cable and a manual clock. */
export async function search(
  peerOf: (clock: ManualClock) => Peer,
  baud: number,
  { garbage, ...options }: SearchOptions = {},
): Promise<Search> {
  const devices = await new DeviceLibrary(import.meta.dirname).suspects(() => {});
  const clock = new ManualClock();
  const { near, far } = createCable(clock, { baud });
  await near.control?.configure({ baud: 9600 });
  const peer = peerOf(clock);
  let legible = '';
  peer.attach(far);
  far.received.on((bytes) => {
    if (bytes.every((byte) => byte > 0 && byte < 0x80)) legible += textOf(bytes);
    else if (garbage) far.write(Uint8Array.of(0xf8, 0x80));
  });
  const steps: string[] = [];
  const start = clock.now();
  const { signal } = new AbortController();
  const found = await clock.run(
    detect(near, { clock, devices, signal, onStep: (step) => steps.push(step), ...options }),
  );
  const tookMs = clock.now() - start;
  await clock.advance(100);
  peer.stop?.();
  return { ...found, tookMs, legible, steps };
}
