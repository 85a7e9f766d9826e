/** The studio's echo of a value is older than the hand that is moving it, so it waits this long. */
const echoMilliseconds = 300;

/**
 * Shows the studio's values, except while the user is changing them.
 * @param {() => void} show
 */
export function echo(show) {
  let timer = 0, changes = 0;
  return {
    arrived: () => changes === 0 && timer === 0 && show(),
    async during(/** @type {Promise<unknown>} */ change) {
      changes++;
      await change;
      changes--;
      clearTimeout(timer);
      timer = setTimeout(() => {
        timer = 0;
        this.arrived();
      }, echoMilliseconds);
    },
  };
}
