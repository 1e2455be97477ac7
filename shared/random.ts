/** From 0 up to, not including, 1. */
export type Random = () => number;

/** A linear congruential generator: the same seed gives the same noise, fault or demo site. */
export function seededRandom(seed: number): Random {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
