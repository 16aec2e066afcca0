// The picture on the page: a heading over panels, side by side or, on a phone, one under another.
import { makeDraggable } from "./dragging.js";
import { Panel } from "./panel.js";
import { showMarks, update } from "./updating.js";

const [WIDTH, NARROW] = [900, 560];

/**
 * Show `picture()` in `parent`, and return the function that draws it anew. A picture has a `lead`
 * or an `equation`, a `verdict` with its `colour` and `explanation`, and `panels`. Each of those
 * has a `share` of the width, a `height`, and a function to `draw` on a Panel.
 */
export function showBoard(parent, picture, move) {
  const board = parent.appendChild(document.createElement("div"));
  board.className = "ak-board";
  board.innerHTML = `<div data-name="lead"></div><div data-name="verdict" aria-live="polite"></div>
    <div data-name="explanation"></div>`;
  const [lead, verdict, explanation] = board.children;
  const boxes = [];
  let width = WIDTH;

  function redraw() {
    const now = picture();
    lead.innerHTML = now.equation ? typeset(now.equation) : `<b>${now.lead}</b>`;
    update(verdict, { textContent: now.verdict, className: `ak-${now.colour}` });
    update(explanation, { textContent: now.explanation });
    now.panels.forEach(({ share = 1 / 3, height = 170, draw }, k) => {
      const panel = new Panel(width < NARROW ? Math.max(300, width) : share * WIDTH, height);
      draw(panel);
      boxes[k] ??= addBox(board, share, move);
      boxes[k](panel);
    });
  }

  new ResizeObserver(([{ contentRect }]) => {
    if (!contentRect.width || contentRect.width === width) return;
    width = contentRect.width;
    requestAnimationFrame(() => {
      board.classList.toggle("ak-narrow", width < NARROW);
      redraw();
    });
  }).observe(board);
  redraw();
  return redraw;
}

/** Make room for a panel, and return the function that shows one there. */
function addBox(board, share, move) {
  const box = board.appendChild(document.createElement("div"));
  box.className = "ak-panel";
  box.style.setProperty("--ak-share", share);
  box.innerHTML = '<svg role="img"></svg>';
  const [svg, showHandles] = [box.firstChild, makeDraggable(box, move)];
  let before = { marks: [] };
  return (panel) => {
    if (`${panel.size}` !== `${before.size}`) {
      svg.setAttribute("viewBox", `0 0 ${panel.size.join(" ")}`);
      box.style.aspectRatio = panel.size.join("/");
    }
    update(box.dataset, { name: panel.name });
    update(svg, { ariaLabel: panel.description });
    showMarks(svg, panel.marks, before.marks);
    showHandles(panel);
    before = panel;
  };
}

/** Set x_{t-1} as LaTeX would. */
function typeset(equation) {
  const italic = equation.replaceAll("-", "−").replace(/[a-z]/g, "<i>$&</i>");
  return italic.replace(/_(?:\{(.*?)\}|(<i>t<\/i>))/g, "<sub>$1$2</sub>");
}
