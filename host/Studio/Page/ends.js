// The cards at the two ends of the chain: where the sound comes from, and where it goes.
import { send } from "./api.js";
import { echo } from "./echo.js";
import { find, make, whenChanged } from "./dom.js";
import { clock } from "./numbers.js";

/** A list's values are the kind, a colon and the name. */
const option = (/** @type {string} */ kind, /** @type {string} */ name, text = name) =>
  make("option", { value: `${kind}:${name}` }, text);

/** The arrow keys change a list at every step, and only the choice that they rest on should open a device. */
const restMilliseconds = 500;

/**
 * Reports a list's choices, and gives a function that shows the studio's.
 * @param {HTMLSelectElement} list
 * @param {(kind: string, name: string) => Promise<unknown>} choose
 */
function followList(list, choose) {
  let shown = "", delay = 0, changes = 0;
  const latest = echo(() => (list.value = shown));
  list.addEventListener("keydown", () => (delay = restMilliseconds));
  list.addEventListener("pointerdown", () => (delay = 0));
  list.addEventListener("change", () => {
    const [kind, ...name] = list.value.split(":"), change = ++changes;
    const rested = new Promise((resolve) => setTimeout(resolve, delay));
    latest.during(rested.then(() => change === changes && choose(kind, name.join(":"))));
  });
  return (/** @type {string} */ value) => {
    shown = value;
    latest.arrived();
  };
}

/** @returns {(state: State) => void} */
export function makeInput(/** @type {Catalogue} */ { presets }) {
  const list = find("#source", HTMLSelectElement);
  const showChoice = followList(list, (kind, name) => send("PUT", `input/${kind}`, name));
  const rescan = find("#rescan", HTMLButtonElement);
  rescan.addEventListener("click", () => send("POST", "devices"));

  const fill = whenChanged((/** @type {{microphones: string[], files: string[]}} */ { microphones, files }) => {
    const none = make("option", { disabled: "" }, "None was found");
    list.replaceChildren(
      option("silence", "", "Silence"),
      make("optgroup", { label: "Presets" }, ...presets.map((name) => option("preset", name))),
      ...files.length > 0 ? [make("optgroup", { label: "File" }, ...files.map((name) => option("file", name)))] : [],
      make("optgroup", { label: "Microphones" }, ...microphones.length === 0
        ? [none]
        : microphones.map((name) => option("microphone", name, name || "Default microphone"))),
    );
  });

  return ({ input, file, format, microphones, isRecording }) => {
    // A set-up may name a file or a microphone that is not here.
    const among = (/** @type {string} */ kind, /** @type {string[]} */ names) =>
      [...new Set([...names, ...input.kind === kind ? [input.name] : []])];
    fill({
      microphones: among("microphone", microphones.length > 0 ? ["", ...microphones] : []),
      files: among("file", file === null ? [] : [file]),
    });
    showChoice(`${input.kind}:${input.kind === "silence" ? "" : input.name}`);
    list.disabled = rescan.disabled = isRecording;
    find("#format", HTMLElement).textContent = input.kind === "file" && input.name !== file
      ? "The set-up was made with that file. Drop it here to play it."
      : format === null ? "Stopped."
      : input.kind === "microphone" ? `The microphone is on: ${format}.`
      : `${format}${input.kind === "file" ? ", looped" : ""}.`;
  };
}

/** @returns {(state: State) => void} */
export function makeOutput() {
  const list = find("#speaker", HTMLSelectElement), shelf = find("#takes", HTMLElement);
  const showChoice = followList(list, (kind, name) => send(kind === "none" ? "DELETE" : "PUT", "speaker", name));

  let takesShown = 0, exportsShown = 0;
  const fill = whenChanged((/** @type {string[]} */ speakers) => list.replaceChildren(
    option("none", "", "No speaker"),
    ...(speakers.length > 0 ? ["", ...speakers] : []).map((name) => option("speaker", name, name || "Default speaker")),
  ));

  return ({ input, speaker, speakers, takes, exports, folder, isRecording }) => {
    fill(speakers);
    showChoice(speaker === null ? "none:" : `speaker:${speaker}`);
    list.disabled = isRecording;
    find("#speaker-hint", HTMLElement).textContent = speakers.length === 0
      ? "No speaker was found. You can still watch and record."
      : input.kind === "microphone" ? "Use headphones: a speaker can feed back into the microphone."
      : "";
    const isEmpty = takes.length + exports.length === 0;
    find("#folder", HTMLElement).textContent = `${isEmpty ? "None yet. They go to" : "In"} ${folder}`;
    find("#gone-folder", HTMLElement).textContent = folder;
    exports.slice(exportsShown).forEach(({ name, file }) => {
      const address = `api/exports/${++exportsShown}`;
      shelf.prepend(make("li", {}, make("a", { href: address, download: name, title: `Download ${file}` }, name)));
    });
    takes.slice(takesShown).forEach(({ name, seconds }) => {
      const address = `api/takes/${++takesShown}`;
      shelf.prepend(make(
        "li",
        {},
        make("a", { href: address, download: name, title: `Download it (${clock(seconds)})` }, name),
        make("audio", { src: address, controls: "", preload: "metadata", "aria-label": name }),
      ));
    });
  };
}
