const two = (number: number): string => String(number).padStart(2, '0');

/** "45 s", "3 min 20 s", "2 h 5 min", "3 d". */
export function formatDuration(ms: number): string {
  const seconds = Math.max(0, Math.round(ms / 1000));
  const pair = (large: number, unit: string, small: number, smallUnit: string): string =>
    `${Math.floor(large)} ${unit}${large < 10 && small >= 1 ? ` ${Math.floor(small)} ${smallUnit}` : ''}`;
  if (seconds < 60) return `${seconds} s`;
  if (seconds < 3600) return pair(seconds / 60, 'min', seconds % 60, 's');
  if (seconds < 86_400) return pair(seconds / 3600, 'h', (seconds % 3600) / 60, 'min');
  return pair(seconds / 86_400, 'd', (seconds % 86_400) / 3600, 'h');
}

/** "14:05:09", on the laptop's clock. */
export function formatTime(at: number): string {
  const date = new Date(at);
  return [date.getHours(), date.getMinutes(), date.getSeconds()].map(two).join(':');
}

/** "2026-03-02", on the laptop's clock. */
export function formatDate(at: number): string {
  const date = new Date(at);
  return `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())}`;
}

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 node", "2,000 entries". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** "a, b or c". */
export function alternatives(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} or ${items.at(-1)}` : items.join('');
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** "-83 dBm", "99.8 %": as many decimals as the value has, up to three. */
export function formatMeasure(value: number, unit = ''): string {
  const number = Number(Math.abs(value) < 1 ? value.toPrecision(3) : value.toFixed(3));
  return `${number} ${unit}`.trim();
}

/** A device's `2026-03-02T04:08:20`, without its T. */
export function formatMoment(moment: string): string {
  return moment.replace(/^(\d{4}-\d\d-\d\d)T(?=\d\d:)/, '$1 ');
}
