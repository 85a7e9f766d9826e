// Addresses are relative, so each carries the token that is in the page's own.
import { gesture } from "./gestures.js";
import { complain } from "./messages.js";

/**
 * Makes a request. A failure is shown to the user, and gives null.
 * @param {string} method
 * @param {string} path
 * @param {BodyInit | null} body
 * @param {AbortSignal | null} signal
 */
export async function send(method, path, body = null, signal = null) {
  try {
    const response = await fetch(`api/${path}`, { method, body, signal });
    if (response.ok) {
      return response;
    }
    complain(await response.text());
  } catch {
    if (!signal?.aborted) {
      complain(body instanceof File ? `${body.name} could not be read or sent.` : "The studio does not answer.");
    }
  }
  return null;
}

/**
 * @param {string} path
 * @returns {Promise<unknown>}
 */
export const get = async (path) => (await send("GET", path))?.json() ?? null;

/** Starts the sound, unless that would turn a microphone on or needs a file that is not here. */
export async function makeHeard() {
  const state = /** @type {State | null} */ (await get("state"));
  const { kind, name } = state?.input ?? {};
  if (state && !state.isPlaying && kind !== "microphone" && (kind !== "file" || name === state.file)) {
    await send("PUT", "playing", "true");
  }
}

/** @type {Promise<unknown>} */
let everySetting = Promise.resolve();

/** Resolves once everything that has been set is in force. */
export const settled = () => everySetting;

/** Settings that wait for a stage's request in flight: only the newest value of each is sent. */
export class Settings {
  /** @type {Map<string, string | number>} */
  #waiting = new Map();
  /** @type {Promise<boolean>} */
  #last = Promise.resolve(true);
  #path;
  #gesture = "";

  constructor(/** @type {number} */ stage) {
    this.#path = `stages/${stage}/parameters`;
  }

  /**
   * @param {Record<string, string | number>} values
   * @returns {Promise<boolean>} Whether they were accepted.
   */
  set(values) {
    if (this.#waiting.size === 0) {
      this.#last = this.#last.then(() => this.#sendWaiting());
      everySetting = Promise.all([everySetting, this.#last]).then(() => {});
    }
    this.#gesture = gesture();
    Object.entries(values).forEach(([id, value]) => this.#waiting.set(id, value));
    return this.#last;
  }

  async #sendWaiting() {
    const text = [...this.#waiting].map(([id, value]) => `${id}=${value}`).join(" ");
    this.#waiting.clear();
    return (await send("PUT", `${this.#path}?gesture=${this.#gesture}`, text)) !== null;
  }
}

/**
 * Follows the studio. The next frame is asked for only when the last has been drawn, so a hidden tab costs nothing.
 * @param {{state(state: State): void, frame(frame: Frame): void, lost(): void}} page
 */
export function follow(page) {
  const address = new URL("api/live", location.href);
  address.protocol = "ws:";
  const socket = new WebSocket(address);
  const ask = () => socket.readyState === WebSocket.OPEN && socket.send("next");
  socket.addEventListener("open", ask);
  socket.addEventListener("message", (event) => {
    /** @type {State | Frame} */
    const message = JSON.parse(event.data);
    if (message.type === "state") {
      page.state(message);
    } else {
      requestAnimationFrame(ask);
      page.frame(message);
    }
  });

  // A connection can be lost while the studio goes on, as when the computer sleeps.
  socket.addEventListener("close", async () => {
    const isThere = await fetch("api/state").then((response) => response.ok, () => false);
    return isThere ? setTimeout(() => follow(page), 500) : page.lost();
  });
}
