import { grouped, showClock, showDate, showMilliseconds } from './format.js';

const STEPS = 4;

/** Closer than this share of their size, 64-bit reals cannot be told apart well. */
const FINEST = 1e-12;

/**
 * Round numbers that enclose the values.
 *
 * @param {number} min
 * @param {number} max
 * @param {boolean} whole whether only whole numbers make sense
 * @returns {{ min: number, max: number, labels: string[] }} the labels are evenly spaced
 */
export function valueAxis(min, max, whole) {
  const size = Math.max(Math.abs(min), Math.abs(max));
  const isFlat = min === max;
  const spread = isFlat ? Math.min(size / 25, Math.max(4, size / 1e6)) || 4 : max - min;
  const least = Math.max(spread / STEPS, size * FINEST, whole ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  let first = Math.floor(min / step);
  let last = Math.ceil(max / step);
  if (first === last) [first, last] = [first - (min === 0 ? 0 : 1), last + 1];
  const labels = Array.from({ length: last - first + 1 }, (none, i) => label((first + i) * step));
  return { min: first * step, max: last * step, labels };
}

/** @param {number} number */
function label(number) {
  const round = Number(number.toPrecision(14));
  return Math.abs(round) >= 1e13 ? round.toExponential() : grouped(round);
}

/**
 * Local times, with the date below the first and wherever it changes.
 *
 * @param {number[]} times
 * @param {number} step between them, in milliseconds
 */
export function timeLabels(times, step) {
  const DAY = 86_400_000;
  return times.map((time, index) => {
    const date = showDate(time);
    if (step >= DAY) return step >= 28 * DAY ? date.slice(0, -3) : date;
    const clock =
      step < 1000 ? showMilliseconds(time) : showClock(time).slice(0, step < 60_000 ? 8 : 5);
    return index === 0 || showDate(times[index - 1]) !== date ? `${clock}\n${date}` : clock;
  });
}
