import { button, find, make } from "./dom.js";

const mostShown = 4;
const noticeMilliseconds = 8000;
const list = find("#messages", HTMLElement);

/**
 * @param {string} text
 * @param {"error" | "notice" | "busy"} kind
 * @param {() => void} [cancel]
 */
function show(text, kind, cancel) {
  const message = make("div", { class: kind, role: kind === "error" ? "alert" : "status" }, make("p", {}, text));
  message.append(cancel
    ? button("Cancel", cancel, { class: "quiet" })
    : button("✕", () => message.remove(), { class: "quiet", "aria-label": "Dismiss" }));
  const others = [...list.querySelectorAll("div:not(.busy)")].reverse();
  others.filter((other, age) => age >= mostShown - 1 || other.firstChild?.textContent === text)
    .forEach((other) => other.remove());
  list.append(message);
  return message;
}

/** Stays until it is dismissed. */
export const complain = (/** @type {string} */ text) => show(text, "error");

/** @type {HTMLElement | undefined} */
let lastWarning;

/** A warning, such as a lost microphone's, stays until the next takes its place. */
export function tell(/** @type {string} */ text, isWarning = false) {
  const message = show(text, "notice");
  if (isWarning) {
    lastWarning?.remove();
    lastWarning = message;
  } else {
    setTimeout(() => message.remove(), noticeMilliseconds);
  }
}

/** Its bar only moves to and fro until it is given a share that is done. */
export function showBusy(/** @type {string} */ text, /** @type {() => void} */ cancel) {
  const message = show(text, "busy", cancel), bar = make("progress", { "aria-label": text });
  message.firstElementChild?.append(bar);
  return { show: (/** @type {number | null} */ share) => share && (bar.value = share), remove: () => message.remove() };
}

export const dismissAll = () => list.querySelectorAll("div:not(.busy)").forEach((message) => message.remove());
