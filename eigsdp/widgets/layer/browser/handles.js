// What the reader takes hold of. A handle's place is a formula in some sliders, and a drag inverts that formula.
import { clamp, evaluator, position, valueAt, write } from "./values.js";
import { element, plain } from "./text.js";
import { stepped } from "./controls.js";

const FIRM = 1e4; // pixels of miss that a unit change in the kept value counts as
const NUDGE = 9; // pixels that a key moves a handle whose sliders must move together
const FINE = 0.15; // with Shift held, the handle moves this fraction as far as the pointer
const decimal = (number) => number.toFixed(12).replace(/\.?0+$/, ""); // ARIA takes no exponents
const lastOf = (control) => control.nodes.length - 1;

/** Tries stops all along each slider, and of equally good ones takes the nearest to the start. */
function scan(controls, start, cost) {
  const most = controls.length === 1 ? 400 : 40;
  const lines = controls.map((control) => {
    const count = Math.min(lastOf(control) * control.stops, most);
    return Array.from({ length: count + 1 }, (_, i) => (i * lastOf(control)) / (count || 1));
  });
  const trials = lines.reduce((all, line) => all.flatMap((some) => line.map((place) => [...some, place])), [[]]);
  const charged = (places) => cost(places) + 8 * Math.abs(places[0] - start[0]) / (lastOf(controls[0]) || 1);
  return trials.reduce((best, trial) => {
    const charge = charged(trial);
    return charge < best[0] ? [charge, trial] : best;
  }, [charged(start), start])[1];
}

/** Solves Hx = g for a small positive definite H, by elimination. */
function solved(H, g) {
  const rows = H.map((row, i) => [...row, g[i]]);
  rows.forEach((pivot, i) => rows.forEach((row, j) => {
    const factor = j === i ? 0 : row[i] / pivot[i];
    row.forEach((_, k) => (row[k] -= factor * pivot[k]));
  }));
  return rows.map((row, i) => row.at(-1) / row[i]);
}

/** Descends from `places` by Gauss and Newton's method, and with one slider held still where that fails. */
function descend(controls, places, miss, cost) {
  const moved = (step, t) => places.map((place, i) => clamp(place - t * step[i], 0, lastOf(controls[i])));
  const dot = (u, v) => u.reduce((sum, x, k) => sum + x * v[k], 0);
  for (let round = 0; round < 12; round++) {
    const [r, before] = [miss(places), cost(places)];
    const J = controls.map((control, i) => {
      const h = (places[i] > lastOf(control) / 2 ? -1e-4 : 1e-4) * lastOf(control);
      return miss(places.with(i, places[i] + h)).map((x, k) => (x - r[k]) / h);
    });
    const steps = [-1, ...controls.keys()].map((held) => {
      const columns = J.map((column, i) => column.map((x) => (i === held ? 0 : x)));
      const H = columns.map((u, i) => columns.map((v, j) => dot(u, v) * (i === j ? 1 + 1e-9 : 1) + 1e-9 * (i === j)));
      return solved(H, columns.map((u) => dot(u, r)));
    });
    const better = steps.flatMap((step) => [1, 0.4, 0.1, 0.02].map((t) => moved(step, t))).find((trial) => cost(trial) < before - 0.01);
    if (!better) break;
    places = better;
  }
  return places;
}

function handle(parent, mark, { scene, state, set }, view) {
  const controls = mark.controls.map((name) => scene.controls.find((control) => control.name === name));
  // A drag tries hundreds of places, so it leaves out whatever the search does not look at.
  const unused = ["colour", "visible", !view.panel.solid && { x: "y", y: "x" }[mark.along]];
  const needed = Object.entries(mark.values).filter(([name]) => controls.length > 1 || !unused.includes(name));
  const evaluate = evaluator(scene, needed.map(([, place]) => place));
  const named = (values) => controls.map((control, i) => [control.name, values[i]]);
  const valuesAt = (places) => controls.map((control, i) => valueAt(control, places[i]));
  const placesOf = (values) => controls.map((control, i) => position(control, values[i]));
  const now = () => placesOf(controls.map((control) => state[control.name]));
  const arraysAt = (places) => evaluate({ ...state, ...Object.fromEntries(named(valuesAt(places))) });
  const pixel = (arrays) => view.place(...["x", "y", "z"].map((axis) => arrays[mark.values[axis]]?.[0]));
  const pixelAt = (places) => pixel(arraysAt(places));

  function moveTo(target) {
    const offset = (point, from) => ["y", "x"].map((other, k) => (mark.along === other ? 0 : point[k] - from[k]));
    const kept = (arrays) => arrays[mark.values.keep]?.[0] ?? 0;
    const held = kept(arraysAt(now()));
    const missOf = (arrays) => [...offset(pixel(arrays), target), FIRM * (kept(arrays) - held)];
    const miss = (places) => missOf(arraysAt(places));
    const cost = (places) => (places.every(Number.isFinite) ? Math.hypot(...miss(places)) + 1e-9 || Infinity : Infinity);
    const smooth = controls.every((control) => control.smooth);
    let places = controls.length > 1 && smooth ? now() : scan(controls, now(), cost);
    if (smooth) places = descend(controls, places, miss, cost);
    const [arrays, reached] = [arraysAt(places), pixelAt(places)];
    const magnets = Array.from({ length: mark.magnets }, (_, j) => controls.map((_, i) => arrays[mark.values[`magnet ${j} ${i}`]][0]));
    const caught = magnets.find((values) => {
      const inside = values.every((value, i) => value >= controls[i].nodes[0] && value <= controls[i].nodes.at(-1));
      return inside && Math.hypot(...offset(pixelAt(placesOf(values)), reached)) < mark.pull;
    });
    const stop = (control, place) => (control.continuous ? place : Math.round(place * control.stops) / control.stops);
    set(named(caught ?? valuesAt(places.map((place, i) => stop(controls[i], place)))));
  }

  /** The slider and the sense that an arrow key moves: with two, whichever goes most nearly that way. */
  function keyed([dx, dy]) {
    if (controls.length === 1) return [controls[0], Math.sign(dx - dy)];
    const headings = controls.map((control, i) => {
      const [from, to] = [-1, 1].map((h) => pixelAt(now().with(i, clamp(now()[i] + h, 0, lastOf(control)))));
      return [0, 1].map((k) => (to[k] - from[k]) / Math.hypot(to[0] - from[0], to[1] - from[1]) || 0);
    });
    const swapped = Math.abs(headings[1][0]) > Math.abs(headings[0][0]);
    const i = +(swapped === (dx !== 0));
    return [controls[i], Math.sign(headings[i][0] * dx + headings[i][1] * dy) || Math.sign(dx - dy)];
  }

  const node = element("div", "handle", parent);
  const label = plain(mark.name || controls.map((control) => control.label).join(" and "));
  Object.assign(node, { tabIndex: 0, role: "slider", title: `Drag: ${label}`, ariaLabel: `Handle for ${label}` });
  Object.assign(node, { ariaValueMin: decimal(controls[0].nodes[0]), ariaValueMax: decimal(controls[0].nodes.at(-1)) });
  node.dataset.controls = mark.controls.join(" ");
  let pointer, aim; // the pointer's latest place, and where it has taken the handle's centre
  node.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    event.preventDefault();
    node.setPointerCapture(event.pointerId);
    node.focus({ preventScroll: true, focusVisible: false });
    const box = node.getBoundingClientRect();
    const corner = parent.getBoundingClientRect();
    [pointer, aim] = [event, [box.x + box.width / 2 - corner.x, box.y + box.height / 2 - corner.y]];
  });
  node.addEventListener("pointermove", (event) => {
    if (!node.hasPointerCapture(event.pointerId)) return;
    const gear = event.shiftKey ? FINE : 1;
    aim = [aim[0] + gear * (event.clientX - pointer.clientX), aim[1] + gear * (event.clientY - pointer.clientY)];
    pointer = event;
    if (mark.also.some(([name, value]) => state[name] !== value)) set(mark.also);
    moveTo(aim.map((length) => length / view.zoom));
  });
  node.addEventListener("keydown", (event) => {
    const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    const end = { Home: controls[0].nodes[0], End: controls[0].nodes.at(-1) }[event.key];
    if (event.altKey || event.ctrlKey || event.metaKey || (!way && end === undefined)) return;
    event.preventDefault();
    if (way && "keep" in mark.values) return moveTo(way.map((part, k) => pixelAt(now())[k] + NUDGE * part));
    const [control, sense] = way ? keyed(way) : [controls[0]];
    set([[control.name, way ? stepped(control, state[control.name], sense * (event.shiftKey ? 10 : 1)) : end]]);
  });

  return (theme, arrays) => {
    const [x, y] = pixel(arrays);
    node.hidden = !arrays[mark.values.visible][0] || !Number.isFinite(x + y);
    // A handle that has left the frame waits at its edge, so that it can be fetched back.
    const [left, right, top, bottom] = view.bounds;
    Object.assign(node.style, { left: `${clamp(x, left, right) * view.zoom}px`, top: `${clamp(y, top, bottom) * view.zoom}px` });
    node.style.color = theme.pick(arrays[mark.values.colour], 0);
    node.ariaValueNow = decimal(state[controls[0].name]);
    node.ariaValueText = controls.map((control) => `${plain(control.label)} ${write(state[control.name], control.format)}`).join(", ");
  };
}

/** Lays a panel's handles over its canvas. `view` holds the latest `place`, `bounds` and `zoom` of the panel. */
export function handles(parent, panel, actions, view) {
  const shows = panel.marks.filter((mark) => mark.controls).map((mark) => handle(parent, mark, actions, view));
  return (theme, arrays) => shows.forEach((show) => show(theme, arrays));
}
