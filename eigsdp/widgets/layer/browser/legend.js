// The legend under a panel. It is text on the page, so that it wraps and can be read aloud.
import { resolve, write } from "./values.js";
import { element, setText } from "./text.js";
import { drawArrow, drawMarker, prepare, segment, setStroke } from "./pen.js";

const hasScale = (mark) => mark.kind === "heatmap" && !mark.pattern;

function drawKey(canvas, theme, mark, names) {
  const [width, height] = [hasScale(mark) ? 72 : 24, 16];
  Object.assign(canvas.style, { width: `${width / 13}em`, height: `${height / 13}em` });
  const context = prepare(canvas, width, height, 2);
  const colour = theme.pick(names, 0);
  const [from, to] = [[2, 8], [width - 2, 8]];
  context.globalAlpha = Math.max(mark.opacity, 0.3);
  if (hasScale(mark) || theme.isMap(names[0])) {
    const ramp = theme.ramp(names[0]);
    for (let x = 0; x < width; x++) {
      Object.assign(context, { fillStyle: `rgb(${ramp(x / (width - 1))})` }).fillRect(x, 3, 1.5, 10);
    }
  } else if (["polygon", "surface", "bars", "heatmap"].includes(mark.kind)) {
    Object.assign(context, { fillStyle: colour }).fillRect(4, 2, 16, 12);
    if (mark.edge) {
      setStroke(context, theme[mark.edge], mark.width, mark.dash);
      Object.assign(context, { globalAlpha: 1 }).strokeRect(4, 2, 16, 12);
    }
  } else if (mark.kind === "arrows") drawArrow(context, mark, colour, from, to);
  else {
    if (mark.dash) {
      setStroke(context, colour, mark.width, mark.dash);
      segment(context, from, to);
    }
    if (mark.marker) drawMarker(context, theme, { ...mark, size: Math.min(mark.size, 5) }, colour, [12, 8]);
  }
}

/** Adds a panel's legend, and returns the function that brings it up to date. Marks may share a label. */
export function legend(parent, panel) {
  const labels = [...new Set(panel.marks.map((mark) => mark.label))].filter(Boolean);
  const list = labels.length ? element("div", "legend", parent) : null;
  const entries = labels.map((label) => {
    const marks = panel.marks.filter((mark) => mark.label === label);
    const entry = element("span", "key", list);
    const canvas = element("canvas", "", entry);
    canvas.setAttribute("aria-hidden", "true");
    if (hasScale(marks[0])) {
      const [low, high] = marks[0].limits.map((limit) => write(limit, ".3g"));
      entry.prepend(setText(element("span"), `${label}: ${low}`));
      entry.append(high);
    } else setText(element("span", "", entry), label);
    return { marks, entry, canvas };
  });

  let width;
  return (theme, arrays) => {
    if (list && list.clientWidth !== width) {
      // The legend keeps the height that all its keys need, so that nothing jumps when one comes or goes.
      width = list.clientWidth;
      list.style.minHeight = "";
      for (const item of entries) {
        [item.entry.style.display, item.look] = ["", null];
        drawKey(item.canvas, theme, item.marks[0], resolve(item.marks[0].values, arrays).colour);
      }
      list.style.minHeight = `${list.offsetHeight}px`;
    }
    for (const item of entries) {
      const shown = item.marks.find((mark) => arrays[mark.values.visible][0]);
      const mark = shown ?? item.marks[0];
      const { colour } = resolve(mark.values, arrays);
      const look = [theme.paper, colour[0], item.marks.indexOf(shown), window.devicePixelRatio].join();
      if (look === item.look) continue;
      item.look = look;
      item.entry.style.display = shown ? "" : "none";
      drawKey(item.canvas, theme, mark, colour);
    }
  };
}
