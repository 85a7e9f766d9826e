// The ways to start that an empty studio offers.
import { send } from "./api.js";
import { find } from "./dom.js";
import { takeFiles, upload } from "./files.js";
import { complain } from "./messages.js";

const starter = (/** @type {string} */ name) => find(`#start-${name}`, HTMLButtonElement);

const cleaning = "denoise keep=speech", following = "track bands=32";

/** Adds stages, unless a file has made them, and plays. */
const play = async (stages = "") => (!stages || await send("POST", "stages", stages)) && send("PUT", "playing", "true");

/**
 * @param {State["input"]["kind"]} kind
 * @param {string} name
 * @param {string} [stages]
 */
const start = async (kind, name, stages) => leaveJob() && await send("PUT", `input/${kind}`, name) && play(stages);

/** A job that is still being opened or learnt must not take over the next one. */
let opening = new AbortController();

function leaveJob() {
  opening.abort();
  return opening = new AbortController();
}

async function startAfresh() {
  leaveJob();
  await send("PUT", "playing", "false");
  await Promise.all([send("PUT", "bypass", "false"), send("DELETE", "side-chain"), send("DELETE", "stages")]);
}

/** @returns {(state: State) => void} */
export function makeWelcome() {
  let hasMicrophone = false;
  for (const [name, stages] of [["voice", cleaning], ["track", following]]) {
    takeFiles(starter(`${name}-file`), async (file) =>
      await upload("POST", "files", file, { verb: "Opening" }, leaveJob()) && play(stages));
    starter(name).addEventListener("click", () => (hasMicrophone
      ? start("microphone", "", stages)
      : complain("No microphone was found. Plug one in, and choose “Look for devices again”.")));
  }
  for (const stage of ["texture", "modal"]) {
    takeFiles(starter(stage), async (file) => await upload("POST", "files", file, {
      verb: "Learning from",
      stage,
      grains: String(find("#start-grains", HTMLInputElement).checked),
    }, leaveJob()) && start("silence", ""));
  }
  find("#new", HTMLElement).addEventListener("click", startAfresh);
  starter("denoise").addEventListener("click", () => start("preset", "demo", "denoise"));
  starter("rain").addEventListener("click", () => start("silence", "", "texture preset=rain"));
  starter("landscape").addEventListener("click", () => start("silence", "", "landscape"));

  return ({ isPlaying, stages, microphones }) => {
    const welcome = find("#welcome", HTMLElement), isEmpty = !isPlaying && stages.length === 0;
    if (!isEmpty && welcome.contains(document.activeElement)) {
      find("#play", HTMLElement).focus();
    }
    welcome.hidden = !isEmpty;
    hasMicrophone = microphones.length > 0;
  };
}
