import { expect, test } from 'vitest';
import type { NodeLink, SiteNode } from '#shared/model/site';
import { fitted, settle } from './graph-layout';
import { type Fed, rackPlanOf } from './rack-plan';

const nodes = (ids: string) =>
  [...ids].map((id): SiteNode => ({ id, name: null, model: null, state: 'ok', facts: [] }));
const link = (from: string, to: string, port?: NodeLink['port']): NodeLink => ({ from, to, state: 'up', port });
const spelled = (fed: Fed[]): string => fed.map(({ node, onward }) => node.id + spelled(onward).toLowerCase()).join('');

test('racks and slots are in order, a dual-fed node is on both its slots, and none is left out', () => {
  const plan = rackPlanOf(nodes('ABMCDE'), [
    link('M', 'A', { rack: 2, slot: 1 }),
    link('M', 'B', { rack: 1, slot: 10 }),
    link('M', 'A', { rack: 1, slot: 2 }),
    link('B', 'C'),
    link('M', 'D'),
  ]);
  expect(plan?.master.id).toBe('M');
  expect(
    plan?.racks.flatMap((rack) => rack.slots.map((slot) => `${rack.number}:${slot.number} ${spelled(slot.fed)}`)),
  ).toEqual(['1:2 A', '1:10 Bc', '2:1 A']);
  expect(spelled(plan?.direct ?? [])).toBe('D');
  expect(plan?.apart.map(({ id }) => id)).toEqual(['E']);
});

test('links in a ring are drawn once', () => {
  const plan = rackPlanOf(nodes('MAB'), [link('M', 'A'), link('A', 'B'), link('B', 'A'), link('B', 'M')]);
  expect(spelled(plan?.direct ?? [])).toBe('Aba');
});

test.each([1, 2, 8, 32])(
  '%i peers lie apart and within the drawing, even with a link to one that has gone',
  (count) => {
    const ids = Array.from({ length: count }, (_, at) => `n${at}`);
    const places = [...fitted(settle(ids, [...ids.slice(1).map((id) => ['n0', id]), ['n0', 'gone']], [])).values()];
    expect(places).toHaveLength(count);
    for (const place of places) {
      expect(Math.max(Math.abs(place.x - 50), Math.abs(place.y - 50))).toBeLessThan(50.001);
      expect(places.filter(({ x, y }) => Math.hypot(x - place.x, y - place.y) < 10)).toEqual([place]);
    }
  },
);
