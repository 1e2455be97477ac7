import { Args, type AtPort, type Setting } from '../../modem-simulator/at';

/** A saved setting with a row for each id, which its first value names. An id alone restores that row. */
export function declareRows(
  port: AtPort,
  name: string,
  ids: number[],
  ranges: string,
  initial: string,
): (id: number) => Setting {
  const idRange = `(${ids[0]}-${ids.at(-1)})`;
  const row = (id: number): Setting => port.stored(`${name} ${id}`);
  for (const id of ids) {
    port.setting(`${name} ${id}`, ranges, initial, { saved: true });
    port.forget(`${name} ${id}`);
  }
  port.define({
    [name]: {
      read: () => ids.map((id) => `${name}: ${id},${row(id).values.join()}`),
      set: (args) => {
        const setting = row(args.number(0, idRange));
        if (args.raw.length === 1) setting.reset();
        else setting.write(new Args(args.raw.slice(1)));
      },
      test: `${idRange},${ranges}`,
    },
  });
  return row;
}
