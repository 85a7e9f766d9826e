// Files on their way in and out. The studio gets a file's content, and never a path.
import { send } from "./api.js";
import { make } from "./dom.js";
import { complain } from "./messages.js";
import { work } from "./work.js";

/** @typedef {(file: File) => unknown} Receiver */

let mostBytes = Infinity;

/**
 * The newest upload to each slot. An older one is cancelled, or it could finish last and win.
 * @type {Map<string, AbortController>}
 */
const replacements = new Map();

export function limitUploads(/** @type {number} */ bytes) {
  mostBytes = bytes;
}

/**
 * Sends a file, with a message that can cancel it. Gives whether the studio took it.
 * @param {string} method
 * @param {string} path
 * @param {File} file
 * @param {{verb: string, stage?: string, grains?: string}} purpose
 */
export async function upload(method, path, file, { verb, ...query }, control = new AbortController()) {
  if (file.size > mostBytes) {
    complain(`${file.name}: the studio takes files of up to ${mostBytes / 2 ** 20} MB`);
    return false;
  }

  if (method === "PUT") {
    replacements.get(path)?.abort();
    replacements.set(path, control);
  }
  const request = { method, path, body: file, query: { ...query, name: file.name } };
  return await work(`${verb} ${file.name}…`, request, control) !== null;
}

/** Has the browser save what is at an address. */
export async function download(/** @type {string} */ path, /** @type {string} */ name) {
  const content = await (await send("GET", path))?.blob();
  if (content) {
    const link = make("a", { href: URL.createObjectURL(content), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }
}

/** Lets a file be dropped on an element. One that is inside it and takes files too comes first. */
export function takeDrops(/** @type {HTMLElement} */ element, /** @type {Receiver} */ receive) {
  element.addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) {
      event.preventDefault();
      event.stopPropagation();
      element.classList.add("over");
    }
  });
  element.addEventListener("dragleave", () => element.classList.remove("over"));
  element.addEventListener("drop", (event) => {
    const files = [...event.dataTransfer?.files ?? []];
    element.classList.remove("over");
    if (files.length > 0) {
      event.preventDefault();
      event.stopPropagation();
      return files.length === 1 ? receive(files[0]) : complain("Drop one file at a time.");
    }
  });
}

/** Makes a button take a file: dropped on it, or chosen after it is pressed. */
export function takeFiles(/** @type {HTMLButtonElement} */ button, /** @type {Receiver} */ receive) {
  takeDrops(button, receive);
  button.addEventListener("click", () => {
    const chooser = make("input", { type: "file" });
    chooser.addEventListener("change", () => chooser.files?.length && receive(chooser.files[0]));
    chooser.click();
  });
}
