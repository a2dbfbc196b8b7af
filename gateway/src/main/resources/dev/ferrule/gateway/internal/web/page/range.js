// The chart's range of time: `range=1h` follows the present, and `from` and `to` stay put.

import { navigate, parameter } from './address.js';
import { now } from './api.js';
import { byId, say, update } from './dom.js';
import { showDuration, showTime } from './format.js';

/** @import { Range } from './series.js' */

/** @type {Record<string, number>} */
const UNITS = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, y: 365 * 86_400_000 };
const USUAL = '5m';
const SHORTEST = 100;
const LONGEST = 30 * UNITS.y;
const FIXED = 'fixed';

const choice = byId('chart-range', HTMLSelectElement);
const other = byId('chart-other-range', HTMLOptionElement);
const form = byId('chart-times');
const fromInput = byId('chart-from', HTMLInputElement);
const toInput = byId('chart-to', HTMLInputElement);

/** @param {string} text as in 15m */
function lengthOf(text) {
  const [, count, unit] = /^(\d+)([smhdy])$/.exec(text) ?? [];
  return Math.min(LONGEST, Number(count) * UNITS[unit]);
}

const liveText = () => (lengthOf(parameter('range')) > 0 ? parameter('range') : USUAL);

/** @returns {Range & { isLive: boolean }} */
export function chosenRange() {
  const [from, to] = ['from', 'to'].map((name) => Date.parse(parameter(name)));
  if (from < to && to - from <= LONGEST) return { from, to, isLive: false };
  const end = now();
  return { from: end - lengthOf(liveText()), to: end, isLive: true };
}

/** @param {Range} range */
export function zoomTo({ from, to }) {
  const length = Math.min(LONGEST, Math.max(SHORTEST, to - from));
  const [start, end] = [to - length, to].map((time) => new Date(time).toISOString());
  navigate({ from: start, to: end });
}

/** @param {string} range as in 15m */
export const liveRange = (range) => ({ range: range === USUAL ? '' : range, from: '', to: '' });

/**
 * A range that reaches the present follows it from then on.
 *
 * @param {number} shift in lengths of the range
 * @param {number} factor by which it grows
 */
function move(shift, factor) {
  const { from, to, isLive } = chosenRange();
  const length = (to - from) * factor;
  const end = (from + to) / 2 + shift * (to - from) + length / 2;
  if (end < now() && !(isLive && shift === 0)) return zoomTo({ from: end - length, to: end });
  const seconds = Math.max(1, Math.round(length / 1000));
  const [unit, size] = Object.entries(UNITS).findLast(([, of]) => (seconds * 1000) % of === 0) ?? [
    's',
    1000,
  ];
  navigate(liveRange(`${(seconds * 1000) / size}${unit}`));
}

export function showRangeControls() {
  const { from, to, isLive } = chosenRange();
  const isListed = [...choice.options].some(
    (option) => option !== other && option.value === liveText(),
  );
  update(other, {
    hidden: isListed,
    value: isListed ? '' : liveText(),
    text: `Last ${showDuration(lengthOf(liveText()))}`,
  });
  choice.value = isLive ? liveText() : FIXED;
  form.hidden = isLive;
  byId('chart-later', HTMLButtonElement).ariaDisabled = String(isLive);
  fromInput.value = showTime(from);
  toInput.value = showTime(to);
  say(byId('chart-times-error'), '');
}

choice.addEventListener('change', () =>
  choice.value === FIXED ? zoomTo(chosenRange()) : navigate(liveRange(choice.value)),
);
form.addEventListener('submit', (event) => {
  event.preventDefault();
  const [from, to] = [fromInput, toInput].map(({ value }) => Date.parse(value));
  if (from < to) zoomTo({ from, to });
  else say(byId('chart-times-error'), 'The end must be after the start.');
});
byId('chart-earlier').addEventListener('click', () => move(-0.5, 1));
byId('chart-later').addEventListener('click', () => move(0.5, 1));
byId('chart-in').addEventListener('click', () => move(0, 0.5));
byId('chart-out').addEventListener('click', () => move(0, 2));
byId('chart-live').addEventListener('click', () => {
  navigate({ from: '', to: '' });
  choice.focus();
});
