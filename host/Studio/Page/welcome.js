// The ways to start that an empty studio offers.
import { send } from "./api.js";
import { find } from "./dom.js";
import { takeFiles, upload } from "./files.js";
import { complain } from "./messages.js";

const starter = (/** @type {string} */ name) => find(`#start-${name}`, HTMLButtonElement);

/**
 * Adds stages, unless a file has made them, and plays an input through them.
 * @param {State["input"]["kind"]} kind
 * @param {string} name
 * @param {string} [stages]
 */
async function start(kind, name, stages) {
  return await send("PUT", `input/${kind}`, name)
    && (!stages || await send("POST", "stages", stages))
    && send("PUT", "playing", "true");
}

/** @returns {(state: State) => void} */
export function makeWelcome() {
  let hasMicrophone = false;
  starter("track").addEventListener("click", () => (hasMicrophone
    ? start("microphone", "", "track bands=32")
    : complain("No microphone was found. Plug one in, and choose “Look for devices again”.")));
  starter("denoise").addEventListener("click", () => start("preset", "demo", "denoise"));
  starter("landscape").addEventListener("click", () => start("silence", "", "landscape"));
  for (const stage of ["texture", "modal"]) {
    takeFiles(starter(stage), async (file) =>
      await upload("POST", "files", file, { verb: "Learning from", stage }) && start("silence", ""));
  }

  return ({ isPlaying, stages, microphones }) => {
    const welcome = find("#welcome", HTMLElement), isEmpty = !isPlaying && stages.length === 0;
    if (!isEmpty && welcome.contains(document.activeElement)) {
      find("#play", HTMLElement).focus();
    }
    welcome.hidden = !isEmpty;
    hasMicrophone = microphones.length > 0;
  };
}
