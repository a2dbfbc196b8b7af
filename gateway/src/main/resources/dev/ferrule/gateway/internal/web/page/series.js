// Turns stored readings into what a chart draws. A value holds until the point's next reading, as
// it does in summaries, so nothing is ever drawn between two values.

/**
 * A stretch of time with one value, or with none and the reason.
 *
 * @typedef {object} Span
 * @property {number} from
 * @property {number} to
 * @property {Api.Value} value
 * @property {string} [note] why there is no value, or what to know about it
 */

/**
 * One point in one unit.
 *
 * @typedef {object} Series
 * @property {string} name
 * @property {string} unit
 * @property {'steps' | 'states' | 'bars'} form
 * @property {string} colour a class of the style sheet
 * @property {Span[]} spans oldest first
 * @property {string[]} [choices]
 */

/** @typedef {{ from: number, to: number }} Range */
/** @typedef {Pick<Series, 'unit' | 'form' | 'spans'>} Part */

const NOT_WATCHED = 'no data';
const WHOLE_PERIOD = 0.99;

/** @param {Api.Value} value */
export const isNumber = (value) => typeof value === 'number' || typeof value === 'bigint';

/**
 * @param {Api.Reading[]} readings oldest first; the first may be from before the range
 * @param {Range} known the last reading holds until its end
 * @param {Api.Point} [point] what it is now
 * @returns {Part[]}
 */
export function fromReadings(readings, known, point) {
  /** @type {Map<string, Span[]>} */
  const byUnit = new Map();
  readings.forEach((reading, index) => {
    const next = readings[index + 1];
    const from = Math.max(known.from, Date.parse(reading.time));
    const to = next ? Date.parse(next.time) : Math.max(from, known.to);
    if (to < known.from) return;
    const note = reading.error ? `${reading.quality}: ${reading.error}` : NOT_WATCHED;
    if (!byUnit.has(reading.unit)) byUnit.set(reading.unit, []);
    byUnit
      .get(reading.unit)
      ?.push({ from, to, value: reading.value, ...(reading.value === null && { note }) });
  });
  const hasValues = (/** @type {Span[]} */ spans) => spans.some(({ value }) => value !== null);
  const parts = [...byUnit].filter(([unit, spans]) => hasValues(spans) || unit === point?.unit);
  if (!parts.length) parts.push([point?.unit ?? '', []]);
  return parts.map(([unit, spans]) => {
    const numeric =
      spans.some(({ value }) => isNumber(value)) ||
      /^float\d+$/.test(point?.type ?? '') ||
      (!hasValues(spans) && /^u?int\d+$/.test(point?.type ?? ''));
    return numeric
      ? { unit, form: 'steps', spans: spans.map(withoutText) }
      : { unit, form: 'states', spans: merged(spans) };
  });
}

/**
 * NaN and the infinities come as text.
 *
 * @param {Span} span
 */
const withoutText = (span) =>
  span.value === null || isNumber(span.value)
    ? span
    : { ...span, value: null, note: String(span.value) };

/** @param {Span[]} spans */
function merged(spans) {
  /** @type {Span[]} */
  const runs = [];
  const state = (/** @type {Span} */ { value, note }) =>
    JSON.stringify([value, note], (key, of) => (typeof of === 'bigint' ? `${of}` : of));
  for (const span of spans) {
    const last = runs.at(-1);
    if (last && last.to === span.from && state(last) === state(span)) last.to = span.to;
    else runs.push({ ...span });
  }
  return runs;
}

/**
 * A counter's increase in each period.
 *
 * @param {Api.Summary[]} summaries
 * @param {Api.Point} point
 * @returns {Part[]}
 */
export function fromSummaries(summaries, point) {
  const units = new Set(summaries.length ? summaries.map(({ unit }) => unit) : [point.unit]);
  return [...units].map((unit) => ({
    unit,
    form: 'bars',
    spans: summaries
      .filter((summary) => summary.unit === unit)
      .map(({ from, to, increase, coverage }) => ({
        from: Date.parse(from),
        to: Date.parse(to),
        value: increase,
        ...(coverage < WHOLE_PERIOD && {
          note: `watched for ${Math.floor(100 * coverage) || 'under 1'}%`,
        }),
      })),
  }));
}

/**
 * @param {Series} series
 * @param {number} time
 */
export const spanAt = ({ spans }, time) =>
  spans.findLast(({ from, to }) => from <= time && time <= to);

/**
 * The lowest and the highest number within a range; none if there is no number.
 *
 * @param {Series[]} all
 * @param {Range} range
 */
export function extremes(all, { from, to }) {
  let min = Infinity;
  let max = -Infinity;
  for (const span of all.flatMap(({ spans }) => spans)) {
    if (isNumber(span.value) && span.to >= from && span.from <= to) {
      min = Math.min(min, Number(span.value));
      max = Math.max(max, Number(span.value));
    }
  }
  return min <= max ? { min, max } : undefined;
}
