// A CodeMirror editor for Python.
import { defaultKeymap, history, historyKeymap, indentLess, indentMore, isolateHistory } from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

// The line of an error is marked until the next edit or run.
const blame = StateEffect.define();
const blamed = StateField.define({
  create: () => Decoration.none,
  update(marks, { effects, docChanged, newDoc }) {
    const number = effects.find((effect) => effect.is(blame))?.value;
    if (number === undefined) return docChanged ? Decoration.none : marks;
    if (number < 1 || number > newDoc.lines) return Decoration.none;
    return Decoration.set(Decoration.line({ class: "eigsdp-blamed" }).range(newDoc.line(number).from));
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function editor(parent, text, label, { run, edited }) {
  // Tab passes through an editor, unless the reader has begun to work in it. Escape ends that.
  let working = false;
  const indent = (command) => (view) => working && command(view);
  const keys = [
    ...["Shift-Enter", "Mod-Enter"].map((key) => ({ key, run: () => (run(), true) })),
    { key: "Tab", run: indent(indentMore), shift: indent(indentLess) },
  ];
  const view = new EditorView({
    parent,
    doc: text,
    extensions: [
      [pythonLanguage, syntaxHighlighting(classHighlighter), indentUnit.of("    "), indentOnInput(), bracketMatching()],
      [history(), highlightSpecialChars(), blamed, keymap.of([...keys, ...defaultKeymap, ...historyKeymap])],
      matchMedia("(max-width: 720px)").matches ? EditorView.lineWrapping : [], // sideways scrolling hides too much
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      EditorView.updateListener.of((update) => update.docChanged && edited()),
    ],
  });
  view.dom.addEventListener("keydown", (event) => {
    if (event.key !== "Tab" && event.key !== "Shift") working = event.key !== "Escape";
    event.stopPropagation(); // the book would turn the page on an arrow key, and search on a slash
  });
  view.dom.addEventListener("pointerdown", () => (working = true));
  view.dom.addEventListener("focusout", () => (working = false));
  return {
    text: () => view.state.doc.toString(),
    replace(insert) {
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, annotations: isolateHistory.of("full") });
    },
    blame: (line) => view.dispatch({ effects: blame.of(line) }),
    focus: () => view.focus(),
  };
}
