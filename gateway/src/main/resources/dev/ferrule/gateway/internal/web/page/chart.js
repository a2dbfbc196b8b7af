import { deviceRoute, get, saveCsv } from './api.js';
import { byId, showValue, update } from './dom.js';

const BUCKETS = 600;
const HEIGHT = 220;
const SHORTEST_SPAN = 30;
const HISTORY_TIMEOUT = 60_000;

let current = null;
let clock = () => Date.now();

export const isChartable = (point) => /^(bool|any|u?int\d+|float\d+)$/.test(point.type);

const colour = (name) => getComputedStyle(document.body).getPropertyValue(name);
const seconds = () => Number(byId('chart-range').value);
const size = () => ({ width: byId('chart').clientWidth, height: HEIGHT });

function span() {
  const to = clock();
  return { from: new Date(to - seconds() * 1000).toISOString(), to: new Date(to).toISOString() };
}

/** A reading without a number is a gap in the line, never a zero. */
function sample(reading) {
  const number = reading.value === null ? NaN : Number(reading.value);
  return [Date.parse(reading.time) / 1000, Number.isFinite(number) ? number : null];
}

function showTick(time) {
  const style = seconds() > 86_400 ? { weekday: 'short', hour: '2-digit', minute: '2-digit' } : { timeStyle: seconds() > 300 ? 'short' : 'medium' };
  return new Date(time * 1000).toLocaleString([], style);
}

function makePlot(point) {
  const axis = { stroke: () => colour('--muted'), grid: { stroke: () => colour('--line'), width: 1 }, ticks: { show: false } };
  const series = {
    label: point.unit || 'value',
    stroke: () => colour('--accent'),
    width: 2,
    value: (plot, value) => showValue(value),
    points: { show: false },
    ...(point.type === 'bool' && { paths: uPlot.paths.stepped({ align: 1 }) }),
  };
  const options = {
    ...size(),
    series: [{ value: (plot, time) => (time ? new Date(time * 1000).toLocaleString() : '–') }, series],
    axes: [{ ...axis, size: 28, space: 110, values: (plot, times) => times.map(showTick) }, { ...axis, size: 64 }],
    scales: { x: { range: (plot, first, last) => [Math.min(first, last - SHORTEST_SPAN), last] } },
    cursor: { drag: { x: false } },
  };
  return new uPlot(options, [[], []], byId('chart'));
}

function draw() {
  const start = clock() / 1000 - seconds();
  current.samples = current.samples.filter(([time]) => time >= start);
  current.plot.setData([current.samples.map(([time]) => time), current.samples.map(([, value]) => value)]);
}

async function loadHistory() {
  const chart = current;
  const query = { point: chart.point.point, ...span(), buckets: BUCKETS };
  const title = `${chart.device} · ${chart.point.point}`;
  chart.loadedAt = clock();
  try {
    const past = await get(deviceRoute(chart.device, 'history', query), HISTORY_TIMEOUT);
    if (chart !== current) return;
    chart.samples = past.map(sample);
    update(byId('chart-title'), { textContent: title });
    draw();
  } catch (failure) {
    if (chart === current) update(byId('chart-title'), { textContent: `${title}: no history (${failure.message})` });
  }
}

function closeChart() {
  current?.plot.destroy();
  current = null;
  byId('chart-card').hidden = true;
}

export function openChart(device, point) {
  closeChart();
  byId('chart-card').hidden = false;
  byId('chart-card').scrollIntoView({ block: 'nearest' });
  current = { device, point, samples: [], plot: makePlot(point) };
  loadHistory();
}

/** Adds the charted point's latest reading. Now and then the history is loaded anew, thinned. */
export function extendChart(entries, gatewayClock) {
  clock = gatewayClock;
  if (!current) return;
  const reading = entries.find(({ device, point }) => device === current.device && point.point === current.point.point)?.reading;
  if (reading && sample(reading)[0] > (current.samples.at(-1)?.[0] ?? 0)) current.samples.push(sample(reading));
  draw();
  if (clock() - current.loadedAt > (seconds() * 1000) / 30) loadHistory();
}

byId('chart-range').addEventListener('change', loadHistory);
byId('chart-close').addEventListener('click', closeChart);
byId('chart-export').addEventListener('click', () =>
  saveCsv('history.csv', [deviceRoute(current.device, 'history', { point: current.point.point, ...span(), format: 'csv' })])
    .catch((failure) => alert(`The export failed: ${failure.message}`)));
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => current?.plot.redraw());
new ResizeObserver(() => byId('chart').clientWidth && current?.plot.setSize(size())).observe(byId('chart'));
