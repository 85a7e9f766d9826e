// The export dialog, which offers only what the present input and chain can give.
import { settled } from "./api.js";
import { find, make } from "./dom.js";
import { takeDrops } from "./files.js";
import { complain, tell } from "./messages.js";
import { readSeconds } from "./numbers.js";
import { work } from "./work.js";

const dialog = find("#export-dialog", HTMLDialogElement);
const what = find("#export-what", HTMLSelectElement), format = find("#export-format", HTMLSelectElement);
const loudness = find("#export-loudness", HTMLSelectElement);
const field = (/** @type {string} */ name) => find(`#export-${name}`, HTMLInputElement);

const tableFormats = ["csv", "npy", "npz", "mat"];

/** @returns {(state: State) => void} */
export function makeExport(/** @type {Catalogue} */ { formats }) {
  /** @type {State} */
  let now;
  let lastJob = "";
  const has = (/** @type {string} */ processor) => now.stages.some((stage) => stage.processor === processor);
  const isEndless = () =>
    ["preset", "silence"].includes(now.input.kind) || (has("texture") && what.value === "sound");

  function offer() {
    const isSound = what.value === "sound", own = isEndless() ? null : now.timeline?.ownFormat;
    fill(format, (isSound ? [...new Set([...own ? [own] : [], ...formats])]
      : what.value === "onsets" ? [...tableFormats, "mid"]
      : tableFormats).map((extension) => [extension, `.${extension}`]));
    const shown = { sound: isSound, endless: isEndless(), generator: isSound && isEndless(), file: !isEndless() };
    Object.entries(shown).forEach(([name, isShown]) => dialog.querySelectorAll(`.for-${name}`).forEach((row) => {
      // A hidden field that was still validated would stop the export in silence.
      row.toggleAttribute("hidden", !isShown);
      row.lastElementChild?.toggleAttribute("disabled", !isShown);
    }));
    find("#export-title", HTMLElement).textContent = isEndless() ? "Export" : `Export all of ${now.input.name}`;
  }

  takeDrops(dialog, (file) => {
    const dropped = new DataTransfer();
    dropped.items.add(file);
    field("curves").files = dropped.files;
  });
  what.addEventListener("change", offer);
  find("#export", HTMLElement).addEventListener("click", () => {
    if (now.input.kind === "microphone" && !has("texture")) {
      complain("A microphone cannot be exported. Record it, and drop the recording here.");
      return;
    }

    // Choices are kept only while the job is the same.
    const job = JSON.stringify([now.input, now.timeline?.stamp, now.stages.map((stage) => stage.id)]);
    if (job !== lastJob) {
      dialog.querySelector("form")?.reset();
    }
    [lastJob, field("curves").value] = [job, ""];

    // A tracker passes the sound on as it is, so a chain that ends in one is there for its rows.
    const sound = [["sound", "The sound"]];
    const tracked = has("track") ? [["rows", "The tracker's rows"], ["onsets", "The tracker's onsets"]] : [];
    fill(what, [
      ...now.stages.every((stage) => stage.processor === "track") ? [...tracked, ...sound] : [...sound, ...tracked],
      ...has("denoise") ? [["activity", "Voice activity"]] : [],
    ]);
    offer();
    dialog.showModal();
  });
  find("#export-cancel", HTMLElement).addEventListener("click", () => dialog.close());
  dialog.addEventListener("submit", (event) => {
    event.preventDefault();
    dialog.close();
    return run(isEndless(), now.folder);
  });
  return (state) => void (now = state);
}

/** Keeps the choice while the options stay the same. */
function fill(/** @type {HTMLSelectElement} */ list, /** @type {string[][]} */ options) {
  if ([...list.options].map((option) => option.value).join() !== options.map(([value]) => value).join()) {
    list.replaceChildren(...options.map(([value, text]) => make("option", { value }, text)));
  }
}

async function run(/** @type {boolean} */ isEndless, /** @type {string} */ folder) {
  const isSound = what.value === "sound", curves = field("curves").files?.[0];
  const order = {
    what: what.value,
    format: format.value,
    loudness: isSound && loudness.value ? Number(loudness.value) : null,
    repair: !isEndless && field("repair").checked,
    seconds: isEndless ? readSeconds(field("seconds").value) : null,
    loop: isEndless && isSound && field("loop").checked,
    count: isEndless && isSound ? field("count").valueAsNumber : 1,
    curves: await curves?.text().catch(() => null),
  };
  if (order.curves === null) {
    complain(`${curves?.name} has changed or gone. Choose it again.`);
    return;
  }

  await settled();
  const response = await work("Exporting…", { method: "POST", path: "exports", body: JSON.stringify(order) });
  if (response) {
    const { remarks, number, name } = /** @type {ExportAnswer} */ (await response.json());
    const done = order.count === 1 ? `Exported ${name}` : `Exported ${order.count} files to ${folder}`;
    tell([done, ...remarks].join(". "), remarks.length > 0);
    if (order.count === 1) {
      make("a", { href: `api/exports/${number}`, download: name }).click();
    }
  }
}
