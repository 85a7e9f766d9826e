/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/**
 * The largest of 1, 2 or 5 times a power of ten that is no more than a limit.
 * @type {(limit: number) => number}
 */
export const roundBelow = (limit) =>
  [5, 2, 1].map((digit) => digit * 10 ** Math.floor(Math.log10(limit))).find((size) => size <= limit) ?? limit;

/** Minutes and seconds, rounded down to some decimal places. */
export function clock(/** @type {number} */ seconds, places = 0) {
  const whole = Math.floor(seconds * 10 ** places + 1e-6) / 10 ** places;
  return `${Math.floor(whole / 60)}:${(whole % 60).toFixed(places).padStart(places > 0 ? 3 + places : 2, "0")}`;
}

/** Reads 75.5, 75,5 s or 1:15.5; anything else is NaN. */
export function readSeconds(/** @type {string} */ text) {
  const [, minutes = "0", seconds] = /^(?:(\d+):)?(\d*\.?\d+)\s*s?$/.exec(text.trim().replace(",", ".")) ?? [];
  return 60 * Number(minutes) + Number(seconds);
}
