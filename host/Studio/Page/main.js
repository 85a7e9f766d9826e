// Joins the page's parts. The studio holds all of the state, and each part shows its share of it.
import { follow, get, makeHeard } from "./api.js";
import { makeBandView } from "./band-view.js";
import { find } from "./dom.js";
import { makeInput, makeOutput } from "./ends.js";
import { makeEnvelopeView } from "./envelope-view.js";
import { makeExport } from "./export.js";
import { limitUploads, takeDrops, takeFiles, upload } from "./files.js";
import { makeHeader, showMeters } from "./header.js";
import { tell } from "./messages.js";
import { makeRack } from "./rack.js";
import { makeSpectrumView } from "./spectrum-view.js";
import { makeTimeline } from "./timeline.js";
import { makeWelcome } from "./welcome.js";

const catalogue = /** @type {Catalogue} */ (await get("catalogue"));
const timeline = makeTimeline();
const parts = [
  makeHeader(), makeWelcome(), timeline.state, makeInput(catalogue), makeRack(catalogue), makeOutput(),
  makeExport(catalogue), showTracked,
];
const views = [makeEnvelopeView(catalogue), makeBandView(catalogue), makeSpectrumView(), timeline.sound];

limitUploads(catalogue.mostUploadBytes);
takeDrops(document.body, open);
takeFiles(find("#open", HTMLButtonElement), open);
takeFiles(find("#choose-sound", HTMLButtonElement), open);
follow({
  state: (state) => parts.forEach((show) => show(state)),
  frame({ notice, isWarning, sound }) {
    showMeters(sound);
    if (sound) {
      views.forEach((show) => show(sound));
    }
    if (notice) {
      tell(notice, isWarning);
    }
  },
  lost: () => find("#gone", HTMLDialogElement).showModal(),
});

async function open(/** @type {File} */ file) {
  return await upload("POST", "files", file, { verb: "Opening" }) && makeHeard();
}

function showTracked(/** @type {State} */ { stages, isPlaying }) {
  const place = stages.findLastIndex((stage) => stage.processor === "track");
  const where = place < 0 ? "of the output" : `at stage ${place + 1}`;
  find("#tracked", HTMLElement).textContent = isPlaying ? where : "· stopped; press Play";
  find("#views", HTMLElement).classList.toggle("stopped", !isPlaying);
}
