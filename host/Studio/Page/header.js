// The transport, the meters and the set-up's buttons, with their keys.
import { send, settled } from "./api.js";
import { find } from "./dom.js";
import { download } from "./files.js";
import { isFocusFromPointer, watchGestures } from "./gestures.js";
import { dismissAll } from "./messages.js";
import { clock } from "./numbers.js";

const named = (/** @type {string} */ id) => find(`#${id}`, HTMLButtonElement);
const play = named("play"), bypass = named("bypass"), record = named("record");
const undo = named("undo"), redo = named("redo");

/** @returns {(state: State) => void} */
export function makeHeader() {
  let now = { isPlaying: false, isBypassed: false, isRecording: false };
  play.addEventListener("click", () => send("PUT", "playing", String(!now.isPlaying)));
  bypass.addEventListener("click", () => send("PUT", "bypass", String(!now.isBypassed)));
  record.addEventListener("click", () => send("PUT", "recording?once=true", String(!now.isRecording)));
  undo.addEventListener("click", () => settled().then(() => send("POST", "undo")));
  redo.addEventListener("click", () => settled().then(() => send("POST", "redo")));
  watchGestures();
  named("save").addEventListener("click", save);
  document.addEventListener("keydown", pressShortcut);

  // After a click, Space should play or stop, and not press that button again.
  document.addEventListener("click", ({ target, detail }) =>
    detail > 0 && target instanceof Element && target.closest("button")?.blur());

  return (state) => {
    now = state;
    play.textContent = state.isPlaying ? "Stop" : "Play";
    bypass.ariaPressed = String(state.isBypassed);
    record.ariaPressed = String(state.isRecording);
    named("new").disabled = state.isRecording;
    undo.disabled = !state.canUndo;
    redo.disabled = !state.canRedo;
    const isListening = state.isPlaying && state.input.kind === "microphone";
    document.title = `${isListening ? "● Microphone on · " : ""}PadRealtime studio`;
  };
}

export function showMeters(/** @type {Sound | undefined} */ sound) {
  const meter = (/** @type {string} */ id, /** @type {string | undefined} */ text, isBad = false) => {
    const element = find(`#${id}`, HTMLElement);
    element.textContent = text ?? "–";
    element.classList.toggle("bad", isBad);
  };
  const devices = sound?.deviceLatency ? ` + ${sound.deviceLatency.toFixed(0)} ms` : "";
  const dropped = sound?.droppedFrames ? `, ${sound.droppedFrames} frames lost` : "";
  meter("load", sound && `${(100 * sound.load).toFixed(1)}%`, (sound?.load ?? 0) > 0.7);
  meter("latency", sound && `${sound.chainLatency.toFixed(1)} ms${devices}`);
  meter("xruns", sound && `${sound.xruns}${dropped}`, Boolean(sound?.xruns || dropped));
  find("#clipping", HTMLElement).hidden = !sound?.isClipping;
  record.textContent = sound && record.ariaPressed === "true" ? clock(sound.takeSeconds) : "Record";
  record.ariaLabel = "Record";
}

async function save() {
  // Leaving a field sends what has been typed in it.
  const field = document.activeElement;
  if (field instanceof HTMLInputElement) {
    field.blur();
    field.focus();
  }
  await settled();
  await download("setup", "setup.json");
}

/** A key is a shortcut only where it has no other meaning. */
function pressShortcut(/** @type {KeyboardEvent} */ event) {
  const within = (/** @type {string} */ selector) => event.target instanceof Element && event.target.matches(selector);
  const key = event.key.toLowerCase(), isTyping = within("input[type=text]");
  const history = isTyping ? undefined : event.shiftKey || key === "y" ? redo : undo;
  const [save, exporter] = event.shiftKey ? [] : [named("save"), named("export")];
  const shortcut = event.altKey || event.repeat || within("dialog *") ? undefined
    : event.ctrlKey || event.metaKey ? { s: save, e: exporter, z: history, y: history }[key]
    : event.shiftKey || isTyping || (within("select") && !isFocusFromPointer()) ? undefined
    : { b: bypass, r: record, " ": within("button, audio, select, [type=checkbox]") ? undefined : play }[key];
  if (shortcut) {
    event.preventDefault();
    shortcut.click();
  } else if (key === "escape") {
    dismissAll();
  }
}
