// The stages' cards. Each is made once and then updated, so a control keeps the focus while the chain changes.
import { makeHeard, send, Settings } from "./api.js";
import { makeControl } from "./controls.js";
import { button, find, make } from "./dom.js";
import { makeDrawing } from "./drawing.js";
import { takeDrops, upload } from "./files.js";
import { makeLandscape } from "./landscape.js";
import { makeSideChain, makeSlot } from "./slots.js";

/** @typedef {{element: HTMLElement, update(stage: Stage, place: number, state: State): void}} Card */

/**
 * Stages that are played on a pad, and the parameters that it moves.
 * @type {Record<string, {make(stage: number, settings: Settings): Part, moves: string[]} | undefined>}
 */
const instruments = {
  modal: { make: makeDrawing, moves: [] },
  landscape: { make: makeLandscape, moves: ["x", "y"] },
};

const mostRows = 12;

/** These fill themselves, and have no place on a card. */
const unseenSlots = ["freeze", "recalled"];

/** @returns {(state: State) => void} */
export function makeRack(/** @type {Catalogue} */ { processors }) {
  const list = find("#stages", HTMLElement);
  /** @type {Map<number, Card>} */
  const cards = new Map();
  let isFirstState = true;
  find("#processors", HTMLElement).append(...processors.map(({ id, description }) =>
    button(id, () => send("POST", "stages", id), { title: description, "aria-label": `Add ${id}` })));

  return (state) => {
    const { stages, isBypassed } = state, focused = document.activeElement;
    for (const [id, card] of cards) {
      if (!stages.some((stage) => stage.id === id)) {
        card.element.remove();
        cards.delete(id);
      }
    }

    const added = stages.filter((stage) => !cards.has(stage.id));
    stages.forEach((stage, place) => {
      const processor = /** @type {Processor} */ (processors.find(({ id }) => id === stage.processor));
      const card = cards.get(stage.id) ?? makeCard(processor, stage.id);
      cards.set(stage.id, card);
      if (list.children[place] !== card.element) {
        list.insertBefore(card.element, list.children[place] ?? null);
      }
      card.update(stage, place, state);
    });

    // Moving or removing an element takes the focus from it.
    if (focused instanceof HTMLElement && focused !== document.activeElement) {
      (focused.isConnected ? focused : find("#processors button", HTMLElement)).focus();
    }
    if (added.length === 1 && !isFirstState) {
      cards.get(added[0].id)?.element.scrollIntoView({ block: "nearest", inline: "nearest" });
    }
    isFirstState = false;
    list.classList.toggle("bypassed", isBypassed);
    find("#no-stages", HTMLElement).hidden = stages.length > 0;
  };
}

/** Spreads a card's controls evenly over as few columns as hold them. They must be on the page by now. */
function balance(/** @type {HTMLElement} */ grid) {
  if (grid.style.length === 0) {
    const spans = [...grid.children].map((child) => Number(getComputedStyle(child).gridRowStart.split(" ")[1] ?? 1));
    const columns = (/** @type {number} */ rows) =>
      Math.ceil(spans.reduce((used, span) => span + (used % rows + span > rows ? rows * Math.ceil(used / rows) : used))
        / rows);
    let rows = mostRows;
    while (columns(mostRows) > 1 && columns(rows - 1) === columns(mostRows)) {
      rows--;
    }
    grid.style.setProperty("--rows", String(rows));
  }
}

/** @returns {Card} */
function makeCard(/** @type {Processor} */ processor, /** @type {number} */ id) {
  const settings = new Settings(id);
  const instrument = instruments[processor.id];
  const pad = instrument ? [instrument.make(id, settings)] : [];
  const slots = processor.slots.filter((slot) => !unseenSlots.includes(slot.id))
    .map((slot) => makeSlot(slot, id, processor.id === "texture" && slot.id === "model"));
  const controls = [
    ...slots,
    ...processor.sideChain ? [makeSideChain()] : [],
    ...processor.parameters.map((parameter) => makeControl(parameter, `stage${id}-${parameter.id}`, settings, {
      hasSlider: !instrument?.moves.includes(parameter.id),
      isIdle: (stage, { sideChain }) => (processor.sideChain?.includes(parameter.id) ? sideChain === null
        : processor.slots.some((slot) => parameter.id === (stage.models[slot.id] ? slot.overrides : slot.enables))),
    })),
  ];

  let place = 0;
  const act = (/** @type {string} */ sign, /** @type {string} */ label, /** @type {() => unknown} */ action) =>
    button(sign, action, { class: "quiet", title: label, "aria-label": label });
  const move = (/** @type {number} */ by) => send("PUT", `stages/${id}/place`, String(place + by));
  const earlier = act("←", `Move ${processor.id} earlier`, () => move(-1));
  const later = act("→", `Move ${processor.id} later`, () => move(1));
  const remove = act("✕", `Remove ${processor.id}`, () => send("DELETE", `stages/${id}`));
  const about = make("p", { class: "hint", title: processor.description }, make("span", {}, processor.description));
  const grid = make("div", { class: "controls" }, ...controls.map((control) => control.element));
  const element = make(
    "li",
    { class: "card stage", "aria-label": processor.id },
    make("div", { class: "title" }, make("h2", {}, processor.id), about, earlier, later, remove),
    make("div", { class: "body" }, ...pad.map((part) => part.element), grid),
  );
  if (slots.length > 0) {
    // What is dropped on a denoiser is far more often the sound to clean than its noise, which has its own zone.
    takeDrops(element, (file) => processor.id === "denoise" && !/\.json$/i.test(file.name)
      ? upload("POST", "files", file, { verb: "Opening" }).then((isOpen) => isOpen ? makeHeard() : undefined)
      : slots[0].fill(file));
  }

  return {
    element,
    update(stage, now, state) {
      place = now;
      balance(grid);
      earlier.ariaDisabled = String(place === 0);
      later.ariaDisabled = String(place === state.stages.length - 1);
      [...pad, ...controls].forEach((part) => part.update(stage, state));
    },
  };
}
