// What the hand is doing, which the studio cannot tell from requests alone.

/** Each page has names of its own, since several can be open. */
const page = Math.random().toString(36).slice(2);
let count = 0, isPointing = false;

/** @type {Element | null} */
let lastClicked = null;

/** The name of the drag, click or key press that is under way. Undo takes back all of one. */
export const gesture = () => `${page}-${count}`;

/** Whether the focus is where the pointer put it, so that letters are shortcuts and not a search in a list. */
export const isFocusFromPointer = () => isPointing;

export function watchGestures() {
  document.addEventListener("pointerdown", () => {
    count++;
    isPointing = true;
  }, true);
  document.addEventListener("keydown", ({ repeat, key }) => {
    count += repeat ? 0 : 1;
    isPointing &&= key !== "Tab";
  }, true);

  // When a click removes or moves a card, the second half of a double click lands on another's button.
  document.addEventListener("click", (event) => {
    const button = event.target instanceof Element ? event.target.closest("button") : null;
    if (event.detail < 2) {
      lastClicked = button;
    } else if (button !== null && button !== lastClicked) {
      event.stopPropagation();
    }
  }, true);
}
