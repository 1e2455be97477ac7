import { expect, test } from 'vitest';
import { csvOf } from './csv';

test('writes a BOM, CRLF and quotes where they are needed', () => {
  expect(
    csvOf(
      ['Node', 'Level'],
      [
        ['Exit "7", north', -83],
        ['Åsa', null],
      ],
    ),
  ).toBe('\uFEFFNode,Level\r\n"Exit ""7"", north",-83\r\nÅsa,\r\n');
});

test.each(['=1+1', '+46701234567', '-2+3', '@SUM(A1)', '\t=1', '  =1', '=1\n+2'])('%j stays text', (text) => {
  expect(csvOf(['Tag'], [[text]])).toBe(`\uFEFFTag\r\n"'${text}"\r\n`);
});
