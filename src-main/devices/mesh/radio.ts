import type { Data } from '#shared/exchange';
import type { Fact } from '#shared/model/site';
import type { Problem } from '#shared/problem';

/** The commands whose change waits for a radio restart, and what each changes. */
export const AWAITS_RESTART: Record<string, string> = {
  '^DRPS': 'frequency, bandwidth and power',
  '^DAOCNDI': 'bands',
  '^DSONSBR': 'sub-bands',
  '^DSONPFCFG': 'presets',
  '^DSONMOC': 'presets measured',
  '^DSONSCAP': 'MIMO',
  '^DSONCTX': 'continuous transmission',
  '^DAPI': 'key',
  '^DCIAC': 'cipher',
  '^DSONMWLS': 'whitelist',
  '^DSONNMF': 'merging',
  '^DSONNST': 'settling time',
  '^DSONSNA': 'mobility',
  '^DSONSMFL': 'mesh size',
  '^DSONTFT': 'traffic filters',
};

interface Reading {
  data: Data | null;
  raw: string;
  problem: Problem | null;
}

/** What the radio on the cable last said of itself, and what has been changed on it since its last restart. */
export class Radio {
  readonly waiting = new Set<string>();
  /** `stopping`: turned off, which like turning on takes a restart (section 31). */
  transmission: 'off' | 'on' | 'stopping' = 'off';
  readonly #readings = new Map<string, Reading>();
  #switchedOff = false;

  /** By command name: `^DRPS`. */
  data(name: string): Data {
    return this.#readings.get(name)?.data ?? {};
  }

  raw(name: string): string {
    return this.#readings.get(name)?.raw ?? '';
  }

  get twoCells(): boolean {
    return Boolean(this.data('^DRPS').secondCell ?? this.data('^DRPC').secondCell);
  }

  read(name: string, reading: Reading): void {
    this.#readings.set(name, reading);
    const { fun, transmitting } = reading.data ?? {};
    if (name === '+CFUN' && typeof fun === 'number') this.#switch(fun);
    if (name === '^DSONCTX' && typeof transmitting === 'number') this.#transmit(transmitting);
  }

  written(name: string, [first]: string[]): void {
    if (name in AWAITS_RESTART) this.waiting.add(name);
    if (name === '+CFUN') this.#switch(Number(first));
    if (name === '^DSONCTX') this.#transmit(Number(first));
  }

  fact(name: string, id: string, label: string, words: (data: Data) => string | null | undefined): Fact {
    const { data, raw, problem } = this.#readings.get(name) ?? {};
    const value = (data?.[id] ?? null) as Fact['value'];
    return {
      id,
      label,
      code: name,
      value,
      text: (data && words(data)) ?? null,
      ...(raw && { raw }),
      ...(problem && { problem }),
    };
  }

  #switch(fun: number): void {
    if (fun !== 0 && this.#switchedOff) {
      this.waiting.clear();
      if (this.transmission === 'stopping') this.transmission = 'off';
    }
    this.#switchedOff = fun === 0;
  }

  #transmit(mode: number): void {
    if (mode === 1) this.transmission = 'on';
    // Only a change that we saw is known to be waiting. After any other, the radio may long since have restarted.
    else if (this.transmission === 'on') this.transmission = this.waiting.has('^DSONCTX') ? 'stopping' : 'off';
  }
}
