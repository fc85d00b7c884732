// Chooses the screens of the lecture view, and the prose that each needs.

/** Lists the screens: each has a `piece` of the page, its `headings`, and copies of the prose to go with it. */
function planLecture(article) {
  /** A passage reaches back over displays for this many letters of prose, and takes at most so many ems. */
  const [CONTEXT, ROOM] = [220, 25];
  /** Words by which an opening sentence leans on the paragraph above it. */
  const BACKWARD = /^(It|Its|They|That|So|But|Both|Then)\b|\b([Tt]his|[Tt]hese|[Ss]uch|however|therefore|that last|[Tt]he second)\b/;
  const PIECES = `.eigsdp-widget, figure:not(:has(.eigsdp-widget)), .admonition.proof:not(#proof), .question, #summary,
    section > div.math[id], section > p:has(> strong)`;
  const PROSE = "p, div.math, ul, ol, .pst-scrollable-table-container, table";
  const RESULTS = "section > .cell:not(:has(figure, .eigsdp-widget)) .cell_output, section > div[class^=highlight-]";

  const ems = (block) => block.offsetHeight / parseFloat(getComputedStyle(article).fontSize) + 0.7;
  const fit = (blocks) => blocks.reduce((sum, block) => sum + ems(block), 0) <= ROOM;

  /** Copies each sentence of a paragraph, with its formulas. */
  function sentences(paragraph) {
    const [range, walker, found] = [new Range(), document.createTreeWalker(paragraph, NodeFilter.SHOW_TEXT), []];
    const cutAt = (node, offset) => {
      range.setEnd(node, offset);
      found.push(document.createElement("p"));
      found.at(-1).append(range.cloneContents());
      range.collapse();
    };
    range.setStart(paragraph, 0);
    while (walker.nextNode()) {
      const text = walker.currentNode;
      if (!text.parentElement.closest(".math")) [...text.data.matchAll(/[.?!](?=\s|$)/g)].forEach((stop) => cutAt(text, stop.index + 1));
    }
    cutAt(paragraph, paragraph.childNodes.length);
    return found.filter((sentence) => sentence.textContent.trim());
  }

  function copy(block) {
    const made = block.cloneNode(true);
    [made, ...made.querySelectorAll("[id]")].forEach((node) => node.removeAttribute("id"));
    return made;
  }

  /** Tells whether a block goes on with a sentence that began above it. */
  function continues(block) {
    const above = block.previousElementSibling;
    if (!block.matches("p")) return block.matches(PROSE) && /[^.?!\s]\s*$/.test(above?.matches("p, div.math") ? above.textContent : "");
    return Boolean(above?.matches("div.math")) && !/[.?!]\s*$/.test(above.textContent);
  }

  /** Chooses the blocks to show with an equation or a term: its whole sentence, and what leads up to it. */
  function passage(piece) {
    const blocks = [piece];
    while (blocks.at(-1).nextElementSibling && continues(blocks.at(-1).nextElementSibling)) {
      const next = blocks.at(-1).nextElementSibling;
      blocks.push(next);
      if (next.matches("p") && sentences(next).length > 1) break;
    }
    const letters = () => blocks.slice(0, blocks.indexOf(piece)).reduce((sum, block) => sum + (block.matches("p") ? block.textContent.length : 0), 0);
    const followsDisplay = () => blocks[0].previousElementSibling?.matches("div.math");
    const refersBack = () => blocks[0].matches("p") && letters() < 2 * CONTEXT && BACKWARD.test(sentences(blocks[0])[0].textContent);
    while (continues(blocks[0]) || refersBack() || (followsDisplay() && letters() < CONTEXT) || (piece.matches("div") && letters() < CONTEXT / 4)) {
      let top = blocks[0].previousElementSibling;
      while (top?.matches(".question, span")) top = top.previousElementSibling;
      const more = [];
      for (; top?.matches(PROSE); top = top.previousElementSibling) {
        more.unshift(top);
        if (top.matches("p") && (!continues(top) || sentences(top).length > 1)) break;
      }
      if (!more[0]?.matches("p") || (blocks[0].matches("p") && !fit([...more, ...blocks]))) break;
      blocks.unshift(...more);
    }
    return blocks;
  }

  /** Copies a passage, without the parts of sentences at its ends. */
  function quote(blocks, piece) {
    return blocks.map((block, i) => {
      const parts = block.matches("p") && continues(block) ? sentences(block) : [];
      const kept = i === 0 ? parts.slice(1) : i === blocks.length - 1 && block !== piece ? parts.slice(0, 1) : [];
      if (!kept.length) return copy(block);
      const paragraph = document.createElement("p");
      paragraph.append(...kept.flatMap((sentence) => [...sentence.childNodes]));
      return paragraph;
    });
  }

  /** Lists the prose just above a block, back to a picture or a box, or to the start of its section. */
  function leadIn(block) {
    const blocks = [];
    for (let above = block.previousElementSibling; above; above = above.previousElementSibling) {
      if (block.matches("section") || above.matches("section")) break;
      if (above.matches(PROSE)) blocks.unshift(above);
      else if (blocks.length && (above.matches(PIECES) || above.querySelector(".eigsdp-widget, figure"))) break;
    }
    return blocks;
  }

  /** Gives each screen the prose and results to fold before and after it, so that none is left out. */
  function addFolded(plans) {
    const prose = [...article.querySelectorAll(`:is(section > :is(${PROSE}), ${RESULTS}):not(.eigsdp-work *, .admonition *, #summary *, #exercises *)`)];
    const offered = new Set();
    let previous = null;
    for (const plan of plans) {
      Object.assign(plan, { earlier: [], later: [] });
      if (plan.piece.matches(".question")) continue;
      const isBefore = (block) => block.compareDocumentPosition(plan.shown[0]) & Node.DOCUMENT_POSITION_FOLLOWING;
      const near = leadIn(plan.shown[0]);
      for (const block of prose.filter((each) => near.includes(each) || (isBefore(each) && !offered.has(each)))) {
        // What ends a section stays with that section's last screen.
        const section = block.closest("section");
        const isTail = section === previous?.piece.closest("section") && section !== plan.piece.closest("section");
        (isTail ? previous.later : plan.earlier).push(copy(block));
        offered.add(block);
      }
      previous = plan;
      const isWhole = (block) => !plan.words || plan.words.some((words) => words.textContent === block.textContent);
      plan.shown.filter(isWhole).forEach((block) => offered.add(block));
    }
  }

  /** Makes a list of the sentences of the summary. */
  function points(summary) {
    const list = document.createElement("ul");
    for (const sentence of [...summary.querySelectorAll(":scope > p")].flatMap(sentences)) {
      list.appendChild(document.createElement("li")).append(...sentence.childNodes);
    }
    return [list, ...[...summary.querySelectorAll(`:scope > :is(${PROSE}):not(p)`)].map(copy)];
  }

  const isProse = (plan) => plan?.piece.matches("p, div.math");
  const isBox = (plan) => plan?.piece.matches(".proof");
  const isTermAlone = (plan) => isProse(plan) && plan.shown.every((block) => block.matches("p"));

  // At the width of a screen, whatever the window's, so that the screens are the same on every projector.
  article.style.cssText = "flex: none; font-size: 17px; max-width: none; padding: 0; width: 46em";

  // A section with nothing else to show opens with its first paragraph.
  for (const section of article.querySelectorAll("section:has(> h2):not(#summary)")) {
    if (!section.querySelector(`:is(${PIECES}):not(.question, .question *)`)) section.querySelector(":scope > p")?.classList.add("lecture-opening");
  }

  const plans = [];
  for (const piece of article.querySelectorAll(`:is(${PIECES}, .lecture-opening):not(.admonition *, #summary *, #exercises *)`)) {
    const headings = [...article.querySelectorAll("section > :is(h2, h3)")].filter((h) => h.parentElement.contains(piece));
    const plan = { piece, headings: headings.length ? headings : [article.querySelector("h1")], above: [], below: [] };
    const [block, last] = [piece.closest(".cell") ?? piece, plans.at(-1)];
    const before = block.previousElementSibling;
    plan.shown = isProse(plan) ? passage(piece) : [block];
    if (isProse(plan)) {
      if (piece.matches("div") && last?.shown.includes(piece)) continue;
      // A term just after a box, or after its proof, joins that screen.
      const box = before?.matches("#proof") ? before.previousElementSibling : before;
      if (isBox(last) && last.piece === box && isTermAlone(plan) && fit([...last.shown, piece])) {
        last.below.push(copy(piece));
        last.shown.push(piece);
        continue;
      }
      plan.words = quote(plan.shown, piece);
    } else if (piece.matches("#summary")) {
      plan.words = points(piece);
    } else if (isBox(plan) && isTermAlone(last) && last.piece === before && fit([...last.shown, piece])) {
      plan.above = plans.pop().words;
      plan.shown.unshift(...last.shown);
    } else if (isBox(plan) && before?.matches("p, div.math") && !last?.shown.includes(before)) {
      // A passage full of formulas is likely to define the letters of the box below it.
      const lead = passage(before);
      if (lead.flatMap((each) => [...each.querySelectorAll("mjx-container")]).length >= 4 && fit([...lead, piece])) {
        plan.above = quote(lead, before);
        plan.shown.unshift(...lead);
      }
    } else if (piece.matches(".eigsdp-widget") && !piece.closest("figure") && before?.matches("p")) {
      plan.prompt = copy(before);
      plan.shown.unshift(before);
    }
    while (isProse(plans.at(-1)) && plans.at(-1).shown.every((each) => plan.shown.includes(each))) plans.pop();
    plans.push(plan);
  }
  addFolded(plans);
  return plans;
}
