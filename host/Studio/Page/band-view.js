import { find, make } from "./dom.js";
import { clamp } from "./numbers.js";
import { hertzText, Plot } from "./plot.js";

const leastDecibels = -80, mostDecibels = -10;
const stops = [[15, 19, 24], [32, 42, 84], [36, 112, 138], [95, 212, 196], [255, 226, 150]];

/** Red, green, blue and opacity for each of 256 levels. */
const palette = Array.from({ length: 256 }, (_, level) => {
  const place = level / 256 * (stops.length - 1), low = stops[Math.floor(place)], high = stops[Math.floor(place) + 1];
  return [...low.map((part, i) => part + (high[i] - part) * (place % 1)), 255];
});

/**
 * Each band's envelope as a stripe that scrolls to the left.
 * @returns {(sound: Sound) => void}
 */
export function makeBandView(/** @type {Catalogue} */ { columns, columnsPerSecond }) {
  const key = find("#band-scale", HTMLElement);
  key.textContent = `${leastDecibels} to ${mostDecibels} dB`.replaceAll("-", "−");
  key.style.setProperty("--ramp", `linear-gradient(90deg, ${stops.map((stop) => `rgb(${stop})`)})`);

  /** @type {number[]} */
  let centres = [];
  let image = new ImageData(columns, 1);
  const picture = make("canvas", { width: columns, height: 1 });
  const plot = new Plot(find("#bands canvas", HTMLCanvasElement), { left: 50, right: 14, top: 6, bottom: 22 }, () => {
    const seconds = columns / columnsPerSecond;
    for (let ago = 0; ago < seconds; ago++) {
      plot.upright(1 - ago / seconds, ago === 0 ? "now" : `−${ago} s`);
    }

    plot.pen.imageSmoothingEnabled = false;
    plot.pen.drawImage(picture, 0, 0, plot.width, plot.height);
    const every = Math.ceil(centres.length * 28 / plot.height);
    centres.forEach((hertz, band) => band % every === Math.floor(every / 2) && plot.label(
      hertzText(Number(hertz.toPrecision(2))),
      -6,
      plot.height * (1 - (band + 0.5) / centres.length),
      "right",
    ));
  });

  return (sound) => {
    if (sound.centres) {
      centres = sound.centres;
      image = new ImageData(columns, (picture.height = centres.length));
    }

    // Shifting every pixel shifts every row, and what wraps round is then overwritten.
    image.data.copyWithin(0, 4 * sound.columns.length);
    sound.columns.forEach((column, i) => column.bands.forEach((decibels, band) => image.data.set(
      palette[Math.round(255 * clamp((decibels - leastDecibels) / (mostDecibels - leastDecibels), 0, 1))],
      4 * ((centres.length - band) * columns - sound.columns.length + i),
    )));
    picture.getContext("2d")?.putImageData(image, 0, 0);
    plot.draw();
  };
}
