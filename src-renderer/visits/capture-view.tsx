import { type ReactNode, useLayoutEffect, useMemo, useRef } from 'react';
import { joinBytes } from '#shared/bytes';
import { withoutEscapes } from '#shared/escapes';
import type { WireChunk } from '#shared/exchange';
import { countBy } from '#shared/model/recording';
import { Empty } from '../ui/states';

const SHOWN_BYTES = 32_000;

function receivedBy(capture: readonly WireChunk[], at: number): string {
  const chunks: Uint8Array[] = [];
  for (let index = countBy(capture, at) - 1, bytes = 0; index >= 0 && bytes < SHOWN_BYTES; index--) {
    const chunk = capture[index] as WireChunk;
    if (chunk.direction === 'tx') continue;
    chunks.push(chunk.bytes);
    bytes += chunk.bytes.length;
  }
  return withoutEscapes(new TextDecoder().decode(joinBytes(chunks.reverse()).subarray(-SHOWN_BYTES)))
    .replace(/\r+\n?/g, '\n')
    .replace(/[^\P{Cc}\n\t]/gu, '·');
}

/** The last of what the device had sent by then, the answers to the panels included. */
export function CaptureView({ capture, at }: { capture: readonly WireChunk[]; at: number }): ReactNode {
  const text = useMemo(() => receivedBy(capture, at), [capture, at]);
  const box = useRef<HTMLElement>(null);
  useLayoutEffect(() => void (text && box.current?.scrollTo({ top: box.current.scrollHeight })), [text]);
  if (text === '') return <Empty title="Nothing had been received by then" />;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must take the focus
    <section ref={box} className="scroll capture" aria-label="Received text" tabIndex={0}>
      <pre>{text}</pre>
    </section>
  );
}
