// One panel as a list of SVG marks. Points are [x, y] in the units of its axes. Colours go by
// role ("model", "sample", "ink", …), and the style sheet sets them for a light or a dark theme.
import { range } from "./arithmetic.js";
import { figures } from "./words.js";

const [LEFT, TOP, RIGHT, BOTTOM] = [42, 24, 6, 19]; // the margins round the frame, in pixels

export class Panel {
  marks = []; // each has a `kind`, which is its bare element, its `attributes`, and maybe a `text`
  handles = []; // what can be dragged: see dragging.js
  xlim = [0, 1];
  ylim = [0, 1];

  constructor(width, height) {
    this.size = [width, height];
    this.width = width - LEFT - RIGHT;
    this.height = height - TOP - BOTTOM;
  }

  toPixels(point) {
    const { xlim, ylim } = this;
    const across = (point[0] - xlim[0]) / (xlim[1] - xlim[0]);
    const down = (ylim[1] - point[1]) / (ylim[1] - ylim[0]);
    return [LEFT + this.width * across, TOP + this.height * down];
  }

  fromPixels([x, y]) {
    const [[x0, x1], [y0, y1]] = [this.xlim, this.ylim];
    return [x0 + ((x1 - x0) * (x - LEFT)) / this.width, y1 - ((y1 - y0) * (y - TOP)) / this.height];
  }

  /** Head the panel, with notes [text, colour] at the right that serve as its legend. */
  title(name, ...keys) {
    this.name = this.description = name;
    const notes = keys.map(([text, colour]) => `<tspan class="ak-${colour}">${text}</tspan>`);
    this.write("title", name, [LEFT, TOP - 12], "ink", "start");
    this.write("key", notes.join("\u2003"), [LEFT + this.width, TOP - 12], "grey", "end");
  }

  /** Set the limits, and draw a frame with round numbers along it. */
  axes(xlim, ylim, xname, xticks = ticks(xlim, 6)) {
    Object.assign(this, { xlim, ylim });
    this.band("backdrop", ...ylim, 0.06);
    this.line("zero", xlim.map((x) => [x, 0]), "grey", 0.7);
    const [right, under] = [LEFT + this.width, TOP + this.height + 10];
    this.write("xname", xname, [right, under], "grey", "end");
    for (const x of xticks) {
      const [at] = this.toPixels([x, 0]);
      if (at < right - 6.2 * xname.length - 12) this.write("x", tick(x), [at, under], "grey");
    }
    for (const y of ticks(ylim, 5)) {
      this.write("y", tick(y), [LEFT - 5, this.toPixels([0, y])[1]], "grey", "end");
    }
  }

  line(name, points, colour, width, more) {
    this.#shape(name, [points], colour, { "stroke-width": width, ...more });
  }

  area(name, points, colour, opacity) {
    this.#shape(name, [points], colour, { "fill-opacity": opacity });
  }

  band(name, low, high, opacity) {
    const [left, right] = this.xlim;
    this.area(name, [[left, low], [right, low], [right, high], [left, high]], "grey", opacity);
  }

  bars(name, points, colour, width, opacity = 1) {
    const paint = { "stroke-width": width, "stroke-opacity": opacity };
    this.#shape(name, points.map(([x, y]) => [[x, 0], [x, y]]), colour, paint);
  }

  /** A dot is a line of no length, with round ends. */
  dots(name, points, colour, size) {
    const paint = { "stroke-width": size, "stroke-linecap": "round" };
    this.#shape(name, points.map((point) => [point, point]), colour, paint);
  }

  label(text, point, colour, anchor) {
    this.write("label", text, this.toPixels(point), colour, anchor);
  }

  /** Write why something is missing, around the given share of the way down the frame. */
  explain(reason, centre = 0.5) {
    this.description += `. ${reason}`;
    const lines = reason.match(new RegExp(`\\S.{0,${Math.floor(this.width / 7)}}(?= |$)`, "g"));
    const [x, y] = [LEFT + this.width / 2, TOP + centre * this.height - 7.5 * (lines.length - 1)];
    lines.forEach((line, k) => this.write("reason", line, [x, y + 15 * k], "ink"));
  }

  write(name, text, [x, y], colour, anchor = "middle") {
    const place = { x: tenths(x), y: tenths(y), dy: ".35em", "text-anchor": anchor };
    const kind = `<text data-name="${name}" class="ak-${colour}"/>`;
    this.marks.push({ kind, attributes: place, text });
  }

  #shape(name, pieces, colour, paint) {
    let d = "";
    for (const points of pieces) {
      d += "M";
      for (const point of points) {
        const pixel = this.toPixels(point);
        d += `${tenths(pixel[0])},${tenths(pixel[1])} `;
      }
    }
    const kind = `<path data-name="${name}" class="ak-${colour}"/>`;
    this.marks.push({ kind, attributes: { d, ...paint } });
  }
}

const tenths = (value) => Math.round(10 * value) / 10;

function ticks([low, high], most) {
  const rough = (high - low) / most;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find((multiple) => multiple * unit >= rough);
  return range(Math.ceil(low / step), Math.floor(high / step)).map((k) => k * step);
}

function tick(value) {
  if (Math.abs(value) < 1e4) return figures(value);
  return value.toExponential(1).replace(/(\.0)?e\+/, "e").replace("-", "−");
}
