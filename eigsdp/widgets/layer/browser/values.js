// Evaluates the graph of values that values.py and tables.py describe. Arrays are flat, in row-major order.
import { eigenpairs, followed } from "./eigen.js";

const TYPES = { u1: Uint8Array, u2: Uint16Array, f4: Float32Array, f8: Float64Array };

const FUNCTIONS = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  power: Math.pow,
  negative: (a) => -a,
  absolute: Math.abs,
  sign: Math.sign,
  square: (a) => a * a,
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  arctan2: Math.atan2,
  hypot: Math.hypot,
  radians: (a) => (a * Math.PI) / 180,
  floor: Math.floor,
  degrees: (a) => (a * 180) / Math.PI,
  arccos: Math.acos,
  remainder: (a, b) => a - b * Math.floor(a / b),
  isfinite: (a) => +Number.isFinite(a),
  minimum: Math.min,
  maximum: Math.max,
  less: (a, b) => +(a < b),
  less_equal: (a, b) => +(a <= b),
  greater: (a, b) => +(a > b),
  greater_equal: (a, b) => +(a >= b),
  equal: (a, b) => +(a === b),
  not_equal: (a, b) => +(a !== b),
  logical_and: (a, b) => +(a !== 0 && b !== 0),
  logical_or: (a, b) => +(a !== 0 || b !== 0),
  logical_not: (a) => +(a === 0),
};

/** Each takes a row with NaN for what is missing. */
const REDUCTIONS = {
  sum: (row) => row.reduce((a, b) => a + b, 0),
  argmax: (row) => row.reduce((best, x, i) => (x > row[best] || (Number.isNaN(row[best]) && !Number.isNaN(x)) ? i : best), 0),
  max: (row) => row[REDUCTIONS.argmax(row)],
};

export const clamp = (x, low, high) => Math.min(Math.max(x, low), high);
const sizeOf = (shape) => shape.reduce((a, b) => a * b, 1);

function fill(size, entry) {
  const out = new Array(size);
  for (let i = 0; i < size; i++) out[i] = entry(i);
  return out;
}

function decode(type, bytes) {
  const binary = atob(bytes);
  const raw = new Uint8Array(binary.length);
  for (let i = 0; i < raw.length; i++) raw[i] = binary.charCodeAt(i);
  return new TYPES[type](raw.buffer);
}

/** Numbers come as bytes, or as the first of them with a count and a step for each axis. */
function unpack({ type, bytes, strings, first, steps }) {
  const extend = (starts, [count, step]) => fill(starts.length * count, (i) => starts[Math.floor(i / count)] + (i % count) * step);
  const numbers = steps ? Uint16Array.from(steps.reduce(extend, [first])) : decode(type, bytes);
  return strings ? Array.from(numbers, (i) => strings[i]) : numbers;
}

/** The place of a value among a control's nodes: 2.5 is halfway between nodes 2 and 3. */
export function position({ kind, nodes }, value) {
  if (kind === "choice") return nodes.indexOf(value);
  const next = nodes.findIndex((node) => node > value);
  if (next <= 0) return next === 0 ? 0 : nodes.length - 1;
  return next - 1 + (value - nodes[next - 1]) / (nodes[next] - nodes[next - 1]);
}

/** The value at a place among a slider's nodes. */
export function valueAt({ nodes, smooth }, place) {
  const node = smooth ? Math.floor(place + 1e-9) : Math.round(place);
  const part = smooth && place - node > 1e-9 ? place - node : 0;
  return part ? nodes[node] + part * (nodes[node + 1] - nodes[node]) : nodes[node];
}

/** Formats a number as `write` in values.py does. */
export function write(item, format) {
  if (typeof item === "string") return item;
  if (Number.isNaN(item)) return "–";
  const [, plus, digits = 0, kind] = format.match(/(\+?)(?:\.(\d+))?([defg])/);
  const size = Math.abs(item);
  let text;
  if (size === Infinity) text = "∞";
  else if (kind === "e") text = size.toExponential(+digits);
  else if (kind === "g") {
    const decimals = Math.max(digits - 1, 0);
    text = size.toExponential(decimals);
    const exponent = +text.split("e")[1];
    if (exponent >= -4 && exponent <= decimals) text = size.toFixed(decimals - exponent);
    if (text.includes(".")) text = text.replace(/\.?0*(e|$)/, "$1");
  } else text = size.toFixed(+digits);
  const sign = item < 0 && +text !== 0 ? "-" : plus;
  return (sign + text.replace(/e([+-])(\d)$/, "e$10$2")).replaceAll("-", "−");
}

function interpolate(node, data, controls, state) {
  const size = sizeOf(node.shape);
  let nearest = 0;
  let corners = [[0, 1]]; // pairs of a row of the table and its weight
  for (const control of controls) {
    const count = control.nodes.length;
    const place = position(control, state[control.name]);
    const below = Math.floor(place);
    const part = place - below;
    nearest = nearest * count + Math.round(place);
    corners = corners.flatMap(([row, weight]) => {
      const first = [row * count + below, weight * (1 - part)];
      return part > 0 ? [first, [row * count + below + 1, weight * part]] : [first];
    });
  }
  const fallback = data.slice(nearest * size, (nearest + 1) * size);
  if (!node.smooth || corners.length === 1) return fallback;
  const total = new Float64Array(size);
  for (const [row, weight] of corners) {
    for (let i = 0; i < size; i++) total[i] += weight * data[row * size + i];
  }
  return total.map((x, i) => (Number.isFinite(x) ? x : fallback[i]));
}

function broadcast(array, from, to) {
  if (array.length === 1) return new Array(sizeOf(to)).fill(array[0]);
  const out = new Array(sizeOf(to));
  const shape = [...Array(to.length - from.length).fill(1), ...from];
  let written = 0;
  (function copy(axis, start) {
    const stride = shape[axis] > 1 ? sizeOf(shape.slice(axis + 1)) : 0;
    for (let i = 0; i < to[axis]; i++) {
      if (axis < to.length - 1) copy(axis + 1, start + i * stride);
      else out[written++] = array[start + i * stride];
    }
  })(0, 0);
  return out;
}

/**
 * Returns a function from the state of the controls to the arrays of the `wanted` nodes, or of all.
 * It redoes only what changed.
 */
export function evaluator({ nodes, controls }, wanted = nodes.keys()) {
  const needed = new Set(wanted);
  for (const place of needed) for (const arg of nodes[place].args) needed.add(arg);
  const order = [...needed].sort((a, b) => a - b);
  const named = new Map(controls.map((control) => [control.name, control]));
  const data = nodes.map((node, place) => needed.has(place) && node.data && unpack(node.data));
  const [arrays, given, changed] = [[], [], []];

  function compute(node, place, state) {
    const args = node.args.map((arg) => arrays[arg]);
    const [a, b, c] = args;
    switch (node.op) {
      case "constant":
        return data[place];
      case "control":
        return [(given[place] = state[node.name])].flat(2);
      case "visited": {
        const [low, high] = arrays[place] && !node.args.slice(1).some((arg) => changed[arg]) ? arrays[place] : [a[0], a[0]];
        return [Math.min(low, a[0]), Math.max(high, a[0])];
      }
      case "swept": {
        // The least, the greatest and the present angle, counted on through full turns of length b.
        const [low, high, last] = arrays[place] ?? [a[0], a[0], a[0]];
        const now = a[0] + b[0] * Math.round((last - a[0]) / b[0]);
        return [Math.min(low, now), Math.max(high, now), now];
      }
      case "reshape":
        return a;
      case "eigenvalues":
      case "eigenpairs":
        return eigenpairs(a, node.shape.at(-1), node.op === "eigenpairs");
      case "followed":
        return followed(a, node.shape.at(-1));
      case "sum":
      case "max":
      case "argmax": {
        const length = nodes[node.args[0]].shape.at(-1);
        return fill(sizeOf(node.shape), (i) => REDUCTIONS[node.op](a.slice(i * length, (i + 1) * length)));
      }
      case "table":
        return interpolate(node, data[place], node.args.map((arg) => named.get(nodes[arg].name)), state);
      case "broadcast":
        return broadcast(a, nodes[node.args[0]].shape, node.shape);
      case "stack":
        return args.flatMap((arg) => Array.from(arg));
      case "take":
        return fill(b.length, (i) => a[b[i]] ?? NaN);
      case "where":
        return fill(a.length, (i) => (a[i] ? b[i] : c[i]));
      case "format":
        return [node.pieces.map((piece, i) => piece + (args[i] ? write(args[i][0], node.formats[i]) : "")).join("")];
      default: {
        const f = FUNCTIONS[node.op];
        return fill(a.length, b ? (i) => f(a[i], b[i]) : (i) => f(a[i]));
      }
    }
  }

  return (state) => {
    for (const place of order) {
      const node = nodes[place];
      changed[place] =
        !arrays[place] || (node.op === "control" ? given[place] !== state[node.name] : node.args.some((arg) => changed[arg]));
      if (changed[place]) arrays[place] = compute(node, place, state);
    }
    return arrays;
  };
}

/** Replaces each place in a record by the array at that place. */
export const resolve = (places, arrays) =>
  Object.fromEntries(Object.entries(places).map(([name, place]) => [name, arrays[place]]));
