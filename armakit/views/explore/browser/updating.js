// Most of a step's time would go on laying out the same things again, so only changes are made.

/** Set those properties of `target` that differ. */
export function update(target, properties) {
  for (const key in properties) if (target[key] !== properties[key]) target[key] = properties[key];
}

/** Take `svg` from the marks `before` to `marks`, keeping the elements that it can. */
export function showMarks(svg, marks, before) {
  const spare = {};
  for (const mark of before) (spare[mark.kind] ??= []).push(mark);
  let previous;
  for (const mark of marks) {
    const old = spare[mark.kind]?.shift() ?? addBlank(svg, mark, previous);
    for (const key in mark.attributes) {
      const value = mark.attributes[key];
      if (value !== old.attributes[key]) old.element.setAttribute(key, value);
    }
    if (mark.text !== old.text) old.element.innerHTML = mark.text;
    previous = mark.element = old.element;
  }
  for (const { element } of Object.values(spare).flat()) element.remove();
}

function addBlank(svg, { kind }, previous) {
  if (previous) previous.insertAdjacentHTML("afterend", kind);
  else svg.insertAdjacentHTML("afterbegin", kind);
  return { element: previous?.nextSibling ?? svg.firstChild, attributes: {} };
}
