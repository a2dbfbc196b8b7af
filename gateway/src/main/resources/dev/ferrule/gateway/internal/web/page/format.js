// Numbers have a decimal point in every language, as the write dialog takes them.

const FLOAT_DIGITS = 7;
const NOISE_FREE_DIGITS = 15;

/**
 * Drops the last bits' noise, and digits that no eye can follow. A large total keeps three decimals.
 *
 * @param {number} number
 */
export function showNumber(number) {
  if (Number.isInteger(number) || !Number.isFinite(number)) return String(number);
  const wholeDigits = Math.floor(Math.log10(Math.abs(number))) + 1;
  const digits = Math.min(NOISE_FREE_DIGITS, Math.max(FLOAT_DIGITS, wholeDigits + 3));
  return String(Number(number.toPrecision(digits)));
}

/**
 * @param {Api.Value | undefined} value
 * @param {(number: number) => string} [numbers] `String` gives all digits
 * @returns {string}
 */
export function showValue(value, numbers = showNumber) {
  if (value === null || value === undefined) return '–';
  if (typeof value === 'number') return numbers(value);
  if (typeof value !== 'object') return String(value);
  if (Array.isArray(value)) return `[${value.map((each) => showValue(each, numbers)).join(', ')}]`;
  const members = Object.entries(value).map(([name, of]) => `${name}: ${showValue(of, numbers)}`);
  return `{${members.join(', ')}}`;
}

/**
 * A list may have thousands of elements.
 *
 * @param {string} text
 * @param {number} most
 */
export const clipped = (text, most) => (text.length > most ? `${text.slice(0, most)}…` : text);

/**
 * @param {string} text
 * @param {string} unit
 */
export const withUnit = (text, unit) => (unit ? `${text}\u00a0${unit}` : text);

/**
 * Parts the thousands by narrow spaces, which no one takes for a decimal sign.
 *
 * @param {number | string} number
 */
export const grouped = (number) =>
  String(number).replace(/^(-?)(\d{5,})/, (all, sign, digits) =>
    sign.concat(digits.replace(/\B(?=(\d{3})+$)/g, '\u202f')),
  );

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

/** @param {number} share from 0 to 1 */
export const showPercent = (share) => `${Number((100 * share).toFixed(share < 0.1 ? 1 : 0))}%`;

/** @param {number} milliseconds */
export function showDuration(milliseconds) {
  const seconds = Math.max(0, Math.floor(milliseconds / 1000));
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
  if (seconds < 172_800) return `${Math.floor(seconds / 3600)} h`;
  return counted(Math.floor(seconds / 86_400), 'day');
}

/**
 * A device that stamps its own readings may have a clock that is ahead.
 *
 * @param {number} milliseconds
 */
export function showAge(milliseconds) {
  if (milliseconds < -5000) return `${showDuration(-milliseconds)} ahead`;
  return milliseconds < 2000 ? 'now' : showDuration(milliseconds);
}

/** @param {number} number */
const two = (number) => String(number).padStart(2, '0');

/** @param {number} time */
export function showDate(time) {
  const date = new Date(time);
  return `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())}`;
}

/** @param {number} time */
export function showClock(time) {
  const date = new Date(time);
  return [date.getHours(), date.getMinutes(), date.getSeconds()].map(two).join(':');
}

/** @param {number} time */
export const showMilliseconds = (time) =>
  `${showClock(time)}.${new Date(time).toJSON().slice(-4, -1)}`;

/** @param {number} time */
export const showTime = (time) => `${showDate(time)} ${showClock(time)}`;

/**
 * With the zone's offset, since an hour comes twice when the clocks go back.
 *
 * @param {number} time
 */
export function showZonedTime(time) {
  const minutes = -new Date(time).getTimezoneOffset();
  const size = Math.abs(minutes);
  const offset = `${minutes < 0 ? '-' : '+'}${two(Math.floor(size / 60))}:${two(size % 60)}`;
  return `${showTime(time)} ${minutes ? offset : 'UTC'}`;
}

/** @param {number} time */
export const timeInFileName = (time) => `${showDate(time)}T${showClock(time).replaceAll(':', '')}`;

/** @param {unknown} failure */
export const messageOf = (failure) =>
  failure instanceof Error ? failure.message : String(failure);
