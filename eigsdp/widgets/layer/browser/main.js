// Puts a scene on the page: in Jupyter through anywidget's `render`, and elsewhere through `mountStatic`.
import { clamp, evaluator } from "./values.js";
import { themeOf, watchTheme } from "./theme.js";
import { element, plain, setText } from "./text.js";
import { prepare } from "./pen.js";
import { flatPanel } from "./flat.js";
import { solidPanel } from "./solid.js";
import { handles } from "./handles.js";
import { animator, toolbar } from "./toolbar.js";
import { legend } from "./legend.js";
import { controlPanel, snap } from "./controls.js";

function panelView(parent, panel, alt, actions) {
  const box = element("div", "panel", parent);
  box.classList.toggle("eigsdp-wide", panel.wide);
  if (panel.title) setText(element("div", "title", box), panel.title);
  const frame = element("div", "frame", box);
  const canvas = Object.assign(element("canvas", "canvas", frame), { role: "img", ariaLabel: alt });
  box.style.cssText = `--height:${panel.height}px;--share:${panel.share}`;
  const view = { panel, canvas, draw };
  const paint = (panel.solid ? solidPanel : flatPanel)(canvas, panel, actions, view);
  const [showHandles, showLegend] = [handles(frame, panel, actions, view), legend(box, panel)];
  const places = [panel.limits, ...panel.marks.map((mark) => mark.values)].flatMap(Object.values);
  let drawn = [];
  /** Draws the panel if it is `forced` to, or if one of its arrays has changed. */
  function draw(theme, arrays, forced, zoom) {
    if (!forced && places.every((place, i) => arrays[place] === drawn[i])) return;
    drawn = places.map((place) => arrays[place]);
    const [width, height] = [canvas.clientWidth / zoom, canvas.clientHeight / zoom];
    if (width && height) {
      view.zoom = zoom;
      paint(prepare(canvas, width, height, zoom), theme, arrays, width, height);
      showHandles(theme, arrays);
    }
    showLegend(theme, arrays);
  }
  return view;
}

function readoutLine(parent, readouts) {
  const line = element("div", "readouts", parent);
  line.setAttribute("aria-live", "polite");
  const items = readouts.map(([label, place]) => {
    const item = element("span", "readout", line);
    item.setAttribute("aria-atomic", "true");
    if (label) setText(element("span", "name", item), `${label}: `);
    return { item, place, node: element("span", "number", item) };
  });
  let width;
  return (arrays) => {
    for (const entry of items) {
      const [text] = arrays[entry.place];
      if (text !== entry.text) setText(entry.node, (entry.text = text));
      entry.item.hidden = !text;
    }
    // At a given width the line never shrinks, so the page below does not jump to and fro as the text wraps.
    if (line.clientWidth !== width) line.style.minHeight = "";
    width = line.clientWidth;
    line.style.minHeight = `${line.offsetHeight}px`;
  };
}

/** Builds the widget inside `root`. `report` hears of each change that the reader makes. */
function mount(root, scene, state, report) {
  const [start, life, motion] = [{ ...state }, new AbortController(), animator(root)];
  const live = element("div", "live", root);
  const stale = new Set(); // panels that must be drawn again even if their data is the same
  let [compute, theme, waiting] = [evaluator(scene)];
  const evaluate = (values) => compute(values);

  function draw() {
    if (!waiting) return;
    waiting = false;
    theme = themeOf(root.parentElement, scene);
    root.dataset.scheme = theme.name;
    // On a full screen everything grows as far as the layout leaves room.
    const isFull = root.classList.contains("eigsdp-full");
    const zoom = isFull ? clamp(Math.min(innerWidth / 900, innerHeight / 560), 1, 4) : 1;
    const style = `--ink:${theme.ink};--paper:${theme.paper};--blue:${theme.blue};--zoom:${zoom};color-scheme:${theme.name}`;
    if (root.dataset.style !== style) root.style.cssText = root.dataset.style = style;
    const arrays = evaluate(state);
    for (const view of views) view.draw(theme, arrays, stale.has(view), zoom);
    stale.clear();
    showReadouts(arrays);
  }
  function redraw(some = views) {
    if (!waiting) requestAnimationFrame(draw);
    waiting = true;
    for (const view of some) stale.add(view);
  }
  function show(changes) {
    Object.assign(state, Object.fromEntries(changes));
    showControls(state);
    redraw([]);
  }
  function animate(changes) {
    show(changes);
    report(changes);
  }
  /** A change by the reader's hand. It ends any animation, unless it leaves the playing slider alone. */
  function set(changes) {
    if (!scene.play || changes.some(([name]) => name === scene.play.control)) motion.stop();
    animate(changes);
  }
  const named = (name) => scene.controls.find((control) => control.name === name);
  const setNear = (changes) => set(changes.map(([name, value]) => [name, snap(named(name), value)]));

  // The three-dimensional panels turn together.
  const solids = () => views.filter((view) => view.panel.solid);
  function turn(across, down) {
    for (const view of solids()) [view.azimuth, view.elevation] = [view.azimuth - across, clamp(view.elevation + down, -90, 90)];
    redraw(solids());
  }
  /** Returns the function that turns a fraction of the way to a named view, or to the first one. */
  function look(name) {
    const from = solids().map(({ azimuth, elevation }) => [azimuth, elevation]);
    return (t) => solids().forEach((view, i) => {
      const [azimuth, elevation] = view.panel.views[name]?.map((place) => evaluate(state)[place][0]) ?? [view.panel.azimuth, view.panel.elevation];
      const near = from[i][0] + 360 * Math.round((azimuth - from[i][0]) / 360);
      [view.azimuth, view.elevation] = [azimuth + (1 - t) * (near - azimuth), elevation + (1 - t) * (from[i][1] - elevation)];
      redraw([view]);
    });
  }
  function reset() {
    motion.stop();
    compute = evaluator(scene); // forgets the trails
    look()(1);
    set(Object.entries(start));
  }

  const actions = { scene, state, start, set, setNear, animate, motion, evaluate, redraw, turn, look, reset, signal: life.signal };
  toolbar(live, root, actions);
  const [main, side] = ["main", "side"].map((part) => element("div", part, live));
  const views = scene.panels.map((panel, i) => {
    return panelView(i ? side : main, panel, i ? `Panel ${i + 1}. ${plain(panel.title)}` : scene.alt, actions);
  });
  live.classList.toggle("eigsdp-alone", views.length === 1);
  live.classList.toggle("eigsdp-beside", views.length === 2 && scene.panels[0].wide && !scene.panels[1].wide);
  const showControls = controlPanel(side, scene, set);
  const showReadouts = readoutLine(side, scene.readouts);
  // The book and JupyterLab both use the arrow keys to move elsewhere.
  live.addEventListener("keydown", (event) => /^(Arrow|Page|Home|End)/.test(event.key) && event.stopPropagation());
  live.dataset.lmSuppressShortcuts = "true";

  const sizes = new ResizeObserver(() => redraw());
  for (const view of views) sizes.observe(view.canvas);
  window.addEventListener("resize", () => redraw(), { signal: life.signal });
  document.fonts.addEventListener("loadingdone", () => redraw(), { signal: life.signal });
  life.signal.addEventListener("abort", () => sizes.disconnect());
  watchTheme(() => themeOf(root.parentElement, scene).paper !== theme?.paper && redraw(), life.signal);
  root.classList.add("eigsdp-ready");
  show([]);
  draw();
  const remove = () => life.abort();
  // The handle by which tests, benchmarks and the page's runner drive a widget.
  root.eigsdp = { scene, state, set, reset, draw, redraw, evaluate, remove };
  return { show, remove };
}

/** Brings to life every widget on the page that carries its own scene. */
export function mountStatic() {
  for (const data of document.querySelectorAll('.eigsdp-widget > script[type="application/json"]')) {
    const root = data.parentElement;
    const { scene, state } = JSON.parse(data.textContent);
    data.remove();
    if (root.id && document.getElementById(root.id) !== root) root.removeAttribute("id"); // the first copy has the anchor
    mount(root, scene, state, () => {});
  }
}

function render({ model, el }) {
  const scene = JSON.parse(model.get("_payload"));
  const names = scene.controls.map((control) => control.name);
  const root = element("div", "widget", el);
  root.classList.add("tex2jax_ignore", "mathjax_ignore");
  const state = Object.fromEntries(names.map((name) => [name, model.get(name)]));
  const { show, remove } = mount(root, scene, state, (changes) => {
    for (const [name, value] of changes) model.set(name, value);
    model.save_changes();
  });
  for (const name of names) model.on(`change:${name}`, () => show([[name, model.get(name)]]));
  return remove;
}

export default { render };
