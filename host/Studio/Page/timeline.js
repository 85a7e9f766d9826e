// A file's waveform, on which to seek, and to select a stretch to loop or to learn from.
import { get, makeHeard, send } from "./api.js";
import { find, onDrag, whenChanged } from "./dom.js";
import { echo } from "./echo.js";
import { complain } from "./messages.js";
import { clamp, clock, readSeconds } from "./numbers.js";
import { colours, Plot } from "./plot.js";
import { work } from "./work.js";

/** A hand that clicks also moves a little. */
const leastDragPixels = 4;

const canvas = find("#timeline canvas", HTMLCanvasElement);
const fields = [find("#from", HTMLInputElement), find("#to", HTMLInputElement)];
const loopButton = find("#loop", HTMLButtonElement), noiseButton = find("#learn-noise", HTMLButtonElement);

/** @type {Timeline} */
let line = { seconds: 1, cue: 0, loop: null, stamp: 0, ownFormat: null };
/** @type {Waveform} */
let waveform = { least: [], most: [] };
/** @type {number[] | null} */
let selection = null;
let position = 0, reported = 0;
/** @type {Promise<unknown>} */
let seeking = Promise.resolve();
const latest = echo(() => showPosition(reported));

const plot = new Plot(canvas, { left: 0, right: 0, top: 0, bottom: 0 }, () => {
  const { pen } = plot, { least, most } = waveform;
  const peak = 2.2 * Math.max(1e-4, ...most, ...least.map((sample) => -sample));
  const edge = (/** @type {number[]} */ samples, /** @type {number} */ thickness) =>
    samples.map((sample, i) => [(i + 0.5) / samples.length, 0.5 + thickness + sample / peak]);
  const band = (/** @type {number[]} */ [start, end], /** @type {string} */ colour, height = plot.height) => {
    const scale = plot.width / line.seconds;
    pen.fillStyle = colour;
    pen.fillRect(start * scale, 0, Math.max(1.5, (end - start) * scale), height);
  };

  plot.trace([...edge(most, 0.01), ...edge(least, -0.01).reverse()]);
  pen.fillStyle = colours.wave;
  pen.fill();
  if (selection) {
    band(selection, `${colours.accent}40`);
  }
  if (line.loop) {
    band(line.loop, colours.envelope, 4);
  }
  band([position, position], colours.text);
});

/** @returns {{state(state: State): void, sound(sound: Sound): void}} */
export function makeTimeline() {
  followPointer();
  canvas.addEventListener("keydown", pressKey);
  fields.forEach((field, i) => field.addEventListener("change", () => readFields(i)));
  loopButton.addEventListener("click", () => (isLooped() ? send("DELETE", "timeline/loop")
    : selection ? send("PUT", "timeline/loop", stretch())
    : complain("Select a stretch first. Without a loop, the whole file repeats.")));
  noiseButton.addEventListener("click", () => learn("denoise", "Learning the noise…"));
  find("#learn-texture", HTMLElement).addEventListener("click", () => learn("texture", "Learning a texture…"));

  const showFile = whenChanged(async (/** @type {number} */ stamp) => {
    waveform = { least: [], most: [] };
    select(line.loop);
    const fetched = /** @type {Waveform | null} */ (await get("timeline/waveform"));
    waveform = stamp === line.stamp && fetched ? fetched : waveform;
    plot.draw();
  });

  return {
    state({ timeline, isPlaying }) {
      find("#timeline", HTMLElement).hidden = timeline === null;
      if (timeline) {
        line = timeline;
        showFile(line.stamp);
        showButtons();
        reported = isPlaying ? reported : line.cue;
        latest.arrived();
      }
    },

    sound({ position: read, chainLatency, deviceLatency }) {
      // The file is read ahead of what is heard.
      reported = Math.max(line.loop?.[0] ?? 0, (read ?? 0) - (chainLatency + deviceLatency) / 1000);
      latest.arrived();
    },
  };
}

const stretch = () => (selection ?? [0, line.seconds]).map((seconds) => seconds.toFixed(3)).join("-");

/** Whether the button would end the loop, and not move it to a new selection. */
const isLooped = () => line.loop?.every((end, i) => Math.abs(end - (selection?.[i] ?? end)) < 0.002) ?? false;

function showPosition(/** @type {number} */ seconds) {
  position = Math.min(seconds, line.seconds);
  find("#position", HTMLElement).textContent = clock(position, 1);
  find("#length", HTMLElement).textContent = `of ${clock(line.seconds, 1)}`;
  canvas.ariaValueMax = String(line.seconds);
  canvas.ariaValueNow = String(Math.floor(position));
  plot.draw();
}

function showButtons() {
  loopButton.ariaPressed = String(isLooped());
  noiseButton.disabled = !selection;
}

function select(/** @type {number[] | null} */ ends) {
  selection = ends?.map((end) => clamp(end, 0, line.seconds)).sort((a, b) => a - b) ?? null;
  fields.forEach((field, i) => (field.value = selection ? clock(selection[i], 2) : ""));
  showButtons();
  plot.draw();
}

function readFields(/** @type {number} */ typed) {
  const texts = fields.map((field) => field.value.trim());
  const ends = texts.map((text, i) => (text === "" ? i * line.seconds : readSeconds(text)));
  if (ends.some(Number.isNaN)) {
    complain("A time is written in seconds, such as 75.5, or as 1:15.5.");
    select(selection);
  } else {
    // An end that is typed past the other one stays, and the other gives way.
    ends[1 - typed] = ends[0] < ends[1] ? ends[1 - typed] : (1 - typed) * line.seconds;
    select(texts.every((text) => text === "") ? null : ends);
  }
}

function seek(/** @type {number} */ seconds) {
  showPosition(clamp(seconds, 0, line.seconds - 0.01));
  const asked = String(position);
  seeking = seeking.then(() => send("PUT", "timeline/position", asked));
  return latest.during(seeking);
}

function followPointer() {
  let start = 0, isDrag = false;
  onDrag(canvas, (across, _, isFirst) => {
    start = isFirst ? across : start;
    isDrag = !isFirst && (isDrag || Math.abs(across - start) * plot.width >= leastDragPixels);
    if (isDrag) {
      select([start * line.seconds, across * line.seconds]);
    }
  }, () => isDrag || seek(start * line.seconds));
}

function pressKey(/** @type {KeyboardEvent} */ event) {
  const step = Math.min(5, line.seconds / 20) / (event.shiftKey ? 10 : 1);
  const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : {
    arrowleft: () => seek(position - step),
    arrowright: () => seek(position + step),
    home: () => seek(0),
    end: () => seek(line.seconds - step),
    i: () => select([position, selection && selection[1] > position ? selection[1] : line.seconds]),
    o: () => select([selection && selection[0] < position ? selection[0] : 0, position]),
    escape: () => select(null),
  }[event.key.toLowerCase()];
  if (action) {
    event.preventDefault();
    action();
  }
}

async function learn(/** @type {string} */ processor, /** @type {string} */ text) {
  const query = { grains: String(find("#selection-grains", HTMLInputElement).checked) };
  return await work(text, { method: "POST", path: `timeline/models/${processor}`, body: stretch(), query })
    && makeHeard();
}
