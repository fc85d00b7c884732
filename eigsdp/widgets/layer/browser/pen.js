// Strokes, markers, arrows and labels in the pixels of a canvas, for both kinds of panel and the legend.
import { clamp } from "./values.js";
import { drawText, textWidth } from "./text.js";

const DASHES = { solid: [], dashed: [3.5, 2.5], dotted: [0.1, 2.2], dashdot: [4, 2.2, 0.1, 2.2] };
const ANCHORS = { centre: [0.5, 0, 0], left: [1, -8, 0], right: [0, 8, 0], above: [0.5, 0, -14], below: [0.5, 0, 15] };

const ring = (count, radius, turn = 0) =>
  Array.from({ length: count }, (_, i) => {
    const angle = 2 * Math.PI * (i / count + turn);
    return [radius(i) * Math.sin(angle), -radius(i) * Math.cos(angle)];
  });

const OUTLINES = {
  square: ring(4, () => 1.25, 1 / 8),
  diamond: ring(4, () => 1.3),
  triangle: ring(3, () => 1.35),
  star: ring(10, (i) => (i % 2 ? 0.65 : 1.55)),
  cross: ring(4, () => 1.2, 1 / 8),
  plus: ring(4, () => 1.2),
};

/** Sizes a canvas to its box at the screen's resolution, and clears it. All is drawn `zoom` times as large. */
export function prepare(canvas, width, height, zoom = 1) {
  const ratio = zoom * (window.devicePixelRatio || 1);
  const [across, down] = [Math.round(width * ratio), Math.round(height * ratio)];
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  const context = canvas.getContext("2d");
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, width + 1, height + 1);
  return Object.assign(context, { globalAlpha: 1, lineJoin: "round", lineCap: "round" });
}

export function setStroke(context, colour, width, dash = "solid") {
  Object.assign(context, { strokeStyle: colour, lineWidth: width });
  context.setLineDash(DASHES[dash].map((length) => length * Math.max(width, 1.5)));
}

export function trace(context, points) {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
}

export function segment(context, from, to) {
  trace(context, [from, to]);
  context.stroke();
}

export function drawMarker(context, theme, { marker, size, hollow }, colour, [x, y]) {
  const corners = OUTLINES[marker]?.map(([dx, dy]) => [x + size * dx, y + size * dy]);
  if (marker === "cross" || marker === "plus") {
    setStroke(context, colour, 2);
    for (const i of [0, 1]) segment(context, corners[i], corners[i + 2]);
    return;
  }
  trace(context, corners ?? []);
  if (!corners) context.arc(x, y, size, 0, 2 * Math.PI);
  context.closePath();
  setStroke(context, hollow ? colour : theme.paper, hollow ? 1.75 : 2.5);
  if (hollow || size >= 4) context.stroke();
  context.fillStyle = colour;
  if (!hollow) context.fill();
}

export function drawArrow(context, { width, dash }, colour, [x0, y0], [x1, y1]) {
  const length = Math.hypot(x1 - x0, y1 - y0);
  if (!(length > 0.5)) return;
  const head = Math.min(4 + 3 * width, 0.6 * length);
  const [u, v] = [((x1 - x0) / length) * head, ((y1 - y0) / length) * head];
  setStroke(context, colour, width, dash);
  segment(context, [x0, y0], [x1 - u, y1 - v]);
  trace(context, [[x1, y1], [x1 - u - 0.4 * v, y1 - v + 0.4 * u], [x1 - u + 0.4 * v, y1 - v - 0.4 * u]]);
  context.fillStyle = colour;
  context.fill();
}

/** Writes a label beside a point, and moves it as far as need be to stay within the bounds. */
export function drawLabel(context, theme, { anchor, size }, colour, text, [x, y], [left, right, top, bottom]) {
  const [[align, dx, dy], width] = [ANCHORS[anchor], textWidth(context, theme, text, size)];
  const start = clamp(x + dx - align * width, left - 4, right + 4 - width);
  drawText(context, theme, text, start, clamp(y + dy, top, bottom), { size, align: 0, colour: theme.legible(colour), halo: colour !== theme.paper });
}

/** Returns the points of a mark, row by row. A point is null if it is not finite, or not yet revealed. */
export function rowsOf(mark, data, place) {
  const length = mark.shape.at(-1) ?? 1;
  const last = data.upto ? data.upto[0] + 1e-9 : Infinity;
  const rows = [];
  for (let start = 0; start < data.x.length; start += length) {
    const row = new Array(length);
    for (let i = 0; i < length; i++) {
      const point = i <= last && place(data.x[start + i], data.y[start + i], data.z?.[start + i]);
      row[i] = point && Number.isFinite(point[0] + point[1]) ? point : null;
    }
    rows.push(row);
  }
  return rows;
}
