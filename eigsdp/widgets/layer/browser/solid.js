// A three-dimensional panel. Faces are painted pixel by pixel, and lines and points fade behind them.
import { clamp, resolve } from "./values.js";
import { rgb } from "./theme.js";
import { drawArrow, drawLabel, drawMarker, rowsOf, setStroke, trace } from "./pen.js";
import { camera, drawBox, makeTurnable } from "./camera.js";
import { rasterizer } from "./raster.js";

const LIGHT = [-0.4, -0.52, 0.755]; // a unit vector: from the left, from above, and from the reader
const SHADES = 5; // the steps in which a hidden line fades
const PIECE = 5; // pixels: a line is tested for faces in front of it this often

/** The colour of a face in the light, from its normal by Newell's formula. */
function shade([r, g, b], corners) {
  let [nx, ny, nz] = [0, 0, 0];
  for (let i = 0; i < corners.length; i++) {
    const p = corners[i], q = corners[(i + 1) % corners.length];
    nx += (p[1] - q[1]) * (p[2] + q[2]);
    ny += (p[2] - q[2]) * (p[0] + q[0]);
    nz += (p[0] - q[0]) * (p[1] + q[1]);
  }
  const lit = Math.abs(nx * LIGHT[0] + ny * LIGHT[1] + nz * LIGHT[2]) / (Math.sqrt(nx * nx + ny * ny + nz * nz) || 1);
  const [gain, gloss] = [0.55 + 0.45 * lit, 55 * lit ** 4];
  return [Math.min(r * gain + gloss, 255), Math.min(g * gain + gloss, 255), Math.min(b * gain + gloss, 255)];
}

const centreOf = (points) => [0, 1, 2, 3].map((k) => points.reduce((sum, point) => sum + point[k], 0) / points.length);

function addFaces(raster, theme, { mark, data, rows }, span) {
  const style = { opacity: mark.opacity, spacing: (mark.levels ?? Infinity) / span, clip: mark.clip, shines: mark.shines, ink: rgb(theme.ink) };
  if (mark.kind === "polygon") {
    return rows.map((row) => row.filter(Boolean)).forEach((row, r) => {
      const [centre, fill] = [centreOf(row), shade(theme.face(theme.pick(data.colour, r)), row)];
      row.forEach((corner, i) => raster.triangle(centre, corner, row.at(i - 1), fill, style));
    });
  }
  const ramp = theme.isMap(data.colour[0]) && theme.ramp(data.colour[0]);
  const base = theme.face(theme.pick(data.colour, 0));
  for (let r = 1; r < rows.length; r++) {
    for (let i = 1; i < rows[r].length; i++) {
      const p = rows[r - 1][i - 1], q = rows[r - 1][i], s = rows[r][i], u = rows[r][i - 1];
      if (!(p && q && s && u) || (mark.clip && Math.max(p[3], q[3], s[3], u[3]) < 0)) continue;
      const corners = [p, q, s, u];
      const fill = shade(ramp ? ramp((corners[0][3] + corners[2][3]) / 2) : base, corners);
      raster.triangle(corners[0], corners[1], corners[2], fill, style);
      raster.triangle(corners[0], corners[2], corners[3], fill, style);
    }
  }
}

/** Strokes a curve, each part as strongly as `strength` says at its middle. */
function strokeFading(context, row, opacity, strength) {
  let [level, travelled] = [-1, 0];
  const finish = () => level > 0 && Object.assign(context, { globalAlpha: (opacity * level) / SHADES }).stroke();
  row.forEach((to, i) => {
    const from = row[i - 1];
    if (!from || !to) return void (finish(), (level = -1));
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    const count = clamp(Math.ceil(length / PIECE), 1, 400);
    const along = (k) => {
      const t = k / count, s = 1 - t;
      return [s * from[0] + t * to[0], s * from[1] + t * to[1], s * from[2] + t * to[2], s * from[3] + t * to[3]];
    };
    for (let k = 0; k < count; k++) {
      const here = Math.ceil(SHADES * strength(along(k + 0.5)) - 1e-9);
      if (here !== level) {
        if (level >= 0) context.lineTo(...along(k).slice(0, 2));
        finish();
        level = here;
        trace(context, [along(k)]);
        context.lineDashOffset = travelled + (length * k) / count;
      }
    }
    context.lineTo(to[0], to[1]);
    travelled += length;
  });
  finish();
  context.lineDashOffset = 0;
}

/** Draws all of a mark but its faces. */
function drawSolidMark(context, theme, { mark, data, rows }, project, raster, bounds) {
  const colour = (i) => theme.pick(data.colour, i);
  const strength = (point) => {
    if (mark.clip && (point[3] < 0 || point[3] > 1)) return 0;
    return mark.front ? 1 : 0.15 + 0.85 * raster.clearance(...point) ** 2;
  };
  const faded = (point) => (context.globalAlpha = mark.opacity * strength(point) ** 0.8);
  const marker = (point, i) => point && faded(point) && drawMarker(context, theme, mark, colour(i), point);
  const stroke = (row, hue, opacity) => {
    setStroke(context, hue, mark.width, mark.dash);
    strokeFading(context, row, opacity, strength);
  };

  if (mark.kind === "surface") {
    const columns = mark.edge ? rows[0].map((_, i) => rows.map((row) => row[i])) : [];
    if (mark.edge) for (const row of [...rows, ...columns]) stroke(row, theme[mark.edge], 1);
  } else if (mark.kind === "polygon") {
    rows.map((row) => row.filter(Boolean)).forEach((row, r) => {
      trace(context, row);
      if (mark.front) Object.assign(context, { globalAlpha: mark.opacity, fillStyle: colour(r) }).fill();
      if (mark.edge) stroke([...row, row[0]], theme[mark.edge], 1);
    });
  } else if (mark.kind === "line") {
    rows.forEach((row, r) => {
      stroke(row, colour(r), mark.opacity);
      if (mark.marker) for (const point of row) marker(point, r);
    });
  } else {
    rows.flat().forEach((point, i) => {
      if (!point || mark.kind === "points") return marker(point, i);
      context.globalAlpha = mark.opacity;
      if (mark.kind === "text") return drawLabel(context, theme, mark, colour(i), data.text[i], point, bounds);
      const tip = project(data.x[i] + data.dx[i], data.y[i] + data.dy[i], data.z[i] + data.dz[i]);
      if (faded(centreOf([point, tip]))) drawArrow(context, mark, colour(i), point, tip);
    });
  }
}

/** Sets a canvas up as a three-dimensional panel, and returns the function that draws it and updates `view`. */
export function solidPanel(canvas, panel, actions, view) {
  const raster = rasterizer();
  Object.assign(view, { azimuth: panel.azimuth, elevation: panel.elevation });
  makeTurnable(canvas, actions);

  return (context, theme, arrays, width, height) => {
    const limits = resolve(panel.limits, arrays);
    const project = camera(panel, limits, view, width, height);
    Object.assign(view, { place: project, bounds: [8, width - 8, 8, height - 8] });
    if (panel.axes) drawBox(context, theme, panel, limits, project);
    const shown = panel.marks
      .map((mark) => ({ mark, data: resolve(mark.values, arrays) }))
      .filter(({ data }) => data.visible[0])
      .map((item) => ({ ...item, rows: rowsOf(item.mark, item.data, project) }));
    raster.begin(width, height, canvas.width / width);
    for (const item of shown) {
      const hasFaces = item.mark.kind === "surface" || (item.mark.kind === "polygon" && !item.mark.front);
      if (hasFaces) addFaces(raster, theme, item, limits.z[1] - limits.z[0]);
    }
    raster.paint(context);
    const layer = ({ mark }) => ({ text: 4, points: 2 + mark.front })[mark.kind] ?? +mark.front;
    for (const item of shown.sort((a, b) => layer(a) - layer(b))) drawSolidMark(context, theme, item, project, raster, view.bounds);
  };
}
