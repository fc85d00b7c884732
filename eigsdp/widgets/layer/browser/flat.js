// A two-dimensional panel.
import { clamp, resolve } from "./values.js";
import { drawText, textWidth } from "./text.js";
import { ticks } from "./ticks.js";
import { drawArrow, drawLabel, drawMarker, rowsOf, segment, setStroke, trace } from "./pen.js";

const FAR = 1e6; // pixels; a canvas draws nothing sensible beyond

/** Points and text are shown whole or not at all; other marks are cut off by the frame. */
const isWhole = (mark) => mark.kind === "points" || mark.kind === "text";

/** The map from an axis to pixels, and its inverse. */
function scale(limits, log, start, end) {
  const warp = log ? Math.log10 : (x) => x;
  const [low, span] = [warp(limits[0]), warp(limits[1]) - warp(limits[0])];
  const to = (x) => {
    const pixel = start + ((warp(x) - low) / span) * (end - start);
    return Number.isFinite(pixel) ? clamp(pixel, -FAR, FAR) : NaN;
  };
  const from = (pixel) => {
    const x = low + ((pixel - start) / (end - start)) * span;
    return log ? 10 ** x : x;
  };
  return { to, from, span: Math.abs(span) };
}

function layOut(context, theme, panel, limits, width, height) {
  const ticksOf = (axis, count) => {
    const found = panel.ticks[axis] ?? ticks(limits[axis], Math.max(2, count), panel.log[axis]);
    const integers = found.filter(([place]) => Number.isInteger(place));
    if (panel.ticks[axis] || !panel.whole[axis] || integers.length < 2) return found;
    return integers.map(([place, text]) => [place, text.replace(/\.0+$/, "")]);
  };
  const yTicks = ticksOf("y", height / 60);
  let [left, right, top, bottom, inset] = [4, width - 4, 4, height - 4, 0];
  if (panel.axes) {
    const widest = Math.max(0, ...yTicks.map(([, text]) => textWidth(context, theme, text, 12)));
    left = 12 * Math.ceil(Math.max(widest, 24) / 12) + (panel.labels.y ? 26 : 8);
    [right, top, bottom] = [width - 12, 8, height - (panel.labels.x ? 40 : 22)];
  }
  if (panel.equal) {
    const [across, up] = ["x", "y"].map((axis) => scale(limits[axis], panel.log[axis], 0, 1).span);
    const unit = Math.min((right - left) / across, (bottom - top) / up);
    const [dx, dy] = [(right - left - unit * across) / 2, (bottom - top - unit * up) / 2];
    [left, right, top, bottom] = [left + dx, right - dx, top + dy, bottom - dy];
    inset = dx;
  }
  const x = scale(limits.x, panel.log.x, left, right);
  const y = scale(limits.y, panel.log.y, bottom, top);
  return { left, right, top, bottom, x, y, yTicks, xTicks: ticksOf("x", (right - left) / 70), inset };
}

function drawAxes(context, theme, panel, { left, right, top, bottom, x, y, xTicks, yTicks, inset }) {
  setStroke(context, `${theme.grey}30`, 1);
  for (const [place, text] of xTicks) {
    const at = x.to(place);
    if (!(at > left - 1 && at < right + 1)) continue;
    segment(context, [at, top], [at, bottom]);
    drawText(context, theme, text, at, bottom + 13, { size: 12 });
  }
  for (const [place, text] of yTicks) {
    const at = y.to(place);
    if (!(at > top - 1 && at < bottom + 1)) continue;
    segment(context, [left, at], [right, at]);
    drawText(context, theme, text, left - 6, at, { size: 12, align: 1 });
  }
  setStroke(context, theme.grey, 1);
  trace(context, [[left, top], [left, bottom], [right, bottom]]);
  context.stroke();
  drawText(context, theme, panel.labels.x, (left + right) / 2, bottom + 30, { size: 14 });
  context.save();
  context.translate(inset + 9, (top + bottom) / 2);
  context.rotate(-Math.PI / 2);
  drawText(context, theme, panel.labels.y, 0, 0, { size: 14 });
  context.restore();
}

function drawHeatmap(context, theme, mark, data, { x, y }) {
  const [rows, columns] = mark.shape;
  if (!rows || !columns) return;
  const [low, high] = mark.limits;
  const ramp = theme.ramp(data.colour[0]);
  const shades = Array.from({ length: 256 }, (_, i) => [...ramp(i / 255), 255]);
  const image = new ImageData(columns, rows);
  data.values.forEach((value, i) => {
    if (!Number.isNaN(value)) image.data.set(shades[Math.round(255 * clamp((value - low) / (high - low), 0, 1))], 4 * i);
  });
  const cells = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  cells.getContext("2d").putImageData(image, 0, 0);
  const [x0, x1] = mark.extent.slice(0, 2).map(x.to);
  const [y0, y1] = mark.extent.slice(2).map(y.to);
  context.save();
  context.imageSmoothingEnabled = columns > Math.abs(x1 - x0) * window.devicePixelRatio;
  context.transform(x1 - x0, 0, 0, y1 - y0, x0, y0);
  context.drawImage(cells, 0, 0, 1, 1);
  context.restore();
}

/** Traces the parts of a curve near the frame. A canvas would work out every dash, however far outside. */
function traceWithin(context, row, { left, right, top, bottom }) {
  const box = [[left - 20, right + 20], [top - 20, bottom + 20]];
  let joined = false;
  row.forEach((to, i) => {
    const from = row[i - 1];
    let [enter, leave] = [0, from && to ? 1 : -1];
    for (let k = 0; k < 2 && enter <= leave; k++) {
      const [a, b] = box[k].map((side) => (side - from[k]) / (to[k] - from[k] || 1e-12));
      [enter, leave] = [Math.max(enter, Math.min(a, b)), Math.min(leave, Math.max(a, b))];
    }
    if (enter > leave) return void (joined = false);
    const at = (t) => [0, 1].map((k) => from[k] + t * (to[k] - from[k]));
    if (!joined) context.moveTo(...at(enter));
    context.lineTo(...at(leave));
    joined = leave === 1;
  });
}

function drawFlatMark(context, theme, mark, data, frame) {
  const { x, y, left, right, top, bottom } = frame;
  const blended = (i) => theme.mix(theme.pick(data.colour, 0), theme.pick(data.colour, 1), data.blend[i]);
  const colour = (i) => (data.blend ? blended(i) : theme.pick(data.colour, i));
  context.globalAlpha = mark.opacity;
  if (mark.kind === "heatmap") return drawHeatmap(context, theme, mark, data, frame);
  if (mark.kind === "hline" || mark.kind === "vline") {
    return (data.x ?? data.y).forEach((place, i) => {
      setStroke(context, colour(i), mark.width, mark.dash);
      if (data.x) segment(context, [x.to(place), top], [x.to(place), bottom]);
      else segment(context, [left, y.to(place)], [right, y.to(place)]);
    });
  }
  const place = (a, b) => [x.to(a), y.to(b)];
  const rows = rowsOf(mark, data, place);
  if (mark.kind === "line" && data.blend) {
    return rows.forEach((row, r) => row.forEach((point, i) => {
      if (!point || !row[i - 1]) return;
      setStroke(context, colour(r * row.length + i), mark.width);
      segment(context, row[i - 1], point);
    }));
  }
  if (mark.kind === "line") {
    return rows.forEach((row, r) => {
      context.beginPath();
      if (mark.dash !== "solid") traceWithin(context, row, frame);
      else row.forEach((point, i) => point && (row[i - 1] ? context.lineTo(...point) : context.moveTo(...point)));
      setStroke(context, colour(r), mark.width, mark.dash);
      context.stroke();
      if (mark.marker) for (const point of row) if (point) drawMarker(context, theme, mark, colour(r), point);
    });
  }
  if (mark.kind === "polygon") {
    return rows.forEach((row, r) => {
      trace(context, row.filter(Boolean));
      context.closePath();
      Object.assign(context, { globalAlpha: mark.opacity, fillStyle: colour(r) }).fill();
      if (!mark.edge) return;
      if (mark.dash !== "solid") {
        context.beginPath();
        traceWithin(context, [...row.filter(Boolean), row.find(Boolean)], frame);
      }
      setStroke(context, theme[mark.edge], mark.width, mark.dash);
      Object.assign(context, { globalAlpha: 1 }).stroke();
    });
  }
  rows.flat().forEach((point, i) => {
    if (!point) return;
    const outside = point[0] < left - 1 || point[0] > right + 1 || point[1] < top - 1 || point[1] > bottom + 1;
    if (outside && isWhole(mark)) return;
    if (mark.kind === "points") drawMarker(context, theme, mark, colour(i), point);
    else if (mark.kind === "text") drawLabel(context, theme, mark, colour(i), data.text[i], point, [left, right, top, bottom]);
    else if (mark.kind === "arrows") {
      drawArrow(context, mark, colour(i), point, place(data.x[i] + data.dx[i], data.y[i] + data.dy[i]));
    } else {
      const [from, to] = [x.to(data.x[i] - mark.width / 2), x.to(data.x[i] + mark.width / 2)];
      const foot = Number.isNaN(y.to(0)) ? bottom : y.to(0);
      Object.assign(context, { fillStyle: colour(i) }).fillRect(from, foot, to - from, point[1] - foot);
    }
  });
}

/** Sets a canvas up as a flat panel, and returns the function that draws it and updates `view`. */
export function flatPanel(canvas, panel, { setNear }, view) {
  let frame;
  if (panel.drag.x || panel.drag.y) {
    canvas.classList.add("eigsdp-drag");
    const follow = (event) => {
      if (!frame || !canvas.hasPointerCapture(event.pointerId)) return;
      const pixel = { x: event.offsetX / view.zoom, y: event.offsetY / view.zoom };
      setNear(Object.entries(panel.drag).map(([axis, name]) => [name, frame[axis].from(pixel[axis])]));
    };
    canvas.addEventListener("pointerdown", (event) => {
      if (event.button !== 0 || event.pointerType !== "mouse") return; // a finger may mean to scroll
      canvas.setPointerCapture(event.pointerId);
      follow(event);
    });
    canvas.addEventListener("pointermove", (event) => event.pointerType === "mouse" && follow(event));
  }

  return (context, theme, arrays, width, height) => {
    const { left, right, top, bottom, x, y } = (frame = layOut(context, theme, panel, resolve(panel.limits, arrays), width, height));
    Object.assign(view, { place: (a, b) => [x.to(a), y.to(b)], bounds: [left, right, top, bottom] });
    if (panel.axes) drawAxes(context, theme, panel, frame);
    for (const mark of panel.marks) {
      const data = resolve(mark.values, arrays);
      if (!data.visible[0]) continue;
      context.save();
      context.beginPath();
      context.rect(left, top, right - left, bottom - top);
      if (!isWhole(mark)) context.clip();
      drawFlatMark(context, theme, mark, data, frame);
      context.restore();
    }
  };
}
