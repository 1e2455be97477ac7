import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { NodeLink, SiteNode } from '#shared/model/site';
import { layOut } from './graph-layout';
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

test('in any mesh of up to 32, each peer has room of its own within the drawing', () => {
  const [box, field] = [
    { width: 96, height: 38 },
    { width: 540, height: 448 },
  ];
  // Most hang from the first node, some from another, and some from one that has gone.
  const parents = fc.array(fc.oneof(fc.constant(0), fc.nat(40)), { minLength: 1, maxLength: 32, size: 'max' });
  fc.assert(
    fc.property(parents, (numbers) => {
      const ids = numbers.map((_, at) => `n${at}`);
      const pairs = numbers.map((parent, at) => [`n${parent}`, `n${at}`]);
      const places = [...layOut(ids, pairs, box, field).values()];
      expect(places).toHaveLength(ids.length);
      for (const place of places) {
        const gap = (other) =>
          Math.max(
            (Math.abs(other.x - place.x) * field.width) / box.width,
            (Math.abs(other.y - place.y) * field.height) / box.height,
          );
        expect(Math.max(Math.abs(place.x - 50), Math.abs(place.y - 50))).toBeLessThanOrEqual(50);
        expect(places.filter((other) => gap(other) < 95)).toEqual([place]);
      }
    }),
    { seed: 1, numRuns: 30 },
  );
});
