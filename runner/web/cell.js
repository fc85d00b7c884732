// One cell: its editor, its buttons, and the course of a run.
import { element } from "./dom.js";
import { editor } from "./editor.js";
import { outputArea } from "./output.js";

const NOT_KEPT = "This browser will not keep your edits: its storage is blocked or full. Download the notebook, at the end of the page, before you leave.";
const REVISED = "The book has changed this cell since you edited it. This is your version, and Reset shows the book's.";

const megabytes = (bytes) => Math.round(bytes / 1e6);
const count = (n, thing) => `${n} ${thing}${n === 1 ? "" : "s"}`;

export function liveCell(listing, id, page) {
  const { original, check, role, box } = listing;
  const { python, store } = page;
  const title = box.closest(".exercise, .solution")?.querySelector(".admonition-title").textContent.match(/Exercise [\d.]*\d|Task \d+/)?.[0];
  const frame = element("div", "editor tex2jax_ignore mathjax_ignore");
  const bar = element("div", "bar");
  const [run, stop, reset, undo] = ["Run", "Stop", "Reset", "Undo"].map((name) => element("button", name.toLowerCase(), bar, name));
  const [progress, status] = [element("progress", "progress", bar), element("span", "status", bar)];
  element("span", "keys", bar, "Shift+Enter runs. Esc, then Tab, leaves.");
  const note = element("div", "note");
  status.role = note.role = "status";
  progress.ariaLabel = "Download of Python";
  progress.hidden = true;
  run.title = `The first run downloads Python, ${megabytes(python.size)} MB`;
  listing.listing.classList.add("eigsdp-listing");
  const onPaper = element("pre", "paper tex2jax_ignore mathjax_ignore"); // the editor holds only the lines in view
  listing.listing.after(frame);
  (check ? listing.last : frame).after(bar, note);

  const output = outputArea(listing, note, page);
  const label = role === "answer" ? `Your answer to ${title ?? "the exercise"}` : `Python code, cell ${Number(id) + 1}`;
  let record = store.read(listing); // what is kept: the source, the book's source at the time, and the last that passed
  let [running, saved, restoring, undone] = [false, true, false, null];
  const code = editor(frame, record?.source ?? original, label, { run: start, edited });
  const isEdited = () => code.text() !== original;
  const hasPassed = () => record?.passed === code.text();

  function refresh() {
    const focused = document.activeElement;
    run.ariaDisabled = String(running);
    stop.hidden = !running;
    reset.hidden = running || !(isEdited() || output.isShown());
    undo.hidden = !undone;
    if (bar.contains(focused) && focused.hidden) run.focus();
    listing.listing.classList.toggle("eigsdp-edited", isEdited());
    onPaper.textContent = code.text();
    if (isEdited()) listing.listing.append(onPaper);
    else onPaper.remove();
    bar.classList.toggle("eigsdp-passed", hasPassed());
    const text = !saved ? NOT_KEPT : record && record.original !== original ? REVISED : "";
    if (note.textContent !== text) note.textContent = text;
  }

  function keep(next) {
    record = next;
    saved = store.write(listing, record) || !record;
    refresh();
    page.changed();
  }

  function edited() {
    if (restoring) return;
    undone = null;
    if (!running) status.textContent = "";
    keep(isEdited() ? { original, ...record, source: code.text() } : null);
  }

  function show(next) {
    restoring = true;
    if (code.text() !== (next?.source ?? original)) code.replace(next?.source ?? original);
    restoring = false;
    status.textContent = next && next.passed === next.source ? "Passed" : "";
  }

  async function start() {
    if (running) return;
    const [earlier, source, ran] = [page.before(cell), code.text(), []];
    let [failed, began] = [false, performance.now()];
    const say = (text) => status.textContent !== text && (status.textContent = text);
    const heard = {
      waiting: () => say("Waiting for another cell to finish…"),
      download({ done, total }) {
        Object.assign(progress, { hidden: false, max: total, value: done });
        say(done < total ? `Downloading Python, ${Math.max(1, megabytes(total))} MB. This is needed only once.` : "Unpacking Python…");
      },
      starting: () => ((progress.hidden = true), say("Starting Python…")),
      ready: () => (began = performance.now()),
      running(message) {
        const other = earlier.find((other) => other.id === message.cell);
        if (other && !message.quick) ran.push(other);
        say(!other ? "Running…" : message.quick ? "Importing…" : `Running ${other.describe(cell)} first…`);
      },
      error(message) {
        failed = true;
        output.error(message, cell);
        const line = message.lines?.findLast((line) => line.cell === id);
        if (line && code.text() === source) code.blame(line.line);
      },
    };
    [running, undone] = [true, null];
    code.blame(0);
    output.begin();
    refresh();
    const request = { earlier: earlier.map((other) => other.request()), cell: cell.request(), check };
    const ending = await python.run(cell, request, (message) => (heard[message.kind] ?? output.add)(message));
    [running, progress.hidden] = [false, true];
    const passed = Boolean(check) && ending === "done" && !failed;
    output.end(passed, failed);
    const borrowed = ran.filter((other) => other.role !== "text" && role === "answer");
    const helpers = [...new Set(borrowed.map((other) => other.describe(cell)))];
    if (ran.length > borrowed.length) helpers.unshift(count(ran.length - borrowed.length, "earlier cell"));
    const time = `${((performance.now() - began) / 1000).toFixed(1)} s${helpers.length ? `, with ${helpers.join(" and ")}` : ""}`;
    const verdict = passed ? "Passed" : !failed ? "Done" : check ? "Not yet right" : "Failed";
    say(ending === "done" ? `${verdict} (${time})` : ending === "stopped" ? "Stopped" : "Failed");
    if (check && record && ending === "done") keep({ ...record, passed: passed ? source : null });
    refresh();
  }

  run.onclick = start;
  stop.onclick = () => python.stop(cell);
  reset.onclick = () => {
    undone = record;
    show(null);
    output.remove();
    keep(null);
  };
  undo.onclick = () => {
    const last = undone;
    undone = null;
    show(last);
    keep(last);
  };

  const cell = {
    ...listing,
    id,
    isEdited,
    hasPassed,
    source: code.text,
    isUnsaved: () => !saved,
    request: () => ({ id, source: code.text(), original }),
    /** What to call this cell in a message of the cell `from`. */
    describe(from) {
      if (role === "text" || from.role === "solution") return "an earlier cell";
      return `${role !== "answer" ? "the book's solution" : hasPassed() ? "your answer" : "your unfinished answer"} to ${title ?? "an earlier task"}`;
    },
    reveal() {
      frame.closest("details")?.setAttribute("open", "");
      frame.closest(".toggle-hidden")?.querySelector(".toggle-button").click();
      frame.scrollIntoView({ block: "center" });
      code.focus();
    },
    /** Takes over what another tab has stored. */
    restore() {
      const stored = store.read(listing);
      if (!saved || JSON.stringify(stored) === JSON.stringify(record)) return;
      show((record = stored));
      refresh();
      page.changed();
    },
  };
  if (record) frame.closest("details")?.setAttribute("open", ""); // an edit should not act unseen
  show(record);
  refresh();
  return cell;
}
