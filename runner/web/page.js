// The cells of a page, together: what each can see of the others, and what is kept between visits.
import { liveCell } from "./cell.js";
import { interpreter } from "./interpreter.js";
import { openStore } from "./store.js";
import { workPanel } from "./work.js";

export function bringToLife(listings, base) {
  const [python, store] = [interpreter(base), openStore(listings)];

  /** The book's answer to an exercise, if the site shows solutions. */
  const solutionOf = (answer) => cells[cells.findIndex((cell) => cell.original === answer.check) - 1];

  /**
   * The cells that come before `cell`. The text sees only the text, and a solution sees the earlier solutions too.
   * An answer sees the reader's earlier answers, and after each that has not passed, the book's solution.
   */
  function before(cell) {
    return cells.slice(0, cells.indexOf(cell)).flatMap((other) => {
      if (other.role !== "text" && other.role !== cell.role) return [];
      return other.role === "answer" && !other.hasPassed() ? [other, solutionOf(other) ?? []].flat() : [other];
    });
  }

  const page = { python, store, before, find: (id) => cells.find((cell) => cell.id === id), changed: () => showWork() };
  const cells = listings.map((listing, i) => liveCell(listing, String(i), page));
  const showWork = workPanel(cells, store, base);
  store.watch(() => cells.forEach((cell) => cell.restore()));
  addEventListener("beforeunload", (event) => cells.some((cell) => cell.isUnsaved()) && event.preventDefault());
  document.documentElement.classList.add("eigsdp-runnable");
}
