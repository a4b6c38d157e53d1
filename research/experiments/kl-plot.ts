const CELL = { width: 200, height: 116, gap: 14, caption: 20 };
const COLUMNS = 4;
const HEADING = 30;
/** The weight at the top of a cell. */
const FULL_SCALE = 0.6;
const COLORS = { vector: '#b5367a', cosine: '#6e7781', frame: '#d0d7de', text: '#1f2328' };

function curve(weights: readonly number[], style: string) {
  const plotHeight = CELL.height - CELL.caption;
  const points = weights.map((weight, band) => {
    const x = (CELL.width * (band + 0.5)) / weights.length;
    return `${x.toFixed(1)},${(CELL.caption + (plotHeight / 2) * (1 - weight / FULL_SCALE)).toFixed(1)}`;
  });
  return `<polyline points="${points.join(' ')}" fill="none" ${style}/>`;
}

function cell({ weights, cosine, likeness }, index: number) {
  const size = Math.sqrt((cosine ? 2 : 1) / weights.length);
  const wave = weights.map((_, band) => size * Math.cos((Math.PI * cosine * (band + 0.5)) / weights.length));
  const x = (index % COLUMNS) * (CELL.width + CELL.gap);
  const y = HEADING + Math.floor(index / COLUMNS) * (CELL.height + CELL.gap / 2);
  return `<g transform="translate(${x} ${y})">
<text y="14">KL ${index} and cosine ${cosine}: ${likeness.toFixed(2)}</text>
<rect y="${CELL.caption}" width="${CELL.width}" height="${CELL.height - CELL.caption}" fill="none" stroke="${COLORS.frame}"/>
${curve(wave, `stroke="${COLORS.cosine}" stroke-dasharray="4 3"`)}
${curve(weights, `stroke="${COLORS.vector}" stroke-width="2" stroke-linejoin="round"`)}
</g>`;
}

/** An SVG with a grid for each kind of sound, and in each cell a KL vector over its nearest cosine. */
export function plotVectors(results) {
  const rows = Math.ceil(Object.values(results)[0].vectors.length / COLUMNS);
  const gridHeight = HEADING + rows * (CELL.height + CELL.gap / 2);
  const grids = Object.entries(results).map(
    ([name, { vectors }], at) => `<g transform="translate(${CELL.gap} ${at * gridHeight})">
<text y="24" font-size="15" font-weight="600">${name}</text>
${vectors.map(cell).join('\n')}
</g>`,
  );
  const width = CELL.gap + COLUMNS * (CELL.width + CELL.gap);
  const height = grids.length * gridHeight + HEADING;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="sans-serif" font-size="12" fill="${COLORS.text}">
<title>Karhunen-Loève vectors beside their nearest cosines</title>
<rect width="100%" height="100%" fill="#fff"/>
${grids.join('\n')}
<text x="${CELL.gap}" y="${height - 12}">Solid: the KL vector. Dashed: its nearest cosine. Across: mel bands, low to high. Up: weight, from −${FULL_SCALE} to ${FULL_SCALE}.</text>
</svg>
`;
}
