// Puts a Run button under every cell. Where Python cannot start, the listings stay, and Run says what to do.
import { element } from "./dom.js";
import { listings } from "./listings.js";
import "./runner.css";

// A module whose one function takes an `exnref`: the kind of exceptions that the interpreter is built with.
const PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 1, 105, 0];

function obstacle() {
  if (location.protocol === "file:") {
    return "Python cannot start in a page that is opened from disk. Run “make serve” in the book's folder, or " +
      "“python -m http.server” in the site's, and open the address that it prints.";
  }
  const has = ["Worker", "TransformStream", "WebAssembly"].every((name) => name in window);
  if (has && WebAssembly.validate(new Uint8Array(PROBE))) return "";
  return "This browser cannot run the book's Python, which needs WebAssembly with exceptions. Update the browser, " +
    "or download the notebook and run it in Jupyter.";
}

function start(base) {
  const [found, reason] = [listings(), obstacle()];
  // The bundler evaluates the editor only when this import is reached.
  if (!reason) return import("./page.js").then(({ bringToLife }) => bringToLife(found, base));
  for (const { last } of found) {
    const bar = element("div", "bar");
    const [run, status] = [element("button", "run", bar, "Run"), element("span", "status", bar)];
    status.setAttribute("role", "status");
    run.onclick = () => (status.textContent = reason);
    last.after(bar);
  }
}

start(new URL(".", document.currentScript.src));
