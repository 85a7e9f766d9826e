// The pad on which a modal stage's excitation is drawn. The sound plays when the hand lets go.
import { get, makeHeard, send } from "./api.js";
import { button, make, onDrag, whenChanged } from "./dom.js";
import { clamp } from "./numbers.js";
import { colours, Plot } from "./plot.js";

const steps = 200, stepsInKey = 5, restSeconds = 0.3;
const lengths = [0.4, 1, 2, 5, 10];

/** @type {Record<string, (time: number) => number>} */
const shapes = {
  Strike: (time) => Number(time === 0),
  Swell: (time) => Math.sin(Math.PI * time) ** 2,
  Bounce(time) {
    const bounce = Math.log(1 - time) / Math.log(0.72), next = Math.log(1 - time - 1 / steps) / Math.log(0.72);
    return Math.ceil(bounce) < next && bounce < 11 ? 0.82 ** bounce : 0;
  },
  Clear: () => 0,
};

/**
 * @param {number} stage
 * @param {import("./api.js").Settings} settings
 * @returns {Part}
 */
export function makeDrawing(stage, settings) {
  /** @type {Drawing} */
  let drawing = { seconds: 1, forces: Array(steps).fill(0) };
  let hand = { step: 0, force: 0 }, hasModel = false, playsUnasked = true, ownChanges = 0, isEdited = false, timer = 0;
  const canvas = make("canvas");
  const empty = make("p", { class: "hint" }, "Give the stage a note or an impact, then draw its force here.");
  const pad = make("div", {
    class: "pad",
    tabindex: 0,
    role: "application",
    "aria-label": "Excitation. Left and right choose a moment, up and down change its force, and Enter plays it.",
  }, canvas, empty);
  const plot = new Plot(canvas, { left: 0, right: 0, top: 0, bottom: 0 }, paint);
  const length = make("select", { "aria-label": "Length of the drawing" });
  const buttons = Object.entries(shapes).map(([name, shape]) => button(name, () => {
    drawing.forces = Array.from({ length: steps }, (_, step) => shape(step / steps));
    play();
  }));
  const repeat = button("Repeat", () => {
    repeat.ariaPressed = String(repeat.ariaPressed !== "true");
    repeatFromNow();
    return repeat.ariaPressed === "true" && settings.set({ trigger: 1 }).then(makeHeard);
  }, { "aria-pressed": "false" });
  const row = make("div", { class: "row" }, ...buttons, length, repeat);

  function paint() {
    const { pen, width, height } = plot;
    pen.fillStyle = colours.edge;
    [0.25, 0.5, 0.75].forEach((share) => {
      pen.fillRect(Math.round(share * width), 0, 1, height);
      plot.label(`${Number((share * drawing.seconds).toPrecision(2))} s`, share * width + 4, 10, "left");
    });
    pen.fillStyle = colours.envelope;
    pen.beginPath();
    drawing.forces.forEach((force, step) => pen.rect(step * width / steps, height, width / steps, -force * height));
    pen.fill();
    if (pad.matches(":focus-visible")) {
      pen.strokeStyle = colours.accent;
      pen.strokeRect(hand.step * width / steps + 0.5, 0.5, stepsInKey * width / steps, height - 1);
    }
  }

  async function play() {
    plot.draw();
    isEdited = false;
    ownChanges++;
    if (!await send("PUT", `stages/${stage}/drawing`, JSON.stringify(drawing))) {
      ownChanges = 0;
      return;
    }

    repeatFromNow();
    await makeHeard();
    if (!playsUnasked) {
      settings.set({ trigger: 1 });
    }
  }

  /** A sound that comes round again lets the morph be heard as it slides. */
  function repeatFromNow() {
    clearInterval(timer);
    if (repeat.ariaPressed === "true") {
      timer = setInterval(
        () => (pad.isConnected ? settings.set({ trigger: 1 }) : clearInterval(timer)),
        1000 * (drawing.seconds + restSeconds),
      );
    }
  }

  onDrag(pad, (across, down, isFirst) => {
    const to = { step: clamp(Math.floor(across * steps), 0, steps - 1), force: clamp(1 - down, 0, 1) };
    const from = isFirst ? to : hand, count = Math.abs(to.step - from.step);
    for (let i = 0; i <= count && hasModel; i++) {
      const share = count === 0 ? 1 : i / count;
      drawing.forces[from.step + i * Math.sign(to.step - from.step)] = (1 - share) * from.force + share * to.force;
    }
    hand = to;
    plot.draw();
  }, () => hasModel && play());

  pad.addEventListener("keydown", (event) => {
    const across = { ArrowLeft: -stepsInKey, ArrowRight: stepsInKey }[event.key];
    const up = { ArrowDown: -0.1, ArrowUp: 0.1 }[event.key];
    if (!hasModel || !(across || up || event.key === "Enter")) {
      return;
    }

    event.preventDefault();
    hand.step = clamp(hand.step + (across ?? 0), 0, steps - stepsInKey);
    if (up) {
      const force = Math.max(...drawing.forces.slice(hand.step, hand.step + stepsInKey)) + up;
      drawing.forces.fill(clamp(Math.round(10 * force) / 10, 0, 1), hand.step, hand.step + stepsInKey);
      isEdited = true;
    } else if (!across) {
      return isEdited ? play() : settings.set({ trigger: 1 });
    }
    plot.draw();
  });
  pad.addEventListener("focus", () => plot.draw());
  pad.addEventListener("blur", () => (isEdited ? play() : plot.draw()));
  length.addEventListener("change", () => {
    drawing.seconds = Number(length.value);
    play();
  });

  // The studio rescales what it is sent, so fetching that back would make the drawing jump.
  const reload = whenChanged(async () => {
    if (ownChanges > 0) {
      ownChanges = 0;
      return;
    }

    const fetched = /** @type {Drawing | null} */ (await get(`stages/${stage}/drawing`));
    drawing = fetched ?? drawing;
    const choices = [...new Set([...lengths, drawing.seconds])].sort((a, b) => a - b);
    length.replaceChildren(...choices.map((seconds) => make("option", { value: seconds }, `${seconds} s`)));
    length.value = String(drawing.seconds);
    plot.draw();
  });

  return {
    element: make("div", { class: "instrument drawing" }, pad, row),
    update({ models, values }) {
      playsUnasked = values.count === 1 || (values.count !== 0 && !values.excite);
      empty.hidden = hasModel = models.model !== undefined;
      [...buttons, length, repeat].forEach((input) => (input.disabled = !hasModel));
      reload([models.model?.stamp, models.excitation?.stamp]);
    },
  };
}
