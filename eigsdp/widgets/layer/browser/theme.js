// Colours, chosen by the background that the widget stands on.
import { clamp } from "./values.js";

export const rgb = (hex) => [1, 3, 5].map((i) => parseInt(hex.slice(i, i + 2), 16));

function mix(from, to, t) {
  const parts = rgb(from).map((part, k) => Math.round(part + clamp(t || 0, 0, 1) * (rgb(to)[k] - part)));
  return `#${parts.map((part) => part.toString(16).padStart(2, "0")).join("")}`;
}

function background(element) {
  for (let node = element; node; node = node.parentElement) {
    const colour = getComputedStyle(node).backgroundColor;
    const [r, g, b, alpha = 1] = colour.match(/[\d.]+/g)?.map(Number) ?? [];
    if (colour.startsWith("rgb") && alpha > 0.5) return [r, g, b];
  }
  return [255, 255, 255];
}

export function themeOf(element, scene) {
  const [r, g, b] = background(element);
  const name = 0.3 * r + 0.59 * g + 0.11 * b < 128 ? "dark" : "light";
  const colours = { ...scene.colours[name], paper: `#${((1 << 24) | (r << 16) | (g << 8) | b).toString(16).slice(1)}` };
  return {
    name,
    ...colours,
    font: getComputedStyle(element).fontFamily || "sans-serif",
    /** The colour a fraction of the way from one to another. */
    mix,
    /** A colour drawn towards the ink, so that text in it can be read. */
    legible: (colour) => (colour.length === 7 && colour !== colours.paper ? mix(colour, colours.ink, 0.25) : colour),
    /** The colour of a face. On a dark page a pale one would turn grey, and outshine the lines on it. */
    face: (colour) => rgb(name === "dark" && colour === colours.sky ? "#1f6fb2" : colour),
    isMap: (colour) => colour in scene.maps,
    /** The colour of item i of a mark, whose list of colours repeats. */
    pick: (names, i) => colours[names[i % names.length]] ?? "#00000000",
    /** A function from [0, 1] to [r, g, b]. A plain colour gives the ramp from the background to itself. */
    ramp(colour) {
      const onDark = name === "dark" && colour === "diverging" && [colours.blue, "#262c35", colours.red];
      const stops = (onDark || (scene.maps[colour] ?? [colours.paper, colours[colour]])).map(rgb);
      return (t) => {
        const place = clamp(t, 0, 1) * (stops.length - 1);
        const i = Math.min(Math.floor(place), stops.length - 2);
        return stops[i].map((low, k) => low + (place - i) * (stops[i + 1][k] - low));
      };
    },
  };
}

/** Calls back whenever the page's theme may have changed, until the signal aborts. */
export function watchTheme(callback, signal) {
  // A page may fade to its new colours, or load them late, so look more than once.
  const look = () => [0, 100, 400, 1200].forEach((delay) => setTimeout(() => signal.aborted || callback(), delay));
  const observer = new MutationObserver(look);
  for (const node of [document.documentElement, document.body]) observer.observe(node, { attributes: true });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", look, { signal });
  signal.addEventListener("abort", () => observer.disconnect());
}
