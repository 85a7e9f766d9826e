// How a slider's travel, from 0 to 1, is spread over a parameter's range.
import { clamp, roundBelow } from "./numbers.js";

/** @typedef {{steps: number, toValue(share: number): number, toShare(value: number): number}} Taper */

const usualSteps = 200;

/**
 * Ranges that span decades are logarithmic. One from zero, with its default near there, is cubic.
 * @param {Parameter} parameter
 * @returns {Taper}
 */
export function taperOf({ minimum, maximum, isInteger, default: usual }) {
  const span = maximum - minimum;
  const isCounted = isInteger && span <= usualSteps;
  const ratio = !isCounted && minimum > 0 && maximum >= 20 * minimum ? maximum / minimum : 0;
  const power = !isCounted && minimum === 0 && usual <= maximum / 8 && (usual > 0 || isInteger) ? 3 : 1;

  // An even step is a round number, so that a slider can rest on 0 or on 18.
  const step = isCounted ? 1 : roundBelow(span / 100);
  const isEven = !ratio && power === 1;
  return {
    steps: isEven ? Math.round(span / step) : usualSteps,
    toValue(share) {
      const exact = ratio ? minimum * ratio ** share : minimum + span * share ** power;
      const rounded = isEven ? Math.round(exact / step) * step : exact;
      return clamp(isInteger ? Math.round(exact) : Number(rounded.toPrecision(isEven ? 6 : 3)), minimum, maximum);
    },
    toShare(value) {
      const inside = clamp(value, minimum, maximum);
      return ratio ? Math.log(inside / minimum) / Math.log(ratio) : ((inside - minimum) / span) ** (1 / power);
    },
  };
}
