// The two ways in: `render` for anywidget in a notebook, and `mount` for a page with no kernel.
import { showBoard } from "./picture.js";
import { correlations, path } from "./charts.js";
import { showExplorer } from "./exploring.js";

async function render({ model, el }) {
  if (model.get("state").series) {
    model.on("change:state", showBoard(el, () => drillPicture(model.get("state"))));
    return;
  }
  const found = model.get("sliders").map((id) => model.widget_manager.get_model(id));
  const sliders = await Promise.all(found);
  sliders.forEach(saveAfterPainting);
  return showExplorer(el, model.get("state"), sliders);
}

/** Tell the kernel two frames late: waking it and the server would hold up the picture. */
function saveAfterPainting(slider) {
  if (Object.hasOwn(slider, "save_changes")) return; // it is shown a second time
  const save = slider.save_changes.bind(slider);
  slider.save_changes = (callbacks) => setTimeout(save, 40, callbacks);
}

export default { render };

/** The kernel deals and judges the drill, and sends the truth only once there is a guess. */
function drillPicture({ series, acf, pacf, ...heading }) {
  const panels = [
    { share: 1, height: 125, draw: (panel) => path(panel, series, "Series", `n = ${series.length}`) },
    { share: 1 / 2, height: 200, draw: (panel) => correlations(panel, "ACF", series, acf) },
    { share: 1 / 2, height: 200, draw: (panel) => correlations(panel, "PACF", series, pacf) },
  ];
  return { ...heading, panels };
}

export function mount(parent, family, settings) {
  showExplorer(parent, family, settings.map((each) => plainSlider(parent, each)));
}

/** A range and a box for its number, which answer as an ipywidgets slider does. */
function plainSlider(parent, { description, ...start }) {
  const row = parent.appendChild(document.createElement("div"));
  row.className = "ak-slider";
  const input = (type) => `<input type="${type}" aria-label="${description}">`;
  row.innerHTML = `${description} ${input("range")} ${input("number")}`;
  const [slider, box] = row.children;
  const set = ({ min, max, step, value }) => {
    for (const each of [slider, box]) Object.assign(each, { min, max, step, value });
  };
  set(start);
  slider.oninput = () => (box.value = slider.value);
  box.oninput = () => box.value && (slider.value = box.value);
  box.onchange = slider.oninput;
  const on = (_, listener) => row.addEventListener("input", listener);
  return { get: (name) => +slider[name], set, on, save_changes() {} };
}
