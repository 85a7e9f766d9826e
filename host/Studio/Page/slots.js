import { makeHeard, send } from "./api.js";
import { button, make, whenChanged } from "./dom.js";
import { download, takeDrops, takeFiles, upload } from "./files.js";

/**
 * The place for one of a stage's models: it takes a recording to learn from, or a model file.
 * @param {Slot} slot
 * @param {number} stage
 * @param {boolean} offersGrains
 * @returns {Part & {fill(file: File): unknown}}
 */
export function makeSlot(slot, stage, offersGrains) {
  const path = `stages/${stage}/models/${slot.id}`;
  const prompt = slot.learns ? "Drop a recording or a model, " : "Drop a file, ";
  const zone = make("button", { class: "zone" });
  const grains = make("input", { type: "checkbox" });
  const verb = slot.learns ? "Learning from" : "Reading";
  const fill = async (/** @type {File} */ file) =>
    await upload("PUT", path, file, { verb, grains: String(grains.checked) }) && makeHeard();
  takeFiles(zone, fill);

  let name = "";
  const save = button("Save", () => download(path, savedName(name, slot)), quiet(`Save the ${slot.noun}`));
  const clear = button("✕", () => send("DELETE", path).then(() => zone.focus()), quiet(`Clear the ${slot.noun}`));
  const element = make("div", { class: "slot" }, make("div", {}, make("span", {}, slot.noun), save, clear), zone);
  takeDrops(element, fill);
  if (offersGrains) {
    element.classList.add("grains");
    element.append(make("label", { title: "The model then contains the recording." }, grains, "Learn with grains"));
  }
  if (slot.examples.length > 0) {
    element.classList.add("examples");
    element.append(makeExamples(slot, path));
  }

  const show = whenChanged((/** @type {string | undefined} */ filled) => {
    name = filled ?? "";
    zone.replaceChildren(...filled === undefined ? [prompt, make("span", {}, "or choose one")] : [filled]);
    zone.ariaLabel = `${slot.noun}: ${filled ?? "none"}. Choose a file`;
    save.hidden = clear.hidden = filled === undefined;
    element.classList.toggle("filled", filled !== undefined);
    element.classList.toggle("missing", filled === undefined && slot.isRequired);
  });
  return { element, fill, update: (state) => show(state.models[slot.id]?.name) };
}

/**
 * The place for a second sound, which all stages that take one share.
 * @returns {Part}
 */
export function makeSideChain() {
  const zone = make("button", { class: "zone" });
  const clear = button("✕", () => send("DELETE", "side-chain").then(() => zone.focus()), quiet("Clear the side chain"));
  const element = make("div", { class: "slot" }, make("div", {}, make("span", {}, "side chain"), clear), zone);
  takeFiles(zone, (file) => upload("PUT", "side-chain", file, { verb: "Opening" }));
  const show = whenChanged((/** @type {string | null} */ name) => {
    zone.replaceChildren(...name === null ? ["Drop a second sound, ", make("span", {}, "or choose one")] : [name]);
    zone.ariaLabel = `side chain: ${name ?? "none"}. Choose a file`;
    clear.hidden = name === null;
    element.classList.toggle("filled", name !== null);
  });
  return { element, update: (_, state) => show(state.sideChain) };
}

const quiet = (/** @type {string} */ label) => ({ class: "quiet", "aria-label": label, title: label });

/** @type {(name: string, slot: Slot) => string} */
const savedName = (name, slot) => `${name.replace(/\.\w{1,4}$/, "")}.${slot.id === "excitation" ? "csv" : "json"}`;

function makeExamples(/** @type {Slot} */ slot, /** @type {string} */ path) {
  const list = make(
    "select",
    { "aria-label": `Built-in ${slot.noun}` },
    make("option", { value: "", disabled: "", selected: "" }, "or take a preset"),
    ...slot.examples.map((name) => make("option", {}, name)),
  );
  list.addEventListener("change", () => send("PUT", `${path}?${new URLSearchParams({ example: list.value })}`));
  list.addEventListener("blur", () => (list.value = ""));
  return list;
}
