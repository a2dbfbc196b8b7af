// A stack of plots on one axis of time: one for each unit, and a strip for each timeline.

import { timeLabels, valueAxis } from './axes.js';
import { Cursor } from './cursor.js';
import { button, element, keyedList, update } from './dom.js';
import { showNumber, showValue, withUnit } from './format.js';
import { colour, paint } from './painters.js';
import { extremes, spanAt } from './series.js';

/** @import { Range, Series } from './series.js' */
/** @typedef {{ key: string, all: Series[], axis: ReturnType<typeof valueAxis>, isLast: boolean }} Panel */

const FONT = '12px system-ui, sans-serif';
const TIME_AXIS_HEIGHT = 38;
const HOUR = 3_600_000;
const RIGHT_MARGIN = 16;

/** Half the room that a label of time needs. */
const LABEL_REACH = 40;
const ruler = /** @type {CanvasRenderingContext2D} */ (element('canvas', '').getContext('2d'));
ruler.font = FONT;

export class Plots {
  /** What is drawn. @type {Series[]} */
  series = [];
  /** The axis of time. @type {Range} */
  range = { from: 0, to: 1 };

  #place;
  #actions;
  #showPanels;
  #cursor;
  #leftMargin = 0;
  /** @type {Map<string, { plot: import('uplot'), showLegend: () => void }>} */
  #drawn = new Map();

  /**
   * @param {HTMLElement} place
   * @param {{ zoom?: (range: Range) => void, remove?: (name: string) => void }} actions
   */
  constructor(place, actions = {}) {
    const panels = element('div', '');
    place.append(panels);
    this.#place = place;
    this.#actions = actions;
    this.#showPanels = keyedList(
      panels,
      (/** @type {Panel} */ { key }) => key,
      (panel) => this.#makePanel(panel),
    );
    this.#cursor = new Cursor(place, {
      axis: () => ({ ...this.range, left: this.#leftMargin, width: this.#width }),
      moved: () => this.#drawn.forEach(({ showLegend }) => showLegend()),
      zoom: actions.zoom,
    });
    const redraw = () => this.show(this.series, this.range);
    new ResizeObserver(() => requestAnimationFrame(redraw)).observe(place);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', redraw);
  }

  /**
   * @param {Series[]} series
   * @param {Range} range
   */
  show(series, range) {
    this.series = series;
    this.range = range;
    if (!this.#place.clientWidth) return;
    const panels = this.#arrange();
    const widths = panels.flatMap(({ axis }) =>
      axis.labels.map((text) => ruler.measureText(text).width),
    );
    this.#leftMargin = 8 * Math.ceil((Math.max(24, ...widths) + 20) / 8);
    this.#showPanels(panels);
    for (const [key, { plot }] of this.#drawn) {
      if (!panels.some((panel) => panel.key === key)) {
        plot.destroy();
        this.#drawn.delete(key);
      }
    }
    this.#cursor.show();
  }

  /** @returns {Panel[]} */
  #arrange() {
    /** @type {Map<string, Series[]>} */
    const groups = new Map();
    const isStrip = (/** @type {Series} */ { form }) => form === 'states';
    for (const one of this.series.toSorted((a, b) => Number(isStrip(a)) - Number(isStrip(b)))) {
      const key = JSON.stringify([one.form, one.unit, isStrip(one) && one.name]);
      groups.set(key, [...(groups.get(key) ?? []), one]);
    }
    return [...groups].map(([key, all], index) => {
      const { min, max } = extremes(all, this.range) ?? { min: 0, max: 0 };
      const whole = all.every(({ spans }) =>
        spans.every(({ value }) => Number.isInteger(Number(value))),
      );
      const axis = isStrip(all[0])
        ? { min: 0, max: 1, labels: [] }
        : valueAxis(all[0].form === 'bars' ? Math.min(0, min) : min, max, whole);
      const isLast = index === groups.size - 1;
      return { key: key + isLast, all, axis, isLast };
    });
  }

  /** @param {Panel} first */
  #makePanel(first) {
    let panel = first;
    const isStrip = first.all[0].form === 'states';
    const legend = element('ul', 'legend');
    const node = element('div', 'panel', legend);
    const showEntries = keyedList(
      legend,
      (/** @type {Series} */ { name }) => name,
      (one) => this.#makeEntry(one),
    );
    const plot = new uPlot(
      this.#options(() => panel, isStrip),
      [[], []],
      node,
    );
    // A day's or a month's name belongs below the middle of its bar.
    const [timeAxis] = plot.axes;
    const usual = /** @type {(...all: unknown[]) => number[]} */ (timeAxis.splits);
    timeAxis.splits = (...all) => usual(...all).map((time) => time + this.#barLength / 2);
    this.#drawn.set(first.key, { plot, showLegend: () => showEntries(panel.all) });
    /** @param {Panel} latest */
    const show = (latest) => {
      panel = latest;
      const numeric = new Set(
        this.series.filter(({ form }) => form !== 'states').map(({ unit }) => unit),
      );
      const height =
        (isStrip ? 28 : numeric.size > 1 ? 132 : 200) + (panel.isLast ? TIME_AXIS_HEIGHT : 0);
      plot.batch(() => {
        plot.setSize({ width: this.#place.clientWidth, height });
        plot.setData([
          [this.range.from, this.range.to],
          [0, 1],
        ]);
      });
    };
    return { node, show };
  }

  /**
   * uPlot draws the grid and knows the calendar. The series are painted over that.
   *
   * @param {() => Panel} panel
   * @param {boolean} isStrip
   * @returns {import('uplot').Options}
   */
  #options(panel, isStrip) {
    const axis = {
      font: FONT,
      stroke: () => colour('muted'),
      grid: { stroke: () => colour('line'), width: 1 },
      ticks: { show: false },
    };
    /** @param {import('uplot')} plot */
    const draw = ({ ctx: pen, bbox: box }) => {
      const { from, to } = this.range;
      const { min, max } = panel().axis;
      const x = (/** @type {number} */ time) =>
        box.left + (box.width * (time - from)) / (to - from);
      const y = (/** @type {number} */ value) =>
        box.top + (box.height * (max - value)) / (max - min);
      paint({ pen, box, x, y, pixel: uPlot.pxRatio }, panel().all);
    };
    return {
      width: this.#place.clientWidth,
      height: 100,
      ms: 1,
      padding: [isStrip ? 2 : 8, RIGHT_MARGIN, isStrip ? 2 : 8, 0],
      cursor: { show: false },
      legend: { show: false },
      select: { show: false, left: 0, top: 0, width: 0, height: 0 },
      series: [{}, { paths: () => null, points: { show: false } }],
      scales: { x: { range: () => [this.range.from, this.range.to] }, y: { range: [0, 1] } },
      axes: [
        {
          ...axis,
          size: panel().isLast ? TIME_AXIS_HEIGHT : 0,
          space: () =>
            Math.max(2 * LABEL_REACH, (0.88 * this.#barLength * this.#width) / this.#length),
          values: (plot, times, index, space, step) => {
            const fits = (/** @type {number} */ time) =>
              ((this.range.to - time) * this.#width) / this.#length + RIGHT_MARGIN > LABEL_REACH;
            return panel().isLast ? timeLabels(times.filter(fits), step) : [];
          },
        },
        {
          ...axis,
          size: () => this.#leftMargin,
          space: 1,
          splits: () => panel().axis.labels.map((text, index, all) => index / (all.length - 1)),
          values: () => panel().axis.labels,
        },
      ],
      hooks: { draw: [draw] },
    };
  }

  /** @param {Series} first */
  #makeEntry({ name }) {
    const value = element('strong', '');
    const note = element('span', 'muted');
    const node = element('li', '', element('span', 'label', name), value, note);
    const { remove } = this.#actions;
    if (remove) {
      node.append(
        update(
          button('plain', '✕', () => remove(name)),
          { ariaLabel: `Remove ${name} from the chart` },
        ),
      );
    }
    /** @param {Series} series */
    const show = (series) => {
      const { time } = this.#cursor;
      const span = time === undefined ? series.spans.at(-1) : spanAt(series, time);
      const ends = series.form === 'steps' ? extremes([series], this.range) : undefined;
      const overall =
        ends && ends.min < ends.max
          ? `min ${showNumber(ends.min)} · max ${showNumber(ends.max)}`
          : '';
      update(node, { className: series.colour });
      update(value, { textContent: withUnit(showValue(span?.value), series.unit) });
      const text = (span ? span.note : 'no data') ?? overall;
      update(note, { textContent: text, title: text });
    };
    return { node, show };
  }

  /** Of a day's or a month's bar; 0 if there are none. */
  get #barLength() {
    const bar = this.series.find(({ form }) => form === 'bars')?.spans[0];
    return bar && bar.to - bar.from > HOUR ? bar.to - bar.from : 0;
  }

  get #length() {
    return this.range.to - this.range.from;
  }

  get #width() {
    return this.#place.clientWidth - this.#leftMargin - RIGHT_MARGIN;
  }
}
