// The search, the table of points, and its export.

import { navigate, onNavigation, parameter } from './address.js';
import { Refusal, getCsv, now, route } from './api.js';
import { chartColourOf, toggleInChart } from './chart.js';
import { button, byId, element, keyedList, saveFile, say, update } from './dom.js';
import { clipped, counted, messageOf, showAge, showValue, timeInFileName } from './format.js';
import { notify } from './notices.js';
import { pager } from './pager.js';
import { openWrite } from './write.js';

const TYPING_PAUSE = 150;
const LONGEST_VALUE = 80;
const LONGEST_TITLE = 2000;

const search = byId('search', HTMLInputElement);
const exportButton = byId('export', HTMLButtonElement);
const fetchPage = pager(byId('point-pager'), 'page', 100);

/** What is on the screen, which may lag behind the address. */
let shown = { device: '', search: '', total: 0, points: /** @type {Api.Point[]} */ ([]) };
let typing = 0;

/** @param {Api.Point} point */
const pathOf = ({ device, point }) => `${device}/${point}`;

/** @param {Api.Point} first */
function makeRow(first) {
  let latest = first;
  const name = button('name', first.point, () => toggleInChart(pathOf(first)));
  const write = button('', 'Write', () => openWrite(latest));
  write.ariaLabel = `Write ${pathOf(first)}`;
  const description = element('span', 'description');
  const reason = element('span', 'reason');
  const value = element('td', 'value');
  const unit = element('td', 'unit');
  const age = element('td', 'age');
  const quality = element('span', '');
  const node = element(
    'tr',
    '',
    element('td', 'owner', first.device),
    element('td', 'point', element('div', '', name, description), reason),
    value,
    unit,
    age,
    element('td', 'quality', quality),
    element('td', 'action', write),
  );
  /** @type {(point: Api.Point, above?: Api.Point) => void} */
  const show = (point, above) => {
    latest = point;
    const { reading } = point;
    const colour = chartColourOf(pathOf(point));
    update(name, {
      className: `name ${colour}`,
      ariaPressed: String(Boolean(colour)),
      title: colour ? 'Remove from the chart' : 'Add to the chart',
    });
    update(description, { textContent: point.description, title: point.description });
    // A device that is down has the same reason for all of its points.
    say(reason, reading?.error === above?.reading?.error ? '' : (reading?.error ?? ''));
    update(value, {
      textContent: clipped(showValue(reading?.value), LONGEST_VALUE),
      title: clipped(showValue(reading?.value, String), LONGEST_TITLE),
    });
    update(unit, { textContent: reading?.quality === 'good' ? reading.unit : point.unit });
    update(age, { textContent: reading ? showAge(now() - Date.parse(reading.time)) : '' });
    update(quality, {
      className: `state ${reading?.quality ?? 'starting'}`,
      textContent: reading?.quality ?? 'waiting',
      title: reading?.error ?? '',
    });
    update(write, { hidden: !point.writable });
  };
  return { node, show };
}

const showRows = keyedList(byId('points'), pathOf, makeRow);

function coverage() {
  const where = shown.device ? `on ${shown.device}` : 'on all devices';
  return `${counted(shown.total, 'point')} ${where}${shown.search && ` with “${shown.search}”`}`;
}

/** Also called while the gateway is away, so that ages go on rising. */
export function redrawTable() {
  showRows(shown.points);
}

/** @param {AbortSignal} signal */
export async function refreshTable(signal) {
  const asked = { device: parameter('device'), search: parameter('search') };
  let nothing = asked.search ? 'No point has all of these words.' : 'No points are known yet.';
  try {
    const query = { ...asked, device: asked.device || undefined };
    /** @type {{ body: Api.Point[], total: number }} */
    const { body, total } = await fetchPage('points', query, signal);
    shown = { ...asked, total, points: body };
  } catch (failure) {
    if (!(failure instanceof Refusal && failure.status === 404)) throw failure;
    shown = { ...asked, total: 0, points: [] };
    nothing = failure.message;
  }
  redrawTable();
  byId('point-table').classList.toggle('one-device', Boolean(shown.device));
  const longest = Math.max(8, ...shown.points.map(({ device }) => device.length));
  byId('point-table').style.setProperty('--longest-name', `${longest}ch`);
  say(byId('count'), coverage());
  say(byId('no-points'), shown.total ? '' : nothing);
  update(exportButton, { disabled: !shown.total });
}

async function exportTable() {
  const what = `the latest readings of ${coverage()}`;
  const words = ['readings', shown.device || 'all-devices', shown.search, timeInFileName(now())];
  const query = { device: shown.device || undefined, search: shown.search, format: 'csv' };
  const tell = notify(`Exporting ${what}…`, 'busy');
  try {
    tell(
      `Saved ${what} as ${saveFile(words, 'csv', await getCsv([route('points', query)]))}`,
      'good',
    );
  } catch (failure) {
    tell(`Nothing was exported: ${messageOf(failure)}`, 'bad');
  }
}

function showSearch() {
  if (!typing && search.value.trim() !== parameter('search')) search.value = parameter('search');
}

// A search always starts on every device; the list of devices then narrows it.
search.addEventListener('input', () => {
  clearTimeout(typing);
  typing = setTimeout(() => {
    typing = 0;
    const goesOn = Boolean(parameter('search')) && !parameter('device');
    navigate({ search: search.value.trim(), device: '', tab: '', page: '', devices: '' }, goesOn);
  }, TYPING_PAUSE);
});
search.addEventListener('keydown', (event) => {
  if (event.key === 'Enter') byId('point-card').focus({ preventScroll: true });
});
addEventListener('keydown', (event) => {
  const isTyping =
    event.target instanceof Element && event.target.closest('input, textarea, select, dialog');
  if (event.key === '/' && !isTyping && search.offsetParent) {
    event.preventDefault();
    search.focus();
    search.select();
  }
});
byId('point-pager').addEventListener('click', (event) => {
  if (event.target instanceof HTMLButtonElement) byId('point-card').scrollIntoView();
});
exportButton.addEventListener('click', exportTable);
onNavigation(showSearch);
showSearch();
