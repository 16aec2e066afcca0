// Given a notebook's element, wait for MathJax to finish and list what a reader would see amiss.
async (notebook) => {
  const rendered = ".jp-RenderedMarkdown, .jp-RenderedLatex, .jp-RenderedHTML";
  const cells = [...notebook.querySelectorAll(".jp-Cell")];
  const report = (kind, node, text) =>
    `${kind} in cell ${cells.findIndex((cell) => cell.contains(node)) + 1}: ` +
    text.trim().replace(/\s+/g, " ").slice(0, 120);

  const rawLatex = () => {
    const found = [];
    for (const block of notebook.querySelectorAll(rendered)) {
      const walker = document.createTreeWalker(block, NodeFilter.SHOW_TEXT);
      while (walker.nextNode()) {
        const { parentElement: parent, data: text } = walker.currentNode;
        if (parent.closest("mjx-container, code, pre, style")) continue;
        if (/\\[a-zA-Z]{2,}|[_^]\{|\$\$|\$[^$]+\$|@@\d+@@/.test(text)) {
          found.push(report("raw LaTeX", parent, text));
        }
      }
    }
    return found;
  };

  // MathJax is loaded on demand and then works cell by cell: wait until nothing changes.
  let before = -1;
  for (let quiet = 0; quiet < (rawLatex().length ? (before > 0 ? 30 : 200) : 5); quiet++) {
    await new Promise((resolve) => setTimeout(resolve, 100));
    const now = notebook.querySelectorAll("mjx-container").length;
    if (now !== before) [before, quiet] = [now, 0];
  }
  for (const fold of notebook.querySelectorAll("details")) fold.open = true;
  await document.fonts.ready;

  const faults = rawLatex();
  const source = (formula) => formula.querySelector("mjx-assistive-mml")?.textContent ?? "";
  for (const formula of notebook.querySelectorAll("mjx-container")) {
    // An unknown command is no error to MathJax, which prints its name in red.
    const error = formula.querySelector('mjx-merror, mjx-mtext[style*="color: red"]');
    if (error) {
      const cause = error.getAttribute("data-mjx-error") ?? "unknown command";
      faults.push(report("maths error", formula, `${cause}: ${source(formula)}`));
      continue;
    }
    const edge = formula.closest(rendered)?.getBoundingClientRect().right ?? Infinity;
    const excess = formula.querySelector("mjx-math").getBoundingClientRect().right - edge;
    if (excess > 2) {
      faults.push(report(`formula clipped by ${Math.round(excess)} px`, formula, source(formula)));
    }
  }
  return faults;
}
