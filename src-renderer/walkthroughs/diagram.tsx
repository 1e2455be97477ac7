import type { ReactNode } from 'react';
import type { Diagram } from '#shared/model/walkthrough';

const BOX = { width: 116, height: 42 };
const PITCH = { x: 196, y: 84 };

type Box = Diagram['boxes'][number];

const centreOf = ({ column, row }: Box): { x: number; y: number } => ({
  x: column * PITCH.x + BOX.width / 2 + 1,
  y: row * PITCH.y + BOX.height / 2 + 1,
});

/** Lines run from centre to centre, and the boxes are drawn over them. */
export function DiagramView({ diagram: { title, boxes, lines } }: { diagram: Diagram }): ReactNode {
  const centres = boxes.map(centreOf);
  const width = Math.max(...centres.map(({ x }) => x)) + BOX.width / 2 + 1;
  const height = Math.max(...centres.map(({ y }) => y)) + BOX.height / 2 + 1;
  const joined = lines.flatMap((line) => {
    const [from, to] = [line.from, line.to].map((id) => boxes.find((box) => box.id === id));
    return from && to
      ? { ...line, start: centreOf(from), end: centreOf(to), words: `${from.label} to ${to.label}` }
      : [];
  });
  const described = joined.map(({ words, label }) => (label ? `${words} (${label})` : words)).join('; ');
  return (
    <figure className="diagram">
      <svg
        role="img"
        aria-label={`${title}: ${described}`}
        viewBox={`0 0 ${width} ${height}`}
        style={{ maxWidth: width }}
      >
        {joined.map(({ from, to, kind, label, start, end }) => (
          <g key={`${from} ${to} ${label}`}>
            <line x1={start.x} y1={start.y} x2={end.x} y2={end.y} data-kind={kind} />
            <text
              className="diagram-line"
              x={(start.x + end.x) / 2}
              y={(start.y + end.y) / 2 - (start.y === end.y ? 9 : 0)}
            >
              {label}
            </text>
          </g>
        ))}
        {boxes.map((box) => {
          const { x, y } = centreOf(box);
          return (
            <g key={box.id}>
              <rect x={x - BOX.width / 2} y={y - BOX.height / 2} {...BOX} rx={5} />
              <text x={x} y={box.note ? y - 7 : y}>
                {box.label}
              </text>
              <text className="diagram-note" x={x} y={y + 9}>
                {box.note}
              </text>
            </g>
          );
        })}
      </svg>
      <figcaption className="muted">{title}</figcaption>
    </figure>
  );
}
