// A control for each kind of parameter, made from its declaration alone.
import { button, make } from "./dom.js";
import { echo } from "./echo.js";
import { taperOf } from "./taper.js";

/** @typedef {{inputs: HTMLElement[], show(value: number): void}} Face */
/** @typedef {(value: number | string) => void} Setter */

/** Past this, a whole number is a name for something, such as a seed, and a slider would mean nothing. */
const mostSliderValues = 100_000;

/**
 * @param {Parameter} parameter
 * @param {string} id The id of its main input.
 * @param {import("./api.js").Settings} settings
 * @param {{hasSlider: boolean, isIdle(stage: Stage, state: State): boolean}} options
 * @returns {Part}
 */
export function makeControl(parameter, id, settings, { hasSlider, isIdle }) {
  let value = parameter.default;
  const latest = echo(() => face.show(value));
  const set = (/** @type {number | string} */ next) => latest.during(settings.set({ [parameter.id]: next }));
  const isBare = parameter.kind === "number"
    && (!hasSlider || (parameter.isInteger && parameter.maximum - parameter.minimum > mostSliderValues));
  const element = make("div", { class: `control ${parameter.kind}${isBare ? " bare" : ""}` });
  element.title = parameter.description + (parameter.kind === "number" ? ` Takes ${parameter.range}.` : "");
  if (parameter.kind !== "button") {
    element.append(make("label", { for: id }, parameter.name));
  }

  const face = parameter.kind === "switch" ? switchFace(element, set)
    : parameter.kind === "choice" ? choiceFace(element, parameter, set)
    : parameter.kind === "button" ? buttonFace(element, parameter, settings)
    : numberFace(element, parameter, set, !isBare);
  face.inputs[0].id = id;
  return {
    element,
    update(stage, state) {
      value = stage.values[parameter.id] ?? parameter.default;
      face.inputs.forEach((input) => input.toggleAttribute("disabled", isIdle(stage, state)));
      latest.arrived();
    },
  };
}

/** @type {(parent: HTMLElement, set: Setter) => Face} */
function switchFace(parent, set) {
  const box = parent.appendChild(make("input", { type: "checkbox", role: "switch" }));
  box.addEventListener("change", () => set(box.checked ? "on" : "off"));
  return { inputs: [box], show: (value) => void (box.checked = value !== 0) };
}

/** @type {(parent: HTMLElement, parameter: Parameter, set: Setter) => Face} */
function choiceFace(parent, { keywords }, set) {
  const list = parent.appendChild(make("select", {}, ...keywords.map(({ word }) => make("option", {}, word))));
  list.addEventListener("change", () => set(list.value));
  return {
    inputs: [list],
    show: (value) => void (list.selectedIndex = keywords.findIndex((keyword) => keyword.value === value)),
  };
}

/** @type {(parent: HTMLElement, parameter: Parameter, settings: import("./api.js").Settings) => Face} */
function buttonFace(parent, { id, name, maximum }, settings) {
  return { inputs: [parent.appendChild(button(name, () => settings.set({ [id]: maximum })))], show() {} };
}

/** @type {(parent: HTMLElement, parameter: Parameter, set: Setter, hasSlider: boolean) => Face} */
function numberFace(parent, parameter, set, hasSlider) {
  const taper = taperOf(parameter);
  const field = make("input", { type: "text", inputmode: "decimal", autocomplete: "off", spellcheck: "false" });
  const unit = make("span", { class: "unit" });
  const slider = make("input", { type: "range", max: taper.steps, "aria-label": parameter.name });
  const keywords = parameter.keywords.map(({ word, value }) => ({
    value,
    toggle: button(word, () => choose(shown !== value ? value : usualNumber(parameter))),
  }));
  let shown = parameter.default, isTyping = false;
  const wordFor = (/** @type {number} */ value) => parameter.keywords.find((each) => each.value === value)?.word;

  function choose(/** @type {number} */ value) {
    show(value);
    set(wordFor(value) ?? value);
  }

  function show(/** @type {number} */ value) {
    const word = wordFor(value);
    const text = word ?? numberText(value, parameter.isInteger);
    shown = value;
    field.value = isTyping ? field.value : text;
    unit.textContent = word ? "" : parameter.unit;

    // Near the ends of a taper several steps can share one value, and the keys must be able to cross them.
    if (taper.toValue(slider.valueAsNumber / taper.steps) !== value) {
      slider.valueAsNumber = Math.round(taper.toShare(value) * taper.steps);
    }
    slider.style.setProperty("--filled", `${100 * slider.valueAsNumber / taper.steps}%`);
    slider.ariaValueText = `${text} ${unit.textContent}`.trim();
    keywords.forEach((keyword) => (keyword.toggle.ariaPressed = String(keyword.value === value)));
  }

  field.addEventListener("input", () => (isTyping = true));
  field.addEventListener("blur", () => (isTyping = false));
  field.addEventListener("change", () => {
    const text = plainNumber(field.value, parameter.unit), value = Number(text || NaN);
    isTyping = false;
    return value >= parameter.minimum && value <= parameter.maximum ? choose(value) : set(text);
  });

  // A setting that is not live rebuilds the chain, so it waits for the slider to be let go.
  slider.addEventListener("input", () => show(taper.toValue(slider.valueAsNumber / taper.steps)));
  slider.addEventListener(parameter.isLive ? "input" : "change", () => set(shown));
  slider.addEventListener("dblclick", () => choose(parameter.default));

  const toggles = keywords.map((keyword) => keyword.toggle);
  parent.append(field, unit, ...hasSlider ? [make("div", { class: "track" }, slider, ...toggles)] : []);
  return { inputs: [field, slider, ...toggles], show };
}

/** Takes off a unit, and reads a comma as a decimal mark unless it could mark thousands. */
function plainNumber(/** @type {string} */ typed, /** @type {string} */ unit) {
  const text = typed.replaceAll(/\s/g, "").replace("−", "-");
  const hasUnit = text.toLowerCase().endsWith(unit.toLowerCase()) && /\d/.test(text);
  return text.slice(0, text.length - (hasUnit ? unit.length : 0)).replace(/,(?=\d{1,2}$)/, ".");
}

/** The default, unless that is a keyword's number. */
function usualNumber(/** @type {Parameter} */ parameter) {
  return parameter.keywords.some(({ value }) => value === parameter.default) ? parameter.minimum : parameter.default;
}

function numberText(/** @type {number} */ value, /** @type {boolean} */ isInteger) {
  return isInteger ? String(value)
    : Math.abs(value) >= 1e5 ? Number(value.toPrecision(3)).toExponential().replace("+", "")
    : String(Number(value.toPrecision(5)));
}
