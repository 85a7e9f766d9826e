// Text reaches the page only as text nodes and attribute values, so no name can ever be taken for markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  element.append(...children);
  return element;
}

/**
 * @param {string} text
 * @param {() => unknown} action
 * @param {Record<string, string>} attributes
 */
export function button(text, action, attributes = {}) {
  const element = make("button", attributes, text);
  element.addEventListener("click", action);
  return element;
}

/**
 * @template {Element} Type
 * @param {string} selector
 * @param {new () => Type} type
 */
export function find(selector, type) {
  const element = document.querySelector(selector);
  if (!(element instanceof type)) {
    throw new Error(`The page has no ${selector}.`);
  }
  return element;
}

/**
 * Passes a value on only when it differs from the last, so that what has the focus is not rebuilt.
 * @template Value
 * @param {(value: Value) => unknown} show
 */
export function whenChanged(show) {
  let last = "";
  return (/** @type {Value} */ value) => {
    const key = JSON.stringify([value]);
    if (key !== last) {
      last = key;
      show(value);
    }
  };
}

/**
 * Reports a drag as shares of an element's width and height, which may be outside 0 to 1.
 * @param {HTMLElement} element
 * @param {(across: number, down: number, isFirst: boolean) => void} move
 * @param {() => void} end
 */
export function onDrag(element, move, end = () => {}) {
  const report = (/** @type {PointerEvent} */ event, /** @type {boolean} */ isFirst) => {
    const box = element.getBoundingClientRect();
    move((event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height, isFirst);
  };
  element.addEventListener("pointerdown", (event) => {
    if (event.button === 0) {
      element.setPointerCapture(event.pointerId);
      report(event, true);
    }
  });
  element.addEventListener("pointermove", (event) =>
    element.hasPointerCapture(event.pointerId) && report(event, false));
  element.addEventListener("lostpointercapture", end);
}
