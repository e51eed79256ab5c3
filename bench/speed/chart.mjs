import { OPERATIONS } from './scores.mjs';

const [LABEL_WIDTH, PANEL_WIDTH, BAR_ROOM, ROW_HEIGHT, TOP] = [160, 380, 190, 24, 62];

/** An SVG with a bar for each row and operation: our speed, where the fastest peer's is 1. */
export function drawChart(title, rows) {
  const height = TOP + rows.length * ROW_HEIGHT + 28;
  const width = LABEL_WIDTH + PANEL_WIDTH * OPERATIONS.length;
  const scale =
    BAR_ROOM / Math.max(1, ...rows.flatMap((row) => OPERATIONS.map((each) => row[each].lead)));
  const text = (x, y, content, attributes = '') =>
    `<text x="${Math.round(x)}" y="${y}" ${attributes}>${content}</text>`;
  const topOf = (index) => TOP + index * ROW_HEIGHT;
  const panels = OPERATIONS.flatMap((operation, panel) => {
    const left = LABEL_WIDTH + panel * PANEL_WIDTH;
    const bars = rows.flatMap(({ [operation]: { lead, peer } }, index) => {
      const length = Math.round(lead * scale);
      const colour = lead >= 1 ? '#2b7bba' : '#c2571a';
      const caption = `${lead.toFixed(2)}x <tspan fill="#666">${peer}</tspan>`;
      return [
        `<rect x="${left}" y="${topOf(index)}" width="${length}" height="16" fill="${colour}"/>`,
        text(left + Math.max(length, scale) + 6, topOf(index) + 13, caption),
      ];
    });
    const level = Math.round(left + scale);
    return [
      text(left, TOP - 12, operation, 'font-weight="bold"'),
      ...bars,
      `<path d="M${level} ${TOP - 4}V${topOf(rows.length)}" stroke="#222" stroke-dasharray="3 3"/>`,
      text(level, topOf(rows.length) + 15, '1x', 'text-anchor="middle"'),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" font-family="sans-serif" font-size="13" fill="#222">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    text(12, 24, title, 'font-size="15" font-weight="bold"'),
    ...rows.map(({ name }, index) =>
      text(LABEL_WIDTH - 10, topOf(index) + 13, name, 'text-anchor="end"'),
    ),
    ...panels,
    '</svg>\n',
  ].join('\n');
}
