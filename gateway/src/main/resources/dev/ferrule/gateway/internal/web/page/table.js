import { isChartable, openChart } from './chart.js';
import { byId, element, showAge, showValue, update } from './dom.js';
import { openWrite } from './write.js';

const MOST_ROWS = 2000;

/** A point's description object keeps its row for as long as the point is known. */
const rows = new WeakMap();
let entries = [];
let shown = [];
let clock = () => Date.now();

function makeRow({ device, point }) {
  const name = element(isChartable(point) ? 'button' : 'span', 'name', point.point);
  name.title = point.description;
  if (isChartable(point)) name.addEventListener('click', () => openChart(device, point));
  const cells = {
    point: element('td', 'point', element('span', 'owner', device), name),
    value: element('td', 'value'),
    unit: element('td', 'unit', point.unit),
    age: element('td', 'age'),
    quality: element('td', 'quality', element('span', '')),
    action: element('td', 'action'),
  };
  const row = { node: element('tr', '', ...Object.values(cells)), cells };
  if (point.writable) {
    const button = element('button', '', 'Write');
    button.ariaLabel = `Write ${point.point}`;
    button.addEventListener('click', () => openWrite(device, point, row.reading));
    cells.action.append(button);
  }
  return row;
}

function fill(row, reading, now) {
  row.reading = reading;
  const text = showValue(reading?.value);
  update(row.cells.value, { textContent: text, title: reading?.error ?? text });
  update(row.cells.age, { textContent: reading ? showAge(now - Date.parse(reading.time)) : '' });
  update(row.cells.quality.firstChild, {
    className: `state ${reading?.quality ?? 'starting'}`,
    textContent: reading?.quality ?? 'waiting',
    title: reading?.error ?? '',
  });
}

/** Also called while the gateway is away, so that ages go on rising. */
export function redrawTable() {
  const words = byId('search').value.toLowerCase().split(/\s+/);
  const matching = entries.filter(({ device, point }) => {
    const text = `${device} ${point.point} ${point.description}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
  const now = clock();
  const nodes = matching.slice(0, MOST_ROWS).map((entry) => {
    if (!rows.has(entry.point)) rows.set(entry.point, makeRow(entry));
    fill(rows.get(entry.point), entry.reading, now);
    return rows.get(entry.point).node;
  });
  if (nodes.length !== shown.length || nodes.some((node, i) => node !== shown[i])) {
    byId('points').replaceChildren(...nodes);
    shown = nodes;
  }
  const part = nodes.length < entries.length ? `${nodes.length} of ` : '';
  update(byId('count'), { textContent: `${part}${entries.length} points` });
}

/** Each entry is a device's name, a point's description and its latest reading, if any. */
export function showPoints(latest, gatewayClock) {
  entries = latest;
  clock = gatewayClock;
  redrawTable();
}

byId('search').addEventListener('input', redrawTable);
