// The lecture view of a chapter: its figures, widgets, boxes, equations, new terms and questions, one to a screen.
// It is made from the page itself when the address ends in ?lecture, or in ?lecture=7 for the seventh screen.
// lecture-plan.js chooses what goes on each.

addEventListener("DOMContentLoaded", async () => {
  const article = document.querySelector("article.bd-article");
  if (!article?.querySelector("h1 .section-number")) return;
  const asked = new URLSearchParams(location.search).get("lecture");
  /** Text shrinks by no more than this to fit a screen. What is still too long scrolls. */
  const SMALLEST = 0.62;

  function element(tag, name, parent, text = "") {
    const made = Object.assign(document.createElement(tag), { className: name, textContent: text });
    parent?.append(made);
    return made;
  }

  if (asked === null) {
    const link = Object.assign(element("a", "lecture-link", null, "Lecture view"), { href: "?lecture" });
    document.querySelector(".article-header-buttons")?.prepend(link);
    return;
  }

  await new Promise((done) => addEventListener("load", done));
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;

  const deck = element("main", "lecture bd-article", document.body);
  const wordsOf = (heading) => [...heading.cloneNode(true).childNodes].filter((node) => !node.matches?.(".headerlink"));

  function addSlide(kind, headings = []) {
    const slide = element("section", `lecture-slide lecture-${kind}`, deck);
    element("header", "", slide).append(...headings.flatMap((heading, i) => [i ? ": " : "", ...wordsOf(heading)]));
    const body = element("div", "lecture-body", slide);
    element("div", "lecture-notes", slide);
    return body;
  }

  /** Puts words that would crowd a screen behind a button below it. */
  function addNote(body, title, content) {
    const notes = body.nextElementSibling;
    const note = Object.assign(element("details", "lecture-note", notes), { name: `note-${deck.children.length}` });
    element("summary", "", note, title);
    element("div", "", note).append(...content);
    return note;
  }

  function addWidget(root, headings, prompt) {
    const [after, caption] = [root.closest(".cell").nextElementSibling, root.closest("figure")?.querySelector("figcaption")];
    const body = addSlide("widget", headings);
    body.append(root);
    root.classList.add("eigsdp-full");
    [...root.querySelectorAll("button")].find((button) => button.textContent === "Full screen")?.remove();
    if (caption) addNote(body, "What it shows", caption.childNodes).classList.add("lecture-printed");
    if (prompt) addNote(body, "Predict", [prompt]).classList.add("lecture-printed");
    if (after?.matches(".answer")) addNote(body, "What there was to see", after.querySelectorAll(":scope > :not(.admonition-title)"));
  }

  const sections = [...article.querySelectorAll("section > h2")];
  const title = addSlide("title");
  element("h1", "", title).append(...wordsOf(article.querySelector("h1")));
  for (const heading of sections.filter((h2) => !/Summary|Exercises/.test(h2.textContent))) {
    element("p", "", title).append(...wordsOf(heading));
  }

  for (const { piece, headings, prompt, words, above, below, earlier, later } of planLecture(article)) {
    if (piece.matches(".eigsdp-widget")) addWidget(piece, headings, prompt);
    else if (words) addSlide(piece.matches("#summary") ? "summary" : "passage", headings).append(...words);
    else addSlide(piece.matches("figure") ? "figure" : "text", headings).append(...above, piece, ...below);
    const body = deck.lastElementChild.querySelector(".lecture-body");
    if (earlier.length) addNote(body, "The text before it", earlier).classList.add("lecture-prose", "lecture-earlier");
    if (later.length) addNote(body, "The text after it", later).classList.add("lecture-prose");
  }
  const slides = [...deck.children];
  document.documentElement.classList.add("lecturing");

  /** Chooses the size of a slide's text, so that it fits even with the longest of its answers open. */
  function fit(slide) {
    const [body, options] = [slide.querySelector(".lecture-body"), [...slide.querySelectorAll("details.option")]];
    const longest = options.toSorted((a, b) => b.lastElementChild.textContent.length - a.lastElementChild.textContent.length)[0];
    const spills = (box) => box.scrollWidth > box.clientWidth + 2;
    const isTooLarge = () => body.scrollHeight > body.clientHeight + 2 || [body, ...body.querySelectorAll("div.math mjx-container")].some(spills);
    longest?.toggleAttribute("open", true);
    for (let size = 1; size >= SMALLEST; size -= 0.02) {
      body.style.fontSize = `${size.toFixed(2)}em`;
      if (!isTooLarge()) break;
    }
    longest?.toggleAttribute("open", false);
  }
  await Promise.all([...deck.querySelectorAll("figure img")].map((image) => image.decode().catch(() => {})));
  slides.filter((slide) => !slide.matches(".lecture-widget")).forEach(fit);

  const bar = element("nav", "lecture-bar", deck);
  const button = (text, name, action) => Object.assign(element("button", "", bar, text), { ariaLabel: name, onclick: action });
  const leave = () => location.assign(location.pathname);
  const fillScreen = () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen?.());
  button("←", "Previous", () => show(at - 1));
  const counter = Object.assign(element("span", "", bar), { ariaLive: "polite" });
  button("→", "Next", () => show(at + 1));
  button("Full screen", "Full screen", fillScreen);
  button("Print", "Print", () => print());
  button("Close", "Close", leave);

  // The text before a screen opens at its end, which is nearest.
  deck.querySelectorAll(".lecture-earlier").forEach((note) => note.addEventListener("toggle", () => note.lastElementChild.scrollTo(0, 1e6)));

  // Paper is light, and has each widget's caption or question but no answer, whatever the screen shows.
  addEventListener("beforeprint", () => {
    const [root, folds] = [document.documentElement.dataset, [...deck.querySelectorAll("details.option, .lecture-note")]];
    const [theme, opened] = [root.theme, folds.filter((fold) => fold.open)];
    const open = (chosen) => [...folds.map((fold) => [fold, false]), ...chosen.map((fold) => [fold, true])].forEach(([fold, on]) => (fold.open = on));
    root.theme = "light";
    open(folds.filter((fold) => fold.matches(".lecture-printed")));
    addEventListener("afterprint", () => ((root.theme = theme), open(opened)), { once: true });
  });

  let at = 0;
  function show(wanted) {
    slides[at].querySelector(".lecture-prose[open]")?.removeAttribute("open");
    at = Math.max(0, Math.min(wanted, slides.length - 1));
    slides.forEach((slide, i) => slide.classList.toggle("lecture-now", i === at));
    counter.textContent = `${at + 1} / ${slides.length}`;
    history.replaceState(null, "", `?lecture=${at + 1}`);
  }
  show((parseInt(asked) || 1) - 1);

  // A slider or a handle that the keyboard has reached keeps the arrows. One that was dragged gives them back.
  deck.addEventListener("pointerup", (event) => event.target.matches("input[type=number], input[type=text]") || setTimeout(() => document.activeElement?.blur()));
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") return event.stopPropagation(); // it would shrink the widgets
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const isHeld = event.target.matches(".eigsdp-widget :is(input, .eigsdp-handle, .eigsdp-turn)");
    const moves = { PageDown: 1, PageUp: -1, ...(isHeld ? {} : { ArrowRight: 1, ArrowLeft: -1, End: Infinity, Home: -Infinity }) };
    if (!(event.key in moves)) return;
    event.preventDefault();
    event.stopPropagation(); // the theme would go to the next chapter
    show(at + moves[event.key]);
  }, true);
});
