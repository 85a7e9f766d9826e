// The pad on which a landscape is explored, and the list of points that were kept.
import { get, makeHeard, send, settled } from "./api.js";
import { button, make, onDrag, whenChanged } from "./dom.js";
import { echo } from "./echo.js";
import { clamp } from "./numbers.js";
import { colours, Plot } from "./plot.js";

/** The share of the pad on each side that lies beyond the outermost landmarks. */
const margin = 0.15;
const lowestHertz = 50, highestHertz = 12_000;

/**
 * @param {number} stage
 * @param {import("./api.js").Settings} settings
 * @returns {Part}
 */
export function makeLandscape(stage, settings) {
  const path = `stages/${stage}/points`;
  let axes = { x: axisOver([0, 1]), y: axisOver([0, 1]) };
  let here = { x: 0.5, y: 0.5 }, reported = here;
  const cursor = make("div", { class: "cursor" });
  const pad = make("div", {
    class: "pad",
    tabindex: 0,
    role: "application",
    "aria-label": "Landscape. The arrow keys move the point, further with Shift, and Enter keeps it.",
  }, cursor);
  const name = make("input", { type: "text", placeholder: "Name", "aria-label": "Name of the point", maxlength: 80 });
  const kept = make("ul", { "aria-label": "Kept points" });
  const none = make("p", { class: "hint" }, "Drag between the landmarks, and keep the places that you like.");
  const latest = echo(() => put(cursor, (here = reported)));

  function put(/** @type {HTMLElement} */ element, /** @type {{x: number, y: number}} */ { x, y }) {
    element.style.left = `${100 * clamp(axes.x.toShare(x), 0, 1)}%`;
    element.style.top = `${100 * (1 - clamp(axes.y.toShare(y), 0, 1))}%`;
    return element;
  }

  function moveTo(/** @type {number} */ across, /** @type {number} */ up) {
    here = { x: axes.x.toValue(across), y: axes.y.toValue(up) };
    put(cursor, here);
    latest.during(settings.set(here));
  }

  async function keep() {
    await settled();
    name.value = (await send("POST", path, name.value)) ? "" : name.value;
  }

  onDrag(pad, (across, down) => moveTo(across, 1 - down));
  pad.addEventListener("pointerdown", makeHeard);
  pad.addEventListener("keydown", (event) => {
    const stride = event.shiftKey ? 0.1 : 0.02;
    const across = { ArrowLeft: -stride, ArrowRight: stride }[event.key] ?? 0;
    const up = { ArrowDown: -stride, ArrowUp: stride }[event.key] ?? 0;
    if (across || up) {
      event.preventDefault();
      moveTo(axes.x.toShare(here.x) + across, axes.y.toShare(here.y) + up);
    }
  });
  [pad, name].forEach((element) => element.addEventListener(
    "keydown", (event) => /** @type {KeyboardEvent} */ (event).key === "Enter" && keep()));

  const reload = whenChanged(async () => {
    const map = /** @type {LandscapeMap | null} */ (await get(`stages/${stage}/map`));
    if (map) {
      const { landmarks, points } = map;
      axes = { x: axisOver(landmarks.map(({ x }) => x)), y: axisOver(landmarks.map(({ y }) => y)) };
      pad.style.setProperty("--tile", `${clamp(240 / Math.sqrt(landmarks.length), 36, 92)}px`);
      pad.replaceChildren(
        ...landmarks.map((landmark) => put(makeLandmark(landmark), landmark)),
        ...points.flatMap(({ x, y }) => (x === null || y === null ? [] : [put(dot(), { x, y })])),
        put(cursor, here),
      );
      none.hidden = points.length > 0;
      kept.replaceChildren(...points.map((point) => make(
        "li",
        { class: "row" },
        button(point.name, () => send("PUT", path, point.name), { title: point.name }),
        button("✕", () => send("DELETE", path, point.name).then(() => pad.focus()), {
          class: "quiet",
          "aria-label": `Forget ${point.name}`,
        }),
      )));
    }
  });

  const list = make("div", { class: "points" }, make("div", { class: "row" }, name, button("Keep", keep)), none, kept);
  return {
    element: make("div", { class: "instrument landscape" }, pad, list),
    update({ values, models }) {
      reported = { x: values.x ?? 0, y: values.y ?? 0 };
      latest.arrived();
      reload(models.model?.stamp);
    },
  };
}

const dot = () => make("div", { class: "dot" });

/** One side of the pad. Landmarks that all share a coordinate are in the middle of it. */
function axisOver(/** @type {number[]} */ values) {
  const middle = (Math.min(...values) + Math.max(...values)) / 2;
  const span = (Math.max(...values) - Math.min(...values) || 1) / (1 - 2 * margin);
  const decimals = clamp(Math.ceil(3 - Math.log10(span)), 0, 12);
  return {
    toShare: (/** @type {number} */ value) => 0.5 + (value - middle) / span,
    toValue: (/** @type {number} */ share) =>
      clamp(Number((middle + (clamp(share, 0, 1) - 0.5) * span).toFixed(decimals)), -1000, 1000),
  };
}

/** A spike plot: time runs across, frequency up, and a dot's area is its spike's amplitude. */
function makeLandmark(/** @type {Landmark} */ { name, seconds, spikes }) {
  const canvas = make("canvas");
  const loudest = Math.max(...spikes.map((spike) => Math.abs(spike.amplitude)));
  const plot = new Plot(canvas, { left: 4, right: 4, top: 3, bottom: 3 }, () => {
    const { pen, width, height } = plot;
    pen.fillStyle = colours.accent;
    pen.globalAlpha = 0.6;
    for (const spike of spikes) {
      const up = Math.log(spike.hertz / lowestHertz) / Math.log(highestHertz / lowestHertz);
      const radius = Math.max(0.7, width / 36 * Math.sqrt(Math.abs(spike.amplitude) / loudest));
      pen.beginPath();
      pen.arc(width * spike.seconds / seconds, height * (1 - up), radius, 0, 2 * Math.PI);
      pen.fill();
    }
  });
  return make("div", { class: "landmark" }, canvas, make("span", {}, name));
}
