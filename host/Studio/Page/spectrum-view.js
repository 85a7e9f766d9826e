import { find } from "./dom.js";
import { colours, hertzText, Plot } from "./plot.js";

const leastDecibels = -110, mostDecibels = -10;

/**
 * The spectrum of the input, filled, under that of the output. The two are lined up in time.
 * @returns {(sound: Sound) => void}
 */
export function makeSpectrumView() {
  /** @type {Pick<Sound, "lowestHertz" | "highestHertz" | "before" | "after">} */
  let now = { lowestHertz: 40, highestHertz: 20_000, before: [], after: [] };
  const height = (/** @type {number} */ decibels) => (decibels - leastDecibels) / (mostDecibels - leastDecibels);
  const points = (/** @type {number[]} */ levels) =>
    levels.map((level, i) => [(i + 0.5) / levels.length, height(level)]);
  const canvas = find("#spectrum canvas", HTMLCanvasElement);
  const plot = new Plot(canvas, { left: 52, right: 14, top: 8, bottom: 22 }, () => {
    for (let decibels = -100; decibels < mostDecibels; decibels += 20) {
      plot.rule(height(decibels), `−${-decibels} dB`);
    }
    for (const hertz of [100, 300, 1000, 3000, 10_000].filter((each) => each < now.highestHertz)) {
      plot.upright(Math.log(hertz / now.lowestHertz) / Math.log(now.highestHertz / now.lowestHertz), hertzText(hertz));
    }

    const { pen } = plot;
    plot.trace([[0, 0], ...points(now.before), [1, 0]]);
    Object.assign(pen, { fillStyle: colours.wave, globalAlpha: 0.75 });
    pen.fill();
    plot.trace(points(now.after));
    Object.assign(pen, { strokeStyle: colours.accent, globalAlpha: 1, lineWidth: 1.5 });
    pen.stroke();
  });

  return (sound) => {
    now = sound;
    plot.draw();
  };
}
