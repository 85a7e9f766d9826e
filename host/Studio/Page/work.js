import { send } from "./api.js";
import { showBusy } from "./messages.js";

const pollMilliseconds = 150;
let running = 0;

// Leaving the page cancels its work, so the browser asks first.
addEventListener("beforeunload", (event) => running > 0 && event.preventDefault());

/**
 * Makes a request that takes a while, with a message that shows its progress and can cancel it.
 * @param {string} text
 * @param {{method: string, path: string, body: BodyInit, query?: Record<string, string>}} request
 */
export async function work(text, { method, path, body, query }, control = new AbortController()) {
  const job = Math.random().toString(36).slice(2), busy = showBusy(text, () => control.abort());
  const poll = setInterval(
    () => fetch(`api/jobs/${job}`).then((answer) => answer.json()).then(busy.show, () => {}), pollMilliseconds);
  running++;
  const response = await send(method, `${path}?${new URLSearchParams({ ...query, job })}`, body, control.signal);
  running--;
  clearInterval(poll);
  busy.remove();
  return response;
}
