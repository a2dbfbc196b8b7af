// Paints series on a canvas, in its own pixels.

import { showValue } from './format.js';

/** @import { Series, Span } from './series.js' */

/**
 * @typedef {object} Surface
 * @property {CanvasRenderingContext2D} pen
 * @property {{ left: number, top: number, width: number, height: number }} box
 * @property {(time: number) => number} x
 * @property {(value: number) => number} y
 * @property {number} pixel the size of one of the page's pixels
 */

export const COLOURS = 8;

/** @param {string} name of a variable in the style sheet */
export const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);

/**
 * However short, a span is wide enough to be seen.
 *
 * @param {Surface} surface
 * @param {Span} span
 */
function placeOf({ x, box, pixel }, span) {
  const left = Math.max(box.left, x(span.from));
  const right = Math.min(box.left + box.width, x(span.to));
  const width = Math.max(2 * pixel, right - left);
  return { left: Math.min(left, box.left + box.width - width), width, isInside: left <= right };
}

/**
 * @param {Surface} surface
 * @param {Series} series
 */
function paintSteps(surface, series) {
  const { pen, x, y, box, pixel } = surface;
  const line = new Path2D();
  const outages = new Path2D();
  let end = NaN;
  for (const span of series.spans) {
    if (span.value === null) {
      // Unshaded, an outage of a minute would be too narrow a gap to see in a week.
      const { left, width, isInside } = placeOf(surface, span);
      if (isInside) outages.rect(left, box.top, width, box.height);
      end = NaN;
    } else {
      const height = y(Number(span.value));
      line[span.from === end ? 'lineTo' : 'moveTo'](x(span.from), height);
      line.lineTo(Math.max(x(span.to), x(span.from) + 0.01), height);
      end = span.to;
    }
  }
  pen.fillStyle = colour('outage');
  pen.fill(outages);
  Object.assign(pen, { lineWidth: 1.6 * pixel, lineJoin: 'round', lineCap: 'round' });
  pen.strokeStyle = colour(series.colour);
  pen.stroke(line);
}

/**
 * @param {Series} series
 * @param {Api.Value} value
 * @param {string[]} seen the states so far, to which it is added
 */
function stateColour(series, value, seen) {
  if (typeof value === 'boolean') return value ? series.colour : 'off';
  const text = showValue(value);
  if (!seen.includes(text)) seen.push(text);
  return `series-${(Number(series.colour.at(-1)) + seen.indexOf(text)) % COLOURS}`;
}

/**
 * @param {Surface} surface
 * @param {Series} series
 */
function paintStates(surface, series) {
  const { pen, box, pixel } = surface;
  const seen = [...(series.choices ?? [])];
  const bands = series.spans
    .filter(({ value }) => value !== null)
    .map((span) => ({
      ...placeOf(surface, span),
      span,
      fill: stateColour(series, span.value, seen),
    }))
    .filter(({ isInside }) => isInside);
  const fills = new Map([...new Set(bands.map(({ fill }) => fill))].map((of) => [of, colour(of)]));
  Object.assign(pen, {
    font: `${12 * pixel}px system-ui, sans-serif`,
    textAlign: 'left',
    textBaseline: 'middle',
  });
  // The briefest go on top, and among those a "true", so that no pulse is hidden.
  bands.sort((a, b) => b.width - a.width || Number(b.fill === 'off') - Number(a.fill === 'off'));
  for (const { left, width, span, fill } of bands) {
    pen.fillStyle = fills.get(fill) ?? '';
    pen.fillRect(left, box.top, width, box.height);
    const text = showValue(span.value);
    if (width > 24 * pixel && pen.measureText(text).width + 12 * pixel < width) {
      pen.fillStyle = colour(fill === 'off' ? 'text' : 'card');
      pen.fillText(text, left + 6 * pixel, box.top + box.height / 2 + pixel);
    }
  }
}

/**
 * @param {Surface} surface
 * @param {Series} series
 * @param {number} index among the series that share each period
 * @param {Series[]} all
 */
function paintBars({ pen, x, y, pixel }, series, index, all) {
  pen.fillStyle = colour(series.colour);
  for (const { from, to, value, note } of series.spans) {
    if (!value) continue;
    const period = x(to) - x(from);
    const width = (0.84 * period) / all.length;
    const height = Math.max(pixel, y(0) - y(Number(value)));
    pen.globalAlpha = note ? 0.45 : 1;
    pen.fillRect(
      x(from) + 0.08 * period + index * width,
      y(0) - height,
      Math.max(pixel, width),
      height,
    );
  }
}

/**
 * @param {Surface} surface
 * @param {Series[]} all of one form
 */
export function paint(surface, all) {
  const { pen, box, pixel } = surface;
  const painters = { steps: paintSteps, states: paintStates, bars: paintBars };
  pen.save();
  pen.beginPath();
  pen.rect(box.left, box.top - pixel, box.width + pixel, box.height + 2 * pixel);
  pen.clip();
  all.forEach((series, index) => painters[series.form](surface, series, index, all));
  pen.restore();
}
