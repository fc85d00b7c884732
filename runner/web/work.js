// "Your work", at the end of a page: the score, the notebook with the reader's edits, and edits that lost their cell.
import { element } from "./dom.js";

const KERNEL = { display_name: "Python 3", language: "python", name: "python3" };

const codeCell = (source, id) => ({ cell_type: "code", id, metadata: {}, execution_count: null, outputs: [], source });

/** Puts the edits in the page's notebook. Without one, as on the front page or offline, the cells alone make it. */
async function notebookWith(cells, orphans, url) {
  const fetched = await (url && fetch(url).then((response) => response.json()).catch(() => null));
  const bare = cells.filter((cell) => cell.role !== "solution" || cell.isEdited()).flatMap((cell) => [cell.original, cell.check]);
  const notebook = fetched || { nbformat: 4, nbformat_minor: 5, metadata: { kernelspec: KERNEL }, cells: bare.filter(Boolean).map((source, i) => codeCell(source, `cell-${i}`)) };
  const free = notebook.cells.filter((cell) => cell.cell_type === "code");
  const left = orphans.map((orphan) => orphan.source);
  const take = (source) => {
    const at = free.findIndex((cell) => [cell.source].flat().join("").trimEnd() === source);
    return at < 0 ? null : free.splice(at, 1)[0];
  };
  for (const cell of cells) {
    const place = take(cell.original);
    if (cell.check) take(cell.check);
    if (cell.isEdited() && place) place.source = cell.source();
    else if (cell.isEdited()) left.push(cell.source());
  }
  if (left.length) {
    const heading = { cell_type: "markdown", id: "other-edits", metadata: {}, source: "## Your edits of cells that this edition lacks" };
    notebook.cells.push(heading, ...left.map((source, i) => codeCell(source, `other-edit-${i}`)));
  }
  return notebook;
}

/** Builds the panel, and returns the function that brings it up to date. */
export function workPanel(cells, store, base) {
  const panel = element("section", "work tex2jax_ignore mathjax_ignore", document.querySelector("article"));
  panel.ariaLabel = "Your work";
  const line = element("p", "summary", panel);
  const button = element("button", "save", element("div", "bar", panel), "Download with your edits");
  Object.assign(element("a", "licences", button.parentElement, "Licences of the editor and of Python"), { href: new URL("LICENSES.txt", base) });
  const link = document.querySelector('.dropdown-download-buttons a[href$=".ipynb"]');

  async function save() {
    const notebook = await notebookWith(cells, store.orphans(), link?.href);
    const href = URL.createObjectURL(new Blob([JSON.stringify(notebook, null, 1)], { type: "application/x-ipynb+json" }));
    Object.assign(document.createElement("a"), { href, download: link?.pathname.split("/").pop() ?? "eigsdp.ipynb" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
  button.onclick = save;
  link?.addEventListener("click", (event) => {
    if (!cells.some((cell) => cell.isEdited())) return;
    event.preventDefault();
    save();
  });

  for (const orphan of store.orphans()) {
    const box = element("div", "orphan", panel);
    element("p", "note", box, "You edited a cell that this edition no longer has. Your version was:");
    element("pre", "text", box, orphan.source).tabIndex = 0;
    element("button", "discard", element("div", "bar", box), "Discard").onclick = () => (orphan.discard(), box.remove(), button.focus());
  }

  function show() {
    const answers = cells.filter((cell) => cell.role === "answer");
    const passed = answers.filter((cell) => cell.hasPassed()).length;
    const score = answers.length ? `You have passed ${passed} of this page's ${answers.length} checks. ` : "";
    const kept = cells.some((cell) => cell.isUnsaved()) ? "This browser is not keeping your edits." : "Your edits are kept in this browser, and go nowhere else.";
    line.textContent = score + kept;
  }
  show();
  return show;
}
