import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';

export interface Place {
  id: string;
  x: number;
  y: number;
}

const TICKS = 200;
const LINK_LENGTH = 100;

/**
 * Settles the nodes at once, so that the drawing stands still between changes. Those in `before` start where they
 * were and move little, which keeps a person's bearings when one joins or leaves.
 */
export function settle(ids: readonly string[], pairs: readonly string[][], before: readonly Place[]): Place[] {
  const places = ids.map((id) => ({ id, x: Number.NaN, y: Number.NaN, ...before.find((place) => place.id === id) }));
  const links = pairs
    .map(([source = '', target = '']) => ({ source, target }))
    .filter(({ source, target }) => ids.includes(source) && ids.includes(target));
  const springs = forceLink<Place, (typeof links)[number]>(links).id(({ id }) => id);
  forceSimulation(places)
    .stop()
    .alpha(before.length > 1 ? 0.4 : 1)
    .force('links', springs.distance(LINK_LENGTH))
    .force('apart', forceManyBody().strength(-700))
    .force('clear', forceCollide(LINK_LENGTH / 2).iterations(3))
    .force('x', forceX().strength(0.12))
    .force('y', forceY().strength(0.08))
    .tick(TICKS);
  return places.map(({ id, x, y }) => ({ id, x, y }));
}

/** The same places as percentages of the drawing, which they fill. A few nodes are not stretched to its edges. */
export function fitted(places: readonly Place[]): Map<string, { x: number; y: number }> {
  const scaleOf = (axis: 'x' | 'y'): ((place: Place) => number) => {
    const values = places.map((place) => place[axis]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const span = Math.max(most - least, 2 * LINK_LENGTH);
    return (place) => 50 + (100 * (place[axis] - (least + most) / 2)) / span;
  };
  const [x, y] = [scaleOf('x'), scaleOf('y')];
  return new Map(places.map((place) => [place.id, { x: x(place), y: y(place) }]));
}
