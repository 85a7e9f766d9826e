import { clamp } from "./numbers.js";

const style = getComputedStyle(document.documentElement);
const colour = (/** @type {string} */ name) => style.getPropertyValue(`--${name}`);

export const colours = {
  accent: colour("accent"),
  edge: colour("edge"),
  envelope: colour("envelope"),
  muted: colour("muted"),
  text: colour("text"),
  wave: colour("wave"),
};

/** @type {(hertz: number) => string} */
export const hertzText = (hertz) => (hertz < 1000 ? `${hertz} Hz` : `${hertz / 1000} kHz`);

/** A canvas that stays sharp at any size. Its painter draws in CSS pixels, from the corner of the margins. */
export class Plot {
  width = 0;
  height = 0;
  #canvas;
  #margins;
  #paint;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {{left: number, right: number, top: number, bottom: number}} margins
   * @param {() => void} paint
   */
  constructor(canvas, margins, paint) {
    this.#canvas = canvas;
    this.#margins = margins;
    this.#paint = paint;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  draw() {
    const canvas = this.#canvas, { left, right, top, bottom } = this.#margins, scale = devicePixelRatio;
    const across = Math.round(canvas.clientWidth * scale), down = Math.round(canvas.clientHeight * scale);
    if (canvas.width !== across || canvas.height !== down) {
      [canvas.width, canvas.height] = [across, down];
    }

    this.width = canvas.clientWidth - left - right;
    this.height = canvas.clientHeight - top - bottom;
    this.pen.clearRect(0, 0, across, down);
    if (this.width > 0 && this.height > 0) {
      this.pen.save();
      this.pen.setTransform(scale, 0, 0, scale, left * scale, top * scale);
      this.pen.lineJoin = "round";
      this.#paint();
      this.pen.restore();
    }
  }

  /** @type {(text: string, x: number, y: number, align?: CanvasTextAlign) => void} */
  label(text, x, y, align = "center") {
    this.pen.save();
    Object.assign(this.pen, { fillStyle: colours.muted, font: "10px system-ui", textBaseline: "middle" });
    this.pen.textAlign = align;
    this.pen.fillText(text, x, y);
    this.pen.restore();
  }

  /** A line of the grid with its label, at a share of the height from the bottom. */
  rule(/** @type {number} */ share, /** @type {string} */ text) {
    this.pen.fillStyle = colours.edge;
    this.pen.fillRect(0, Math.round((1 - share) * this.height), this.width, 1);
    this.label(text, -6, (1 - share) * this.height, "right");
  }

  /** The same, upright, at a share of the width. */
  upright(/** @type {number} */ share, /** @type {string} */ text) {
    this.pen.fillStyle = colours.edge;
    this.pen.fillRect(Math.round(share * this.width), 0, 1, this.height);
    this.label(text, share * this.width, this.height + 11);
  }

  /**
   * Starts a path through points that are given as shares of the width, and of the height from the bottom.
   * @param {number[][]} points
   */
  trace(points) {
    this.pen.beginPath();
    points.forEach(([across, up]) => this.pen.lineTo(across * this.width, (1 - clamp(up, 0, 1)) * this.height));
  }
}
