// The chart of the points that the address names, each as DEVICE/POINT.

import { navigate, onNavigation, parameter, parameterList, view } from './address.js';
import { Refusal, deviceRoute, get, getPoint, now } from './api.js';
import { exportChart, historyQuery, summaryQuery } from './chart-export.js';
import { byId, say, update } from './dom.js';
import { messageOf, showTime } from './format.js';
import { notify } from './notices.js';
import { COLOURS } from './painters.js';
import { Plots } from './plots.js';
import { chosenRange, liveRange, showRangeControls, zoomTo } from './range.js';
import { fromReadings, fromSummaries } from './series.js';

/** @import { Range, Series } from './series.js' */

const HISTORY_TIMEOUT = 60_000;
const LONGEST_PAUSE = 5000;

/** By then, all readings of a moment have been stored. */
const SETTLED = 60_000;

/** The gateway spends at most about a fifth of its time on one chart. */
const PAUSE_PER_EFFORT = 5;

/** For each period of bars, a range that shows enough of them. @type {Record<string, [string, number]>} */
const PERIODS = {
  '1h': ['24h', 3_600_000],
  '1d': ['30d', 86_400_000],
  '1mo': ['1y', 2_678_400_000],
};

const card = byId('chart-card');
const period = byId('chart-period', HTMLSelectElement);
export const plots = new Plots(byId('chart'), { zoom: zoomTo, remove });

/** @type {Api.History | undefined} */
let history;
/** @type {AbortController | undefined} */
let loading;
let shownChoice = '';
let nextLoad = 0;
/** @type {Range | undefined} */
let loadedRange;

const paths = () => parameterList('chart').slice(0, COLOURS);
const every = () => (Object.hasOwn(PERIODS, parameter('every')) ? parameter('every') : '');

/**
 * Empty unless the point is in the chart.
 *
 * @param {string} path
 */
export const chartColourOf = (path) =>
  paths().includes(path) ? `series-${paths().indexOf(path)}` : '';

/** @param {string} path */
export function toggleInChart(path) {
  const before = paths();
  if (before.includes(path)) {
    navigate({ chart: before.filter((other) => other !== path) });
  } else if (before.length === COLOURS) {
    notify(`A chart holds ${COLOURS} points. Remove one first.`, 'bad');
  } else {
    navigate({ chart: [...before, path] });
    if (!before.length) card.scrollIntoView({ block: 'nearest' });
  }
}

/**
 * For the legend's button, which takes the focus with it when it goes.
 *
 * @param {string} path
 */
function remove(path) {
  toggleInChart(path);
  byId(paths().length ? 'chart-range' : 'point-card').focus();
}

/**
 * @param {string} path
 * @param {Range} range
 * @param {AbortSignal} signal
 * @returns {Promise<{ series: Series[], isCounter: boolean, note: string }>}
 */
async function loadPoint(path, range, signal) {
  const [device] = path.split('/');
  const name = path.slice(device.length + 1);
  const point = await getPoint(device, name, signal);
  const isCounter = point?.kind === 'counter';
  let parts;
  if (isCounter && every()) {
    const route = deviceRoute(device, 'summary', summaryQuery(name, range, every()));
    parts = fromSummaries((await get(route, signal, HISTORY_TIMEOUT)).body, point);
  } else {
    const buckets = Math.max(300, Math.min(2000, byId('chart').clientWidth));
    const route = deviceRoute(device, 'history', {
      ...historyQuery(name, range),
      buckets,
      ends: true,
    });
    // The last stored value still holds only while the point is watched and its changes are stored.
    const until = point && !history?.error ? Math.min(range.to, now()) : -Infinity;
    const { body } = await get(route, signal, HISTORY_TIMEOUT);
    parts = fromReadings(body, { from: range.from, to: until }, point);
  }
  const series = parts.map((part) => ({
    ...part,
    name: path,
    colour: chartColourOf(path),
    choices: point?.choices,
  }));
  const isEmpty = parts.every(({ spans }) => !spans.length);
  const latest = point?.reading
    ? ` Its latest reading is from ${showTime(Date.parse(point.reading.time))}.`
    : '';
  return {
    series,
    isCounter,
    note: isEmpty ? `${path} has no readings in this range.${latest}` : '',
  };
}

/**
 * A point that the gateway refuses stays in the legend, where it can be removed.
 *
 * @param {string} path
 * @param {unknown} failure
 * @returns {Awaited<ReturnType<typeof loadPoint>>}
 */
function withoutHistory(path, failure) {
  if (!(failure instanceof Refusal) || ![400, 404].includes(failure.status)) throw failure;
  return {
    series: [{ name: path, unit: '', form: 'states', colour: chartColourOf(path), spans: [] }],
    isCounter: false,
    note: `${path}: ${failure.message}`,
  };
}

/** When the readings begin, if older ones have been deleted. */
function readingsFrom() {
  if (!history || history.limitedBy === 'none') return -Infinity;
  return history.readingsFrom ? Date.parse(history.readingsFrom) : now();
}

/** @param {Range} range */
function remarks(range) {
  const { series } = plots;
  const isPartial = series.some(
    ({ form, spans }) => form === 'bars' && spans.some(({ note }) => note),
  );
  const isSummarized = range.from < readingsFrom() && series.some(({ form }) => form !== 'bars');
  return [
    isPartial
      ? 'A pale bar’s period was not watched throughout. A rise during an outage counts where the outage ended.'
      : '',
    isSummarized
      ? `Before ${showTime(readingsFrom())}, only the lowest and highest of each summary are left.`
      : '',
  ];
}

async function load() {
  loading?.abort();
  loading = new AbortController();
  const { signal } = loading;
  const range = chosenRange();
  const started = performance.now();
  nextLoad = Infinity;
  let pause = LONGEST_PAUSE;
  try {
    const loaded = await Promise.all(
      paths().map((path) =>
        loadPoint(path, range, signal).catch((failure) => withoutHistory(path, failure)),
      ),
    );
    signal.throwIfAborted();
    loadedRange = range;
    draw(loaded.flatMap(({ series }) => series));
    period.hidden = !loaded.some(({ isCounter }) => isCounter);
    say(
      byId('chart-note'),
      [...loaded.map(({ note }) => note), ...remarks(range)].filter(Boolean).join('\n'),
    );
    // A range that ended a while ago does not change; a long one moves less than a pixel a second.
    const isOver = range.to < now() - SETTLED;
    const effort = PAUSE_PER_EFFORT * (performance.now() - started);
    pause = isOver
      ? Infinity
      : Math.max(effort, Math.min(LONGEST_PAUSE, (range.to - range.from) / 1000));
  } catch (failure) {
    if (signal.aborted) return;
    say(byId('chart-note'), `The chart is not up to date: ${messageOf(failure)}`);
  }
  card.ariaBusy = 'false';
  nextLoad = started + pause;
}

function draw(series = plots.series) {
  // The axis waits briefly for the next readings, whose absence would look like an outage.
  const chosen = chosenRange();
  let { from, to } =
    loadedRange && chosen.to - loadedRange.to < LONGEST_PAUSE ? loadedRange : chosen;
  // Bars stand for whole periods, so it reaches to the ends of the first and the last.
  for (const { spans } of series.filter(({ form }) => form === 'bars')) {
    from = Math.min(from, spans[0]?.from ?? from);
    to = Math.max(to, spans.at(-1)?.to ?? to);
  }
  plots.show(series, { from, to });
}

/**
 * Moves the axis on, also while the gateway is away, and fetches the history when that is due.
 *
 * @param {Api.Health} [health] none while the gateway is away
 */
export function refreshChart(health) {
  history = health?.history ?? history;
  if (view() !== 'live' || !paths().length) return;
  draw();
  if (health && performance.now() >= nextLoad) load();
}

function followAddress() {
  const choice = JSON.stringify([paths(), ...['range', 'from', 'to', 'every'].map(parameter)]);
  if (choice === shownChoice) return;
  shownChoice = choice;
  loading?.abort();
  nextLoad = 0;
  loadedRange = undefined;
  update(card, { hidden: !paths().length, ariaBusy: 'true' });
  period.value = every();
  showRangeControls();
  draw(plots.series.filter(({ name }) => paths().includes(name)));
}

period.addEventListener('change', () => {
  const { from, to } = chosenRange();
  const [enough, length] = PERIODS[period.value] ?? ['', 0];
  navigate({ every: period.value, ...(to - from < 3 * length && liveRange(enough)) });
});
byId('chart-close').addEventListener('click', () => {
  navigate({ chart: [], every: '', from: '', to: '' });
  byId('point-card').focus();
});
byId('chart-export').addEventListener('click', () =>
  exportChart(plots.series, chosenRange(), every(), readingsFrom()),
);
onNavigation(followAddress);
followAddress();
