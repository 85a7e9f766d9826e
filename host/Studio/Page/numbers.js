/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/**
 * The largest of 1, 2 or 5 times a power of ten that is no more than a limit.
 * @type {(limit: number) => number}
 */
export const roundBelow = (limit) =>
  [5, 2, 1].map((digit) => digit * 10 ** Math.floor(Math.log10(limit))).find((size) => size <= limit) ?? limit;

/** @type {(seconds: number) => string} */
export const clock = (seconds) => `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
