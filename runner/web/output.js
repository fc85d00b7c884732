// A cell's output. No HTML from Python enters the page: text stays text, and a picture is an image.
import { mountStatic } from "../../eigsdp/widgets/layer/browser/main.js";
import "../../eigsdp/widgets/layer/browser/widget.css";
import { element } from "./dom.js";

const DRAW = {
  picture(parent, { svg }, alt) {
    const image = Object.assign(element("img", "picture", parent), { alt });
    image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  },
  table(parent, { html }) {
    const table = element("table", "table", Object.assign(element("div", "scroll", parent), { tabIndex: 0 }));
    for (const row of new DOMParser().parseFromString(html, "text/html").querySelectorAll("tr")) {
      const isHead = row.cells[0]?.localName === "th";
      const line = (isHead ? table.createTHead() : (table.tBodies[0] ?? table.createTBody())).insertRow();
      for (const { textContent } of row.cells) element(isHead ? "th" : "td", "entry", line, textContent);
    }
  },
  widget(parent, { scene, state }, anchor) {
    const root = element("div", "widget", parent);
    const data = { state, scene: JSON.parse(scene) };
    if (anchor) root.id = anchor;
    root.append(Object.assign(element("script", "scene", null, JSON.stringify(data)), { type: "application/json" }));
    mountStatic();
  },
};

/** The place for what a run shows. It stands in for the book's own output, and keeps that one's caption. */
export function outputArea({ box, role }, after, page) {
  const area = element("div", "output tex2jax_ignore mathjax_ignore");
  const printed = role === "answer" ? null : box.querySelector(".cell_output");
  const [caption, widget] = ["figcaption", ".eigsdp-widget[id]"].map((part) => printed?.querySelector(part));
  const alt = printed?.querySelector("img:not(.eigsdp-still)")?.alt;
  const anchor = widget?.id;
  if (caption) caption.before(area);
  else if (role === "answer") after.after(area);
  else box.append(area);
  let [fresh, shown] = [false, false];

  function clear() {
    for (const root of area.querySelectorAll(".eigsdp-widget")) root.eigsdp?.remove();
    area.replaceChildren();
    area.classList.remove("eigsdp-right");
    if (widget) widget.id = anchor;
  }

  /** The old output stays, dimmed, until there is something to put in its place. */
  function open() {
    if (fresh) clear();
    [fresh, shown] = [false, true];
    printed?.classList.add("eigsdp-replaced");
    area.classList.remove("eigsdp-stale");
  }

  function add(message) {
    open();
    if (message.kind === "widget") {
      // The links in the prose go on working, if this is still the widget that they are about.
      const isHeir = widget?.id === message.anchor && anchor;
      if (isHeir) widget.removeAttribute("id");
      return DRAW.widget(area, message, isHeir ? anchor : "");
    }
    if (message.kind in DRAW) return DRAW[message.kind](area, message, alt ? `As drawn by this cell. In the book: ${alt}` : "A figure drawn by this cell");
    const name = message.kind === "warning" ? "warning" : "text";
    const last = area.lastElementChild;
    const block = last?.className === `eigsdp-${name}` ? last : Object.assign(element("pre", name, area), { tabIndex: 0 });
    block.append(message.text);
  }

  function error({ message, lines = [], cell: id, verdict }, cell) {
    open();
    const block = element("div", verdict ? "verdict" : "error", area);
    block.role = "alert";
    const culprit = page.find(id);
    if (culprit && culprit !== cell) {
      const lead = element("p", "lead", block, `This needs ${culprit.describe(cell)}, which fails. `);
      element("button", "go", lead, "Go to that cell").onclick = culprit.reveal;
    }
    for (const { cell: from, line, code } of lines) {
      const other = page.find(from);
      element("code", "frame-line", block, `Line ${line}${other && other !== cell ? ` of ${other.describe(cell)}` : ""}: ${code}`);
    }
    element("p", "message", block, message);
  }

  return {
    add,
    error,
    isShown: () => shown,
    begin() {
      fresh = true;
      area.classList.add("eigsdp-stale");
    },
    end(passed, failed) {
      open();
      if (failed && widget?.id) printed.classList.remove("eigsdp-replaced"); // the prose still links to it
      area.classList.toggle("eigsdp-right", passed);
    },
    remove() {
      clear();
      shown = false;
      printed?.classList.remove("eigsdp-replaced");
    },
  };
}
