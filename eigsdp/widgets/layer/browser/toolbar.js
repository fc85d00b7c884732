// The buttons above a widget, and the links in the prose that set it.
import { clamp, position, valueAt } from "./values.js";
import { element } from "./text.js";
import { stepped } from "./controls.js";

const SWEEP = 8000; // milliseconds for a smooth slider from end to end
const BEAT = [120, 800]; // the least and the most milliseconds for one step of a counter
const GLIDE = 500; // milliseconds for a link to take effect

const calm = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

function button(parent, text, action, name) {
  const node = Object.assign(element("button", "button", parent), { type: "button", textContent: text });
  if (name) Object.assign(node, { ariaLabel: name, title: name });
  node.addEventListener("click", action);
  return node;
}

/** Runs one animation at a time. `frame(elapsed)` returns whether to go on. */
export function animator(root) {
  let running;
  function stop() {
    running?.done?.();
    running = null;
  }
  function start(frame, done) {
    stop();
    const mine = (running = { done, since: performance.now() });
    const tick = () => {
      if (running !== mine) return;
      if (root.isConnected && frame(performance.now() - mine.since)) requestAnimationFrame(tick);
      else stop();
    };
    tick();
  }
  return { start, stop };
}

function player(bar, { scene, state, set, animate, motion, evaluate }) {
  const control = scene.controls.find(({ name }) => name === scene.play.control);
  const end = () => position(control, evaluate(state)[scene.play.until][0]);
  const toggle = button(bar, "Play", () => {
    if (toggle.textContent === "Pause") return motion.stop();
    const here = position(control, state[control.name]);
    const [first, length] = [here < end() - 1e-9 ? here : 0, control.nodes.length - 1];
    const beat = control.smooth ? SWEEP / length : clamp(SWEEP / end(), ...BEAT);
    // Where motion is unwelcome, a sweep becomes a few still frames.
    const stride = calm() ? Math.ceil(BEAT[1] / beat) : control.continuous ? 0 : 1 / control.stops;
    motion.start((elapsed) => {
      const gone = stride ? stride * Math.floor(elapsed / beat / stride) : elapsed / beat;
      const place = Math.min(first + gone, end());
      if (valueAt(control, place) !== state[control.name]) animate([[control.name, valueAt(control, place)]]);
      return place < end();
    }, () => playing(false));
    playing(true);
  });
  function playing(on) {
    toggle.textContent = on ? "Pause" : "Play";
    bar.parentElement.querySelector("[aria-live]").ariaLive = on ? "off" : "polite";
  }
  toggle.classList.add("eigsdp-play");
  const step = (count) => () => set([[control.name, stepped(control, state[control.name], count)]]);
  button(bar, "‹", step(-1), "Step back");
  button(bar, "›", step(1), "Step forward");
}

/** Fills the screen, or the window where a browser allows no more. */
function enlarger(bar, root, { redraw, signal }) {
  const isFull = () => root.classList.contains("eigsdp-full");
  function fill(on) {
    if (on === isFull()) return;
    root.classList.toggle("eigsdp-full", on);
    toggle.textContent = on ? "Leave full screen" : "Full screen";
    if (on) root.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement === root) document.exitFullscreen();
    else root.scrollIntoView({ block: "nearest", behavior: "instant" });
    redraw();
  }
  const toggle = button(bar, "Full screen", () => fill(!isFull()));
  root.addEventListener("fullscreenchange", () => document.fullscreenElement || fill(false));
  document.addEventListener("keydown", (event) => event.key === "Escape" && fill(false), { signal });
}

/** Takes the widget to its first state with some `changes`. Smooth sliders glide there. */
function glide({ scene, state, start, animate, motion, look }, { view, ...changes }) {
  const [from, to] = [{ ...state }, { ...start, ...changes }];
  const turn = look(view);
  motion.start((elapsed) => {
    const t = calm() ? 1 : Math.min(elapsed / GLIDE, 1);
    const eased = t * t * (3 - 2 * t);
    animate(scene.controls.map((control) => {
      if (t === 1 || !control.continuous) return [control.name, to[control.name]];
      const [a, b] = [from, to].map((values) => position(control, values[control.name]));
      return [control.name, valueAt(control, a + eased * (b - a))];
    }));
    turn(eased);
    return t < 1;
  });
}

export function toolbar(parent, root, actions) {
  const { scene, state, reset, signal } = actions;
  const bar = element("div", "toolbar", parent);
  if (scene.play) player(bar, actions);
  for (const view of scene.panels.flatMap((panel) => Object.keys(panel.views ?? {}))) {
    button(bar, view, () => glide(actions, { ...state, view }));
  }
  const right = element("span", "tools", bar);
  button(right, "Reset", reset);
  enlarger(right, root, actions);
  if (!root.id) return;
  Object.assign(element("a", "anchor", right), { href: `#${root.id}`, textContent: "#", ariaLabel: "Link to this figure" });
  document.addEventListener("click", (event) => {
    const link = event.target.closest?.("a[data-set]");
    if (link?.hash !== `#${root.id}`) return;
    event.preventDefault();
    root.scrollIntoView({ block: "nearest", behavior: calm() ? "instant" : "smooth" });
    glide(actions, JSON.parse(link.dataset.set));
  }, { signal });
}
