// The panels in which something can be dragged: two maps of the coefficients, and the roots.
import { fromRoots, modulus, range } from "./arithmetic.js";
import { listed } from "./words.js";

const DASHED = { "stroke-dasharray": "4 3" };
const CIRCLE = range(0, 48).map((k) => [Math.cos((k * Math.PI) / 24), Math.sin((k * Math.PI) / 24)]);

const clamp = (value, reach) => Math.max(-reach, Math.min(reach, value));
const hundredths = (value) => Math.round(100 * value) / 100;

/** The causal triangle of AR(2), and the parabola φ₁² + 4φ₂ = 0 in it. */
function triangle(panel, outline, point, reach) {
  const parabola = (end) => range(-20, 20).map((k) => [(end * k) / 20, -(((end * k) / 40) ** 2)]);
  frame(panel, "Causal triangle", ["φ₁", "φ₂"], reach, outline);
  panel.area("complex", parabola(2), "model", 0.2);
  panel.line("parabola", parabola(Math.min(reach[0], 2 * Math.sqrt(reach[1]))), "model", 1.2, DASHED);
  if (reach[0] <= 3 && reach[1] < 2) {
    panel.label("real", [0, 0.3], "ink");
    panel.label("complex roots", [0, -0.6], "ink");
    panel.label("not causal", [-1.6, 0.8], "grey");
  }
  mark(panel, point, reach);
}

/** The square where ARMA(1,1) is causal and invertible, and the line θ = −φ. */
function square(panel, outline, point, reach) {
  const high = Math.max(...reach);
  const wide = (high * panel.width) / panel.height;
  frame(panel, "The (φ, θ) square", ["φ", "θ"], [wide, high], outline);
  panel.line("cancelling", [[-high, high], [high, -high]], "alert", 1.4, DASHED);
  panel.label("θ = −φ:", [-wide, 0.62 * high], "alert", "start");
  panel.label("roots cancel", [-wide, 0.4 * high], "alert", "start");
  panel.label("causal and", [wide, 0.4 * high], "model", "end");
  panel.label("invertible", [wide, 0.18 * high], "model", "end");
  mark(panel, point, reach);
}

export const MAPS = { ar2: triangle, arma11: square };

function frame(panel, title, [xname, yname], reach, outline) {
  const [wide, high] = reach.map((r) => 1.04 * r);
  panel.title(title, ["● drag it", "ink"]);
  panel.axes([-wide, wide], [-high, high], xname);
  panel.line("zero", [[0, -high], [0, high]], "grey", 0.7);
  panel.write("yname", yname, [12, panel.toPixels([0, 0])[1]], "grey");
  panel.area("region", outline, "model", 0.15);
  panel.line("outline", outline, "model", 1.4);
}

/** A pointer moves the point by 0.05, about two pixels, so that it can land on an edge exactly. */
function mark(panel, point, reach) {
  panel.dots("point", [point], "ink", 9);
  const aim = (target) => target.map((value, k) => hundredths(clamp(value, reach[k])));
  const pace = { grain: 0.05, step: 0.01, keepsScale: true };
  panel.handles.push({ name: "Coefficients", point, shown: point, aim, ...pace });
}

/** The roots with the unit circle; a far one is pointed at. `names` are those of the sliders. */
export function roots(panel, model, names) {
  const high = 1.7;
  const wide = (high * panel.width) / panel.height;
  const kinds = [
    { name: "AR", sign: "×", colour: "model", found: model.arRoots, height: high - 0.25 },
    { name: "MA", sign: "○", colour: "ma", found: model.maRoots, height: 0.25 - high },
  ].filter((kind) => kind.found.length);
  const keys = kinds.map(({ sign, name, colour }) => [`${sign} ${name}`, colour]);
  panel.title("Roots", ...keys, [kinds.length ? "drag one" : "", "ink"]);
  panel.axes([-wide, wide], [-high, high], "real", range(-3, 2));
  panel.area("disc", CIRCLE, "grey", 0.14);
  panel.line("circle", CIRCLE, "grey", 1.2);
  panel.label("unit circle", [0, -0.42], "grey");
  if (!kinds.length) panel.explain("None: φ(z) = θ(z) = 1.", 0.09);
  for (const { name, colour, found, height } of kinds) {
    panel.label(listed(found), [0.1 - wide, height], colour, "start");
    found.forEach((root, k) => {
      const beyond = Math.max(1, Math.abs(root.x) / (wide - 0.12), Math.abs(root.y) / (high - 0.12));
      const shown = [root.x / beyond, root.y / beyond];
      panel.line(`${name} root`, symbol(beyond > 1 ? "far" : name, shown), colour, 2);
      const aim = (target) => {
        const [phi1, phi2] = coefficientsWith(target, root, found[1 - k]);
        const change = name === "AR" ? { phi1, phi2 } : { theta: -phi1 };
        return names.map((key) => change[key] ?? model[key]);
      };
      const point = [root.x, root.y];
      panel.handles.push({ name: `${name} root`, point, shown, aim, grain: 0.01, step: 0.05 });
    });
  }
}

/** The outline of a cross, of a ring, or of an arrow that points away from zero. */
function symbol(kind, [x, y]) {
  const outlines = {
    AR: [[-0.11, -0.11], [0.11, 0.11], [0, 0], [-0.11, 0.11], [0.11, -0.11]],
    MA: CIRCLE.map(([u, v]) => [0.19 * u, 0.19 * v]),
    far: [[-0.2, 0.13], [0, 0], [-0.2, -0.13], [0, 0], [-0.5, 0]],
  };
  const angle = kind === "far" ? Math.atan2(y, x) : 0;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return outlines[kind].map(([u, v]) => [x + u * cos - v * sin, y + u * sin + v * cos]);
}

/**
 * The a and b of 1 − az − bz² once `root` is moved to [x, y]. A complex root takes its conjugate
 * along. A real one slides on the axis while the `other` stays, unless it is pulled well off.
 */
function coefficientsWith([x, y], root, other) {
  const isPair = other && (root.y !== 0 || Math.abs(y) > 0.5);
  const isReal = !isPair || Math.abs(y) < 0.06;
  const angle = Math.atan2(isReal ? 0 : y, x);
  let size = Math.max(modulus({ x, y: isReal ? 0 : y }), isPair ? 1 / 3 : 1 / 5);
  if (Math.abs(size - 1) < 0.04) size = 1; // the circle is sticky, or it could never be hit
  const moved = { x: size * Math.cos(angle), y: size * Math.sin(angle) };
  const partner = isPair ? { x: moved.x, y: -moved.y } : other;
  const [a, b] = fromRoots(partner ? [moved, partner] : [moved]).map((c) => hundredths(clamp(c, 10)));
  // Rounding must not push real roots off the axis.
  return [a, isReal ? Math.max(b, Math.ceil(-25 * a * a - 1e-9) / 100) : b];
}
