import { find } from "./dom.js";
import { roundBelow } from "./numbers.js";
import { colours, Plot } from "./plot.js";

/** The scale never opens further than this, so that silence looks silent. */
const leastScale = 0.002;

/**
 * The waveform, with the envelope and its interval on both sides of it, and a mark under each onset.
 * @returns {(sound: Sound) => void}
 */
export function makeEnvelopeView(/** @type {Catalogue} */ catalogue) {
  /** @type {Column[]} */
  let columns = [];
  let scale = 0.5;
  const canvas = find("#envelope canvas", HTMLCanvasElement);
  const plot = new Plot(canvas, { left: 50, right: 14, top: 8, bottom: 10 }, () => {
    const step = roundBelow(scale);
    [-step, 0, step].forEach((level) => plot.rule(0.5 + level / scale / 2, String(Number(level.toPrecision(1)))));

    const { pen } = plot;
    between((column) => column.most, (column) => column.least, colours.wave);
    for (const sign of [1, -1]) {
      pen.globalAlpha = 0.4;
      between((column) => sign * column.upper, (column) => sign * column.lower, colours.envelope);
      pen.globalAlpha = 1;
      plot.trace(points((column) => sign * column.envelope));
      pen.strokeStyle = colours.envelope;
      pen.lineWidth = 1.25;
      pen.stroke();
    }

    points(() => 0).filter((_, i) => columns[i].hasOnset).forEach(([x]) => {
      plot.trace([[x, 0.07], [x - 0.004, 0], [x + 0.004, 0]]);
      pen.fillStyle = colours.envelope;
      pen.fill();
    });
  });

  /** @typedef {(column: Column) => number} Level */

  function points(/** @type {Level} */ level) {
    const first = catalogue.columns - columns.length;
    return columns.map((column, i) => [(first + i) / (catalogue.columns - 1), 0.5 + level(column) / scale / 2]);
  }

  function between(/** @type {Level} */ top, /** @type {Level} */ bottom, /** @type {string} */ colour) {
    plot.trace([...points(top), ...points(bottom).reverse()]);
    plot.pen.fillStyle = colour;
    plot.pen.fill();
  }

  return (sound) => {
    columns = [...sound.centres ? [] : columns, ...sound.columns].slice(-catalogue.columns);

    // The scale widens at once and narrows gently.
    const peak = 1.05 * Math.max(leastScale, ...columns.map((column) => Math.max(column.most, -column.least)));
    scale = sound.centres ? peak : Math.max(peak, scale * 0.97);
    plot.draw();
  };
}
