// The orthographic view of a three-dimensional panel: its projection, its axes, and the ways to turn it.
import { drawText, element } from "./text.js";
import { ticks } from "./ticks.js";
import { segment, setStroke } from "./pen.js";

const AXES = ["x", "y", "z"];
const DEGREE = Math.PI / 180;

/** Returns the map from a point to [pixels across, pixels down, pixels towards the reader, height in 0..1]. */
export function camera(panel, limits, view, width, height) {
  const spans = AXES.map((axis) => limits[axis][1] - limits[axis][0]);
  const longest = Math.max(...spans.map(Math.abs));
  const box = panel.equal ? spans.map((span) => Math.abs(span) / longest) : [1, 1, panel.tall];
  const across = Math.hypot(box[0], box[1]);
  const tall = (angle) => across * Math.abs(Math.sin(angle * DEGREE)) + box[2] * Math.cos(angle * DEGREE);
  const [side, foot] = panel.axes ? [84, 36] : [8, 0];
  const room = (height - foot - 8) / Math.max(tall(panel.elevation), tall(view.elevation));
  const unit = panel.zoom * Math.min((width - side) / across, room);
  const [sinA, cosA] = [Math.sin(view.azimuth * DEGREE), Math.cos(view.azimuth * DEGREE)];
  const [sinE, cosE] = [Math.sin(view.elevation * DEGREE), Math.cos(view.elevation * DEGREE)];
  const [x0, y0] = [width / 2 + side / 8, (height - foot) / 2];
  const project = (x, y, z) => {
    const level = (z - limits.z[0]) / spans[2];
    const a = ((x - limits.x[0]) / spans[0] - 0.5) * box[0] * unit;
    const b = ((y - limits.y[0]) / spans[1] - 0.5) * box[1] * unit;
    const c = (level - 0.5) * box[2] * unit;
    const near = a * cosA + b * sinA;
    return [x0 + b * cosA - a * sinA, y0 + near * sinE - c * cosE, near * cosE + c * sinE, level];
  };
  return project;
}

/** Draws the three far walls of the box with their grid, and the ticks along three of its edges. */
export function drawBox(context, theme, panel, limits, project) {
  const ends = AXES.map((axis) => limits[axis]);
  const middle = ends.map(([low, high]) => (low + high) / 2);
  const moved = (point, k, value) => point.map((old, i) => (i === k ? value : old));
  const depth = (k, end) => project(...moved(middle, k, ends[k][end]))[2];
  const far = ends.map((pair, k) => pair[depth(k, 0) <= depth(k, 1) ? 0 : 1]);
  const near = ends.map((pair, k) => (pair[0] === far[k] ? pair[1] : pair[0]));
  const sides = [moved(far, 0, near[0]), moved(far, 1, near[1])];
  const leftmost = sides[project(...sides[0])[0] < project(...sides[1])[0] ? 0 : 1];
  const edges = [sides[1], sides[0], leftmost];
  const written = []; // where the numbers stand, so that none is written over another

  AXES.forEach((axis, k) => {
    const [from, to] = Array.from(ends[k], (end) => project(...moved(edges[k], k, end)));
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    const found = ticks(ends[k], Math.max(2, length / 55), false);
    setStroke(context, `${theme.grey}38`, 1);
    for (const place of [...ends[k], ...found.map(([at]) => at)]) {
      const corner = moved(far, k, place);
      for (const j of [0, 1, 2]) if (j !== k) segment(context, project(...corner), project(...moved(corner, j, near[j])));
    }
    setStroke(context, theme.grey, 1);
    segment(context, from, to);
    if (length < 30) return;
    const centre = project(...middle);
    let out = [(to[1] - from[1]) / length, (from[0] - to[0]) / length];
    if (out[0] * (from[0] - centre[0]) + out[1] * (from[1] - centre[1]) < 0) out = out.map((x) => -x);
    const align = 0.5 - 0.5 * out[0];
    for (const [place, text] of found) {
      const [x, y] = project(...moved(edges[k], k, place));
      const at = [x + 6 * out[0], y + 11 * out[1]];
      if (written.some(([u, v]) => Math.abs(u - at[0]) < 20 && Math.abs(v - at[1]) < 11)) continue;
      written.push(at);
      drawText(context, theme, text, ...at, { size: 11, align });
    }
    const [x, y] = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    if (k === 2) drawText(context, theme, panel.labels.z, x, Math.min(from[1], to[1]) - 16, { size: 14 });
    else drawText(context, theme, panel.labels[axis], x + 36 * out[0], y + 30 * out[1], { size: 14 });
  });
}

/** Lets the pointer and the arrow keys turn the view; Home or a double click restores it. */
export function makeTurnable(canvas, { turn, look }) {
  const restore = () => look()(1);
  canvas.tabIndex = 0;
  canvas.classList.add("eigsdp-turn");
  canvas.ariaLabel += " Drag, or press the arrow keys, to turn it.";
  // On the picture a finger that moves up or down scrolls the page, so this knob is there to tilt the view.
  const knob = Object.assign(element("span", "orbit", canvas.parentElement), { textContent: "⟲ drag to turn" });
  for (const node of [canvas, knob]) {
    let last;
    node.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      node.setPointerCapture(event.pointerId);
      last = event;
    });
    node.addEventListener("pointermove", (event) => {
      if (!node.hasPointerCapture(event.pointerId)) return;
      const [across, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
      const mayScroll = node === canvas && event.pointerType === "touch";
      if (!mayScroll || Math.abs(across) > Math.abs(down)) turn(0.5 * across, mayScroll ? 0 : 0.5 * down);
      last = event;
    });
  }
  canvas.addEventListener("dblclick", restore);
  canvas.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: [-5, 0], ArrowRight: [5, 0], ArrowUp: [0, -5], ArrowDown: [0, 5] }[event.key];
    if (event.altKey || event.ctrlKey || event.metaKey || (!step && event.key !== "Home")) return;
    event.preventDefault();
    if (step) turn(...step);
    else restore();
  });
}
