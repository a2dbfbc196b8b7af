// Refreshes the view that the address names: every second, and at once when the address changes.

import { linkTo, onNavigation, parameter, view } from './address.js';
import { refreshActiveAlarms } from './alarms.js';
import { Refusal, getHealth } from './api.js';
import { refreshChart } from './chart.js';
import { refreshDecoder } from './decoder.js';
import { refreshDevices } from './devices.js';
import { refreshDevice, showsDiagnostics } from './diagnostics.js';
import { byId, say, update } from './dom.js';
import { showDuration } from './format.js';
import { askForToken, onToken, showSignedIn } from './sign-in.js';
import { refreshStatus, troublesOf } from './status.js';
import { redrawTable, refreshTable } from './table.js';
import { refreshWrite } from './write.js';

const PAUSE = 1000;

/** @type {Record<string, (health: Api.Health, signal: AbortSignal) => Promise<unknown>>} */
const VIEWS = {
  live: (health, signal) =>
    Promise.all([
      refreshActiveAlarms(health, signal),
      refreshDevices(health, signal),
      refreshDevice(signal),
      refreshTable(signal),
      refreshWrite(signal),
    ]),
  status: refreshStatus,
  decoder: (health, signal) => refreshDecoder(signal),
};

let round = new AbortController();
let timer = 0;
let lastHeard = 0;
let shownSubject = '';

/**
 * @param {'ok' | 'starting' | 'unreachable'} state
 * @param {string} label
 */
function showConnection(state, label) {
  document.body.classList.toggle('stale', state !== 'ok');
  update(byId('connection'), { className: `state ${state}`, textContent: label });
}

/** @param {unknown} failure */
function showFailure(failure) {
  if (failure instanceof Refusal && failure.status === 401) {
    showConnection('starting', 'Signed out');
    say(byId('banner'), '');
    askForToken();
    return;
  }
  const cause = failure instanceof Refusal ? failure.message : 'No connection to the gateway.';
  const age = lastHeard ? ` What you see is ${showDuration(Date.now() - lastHeard)} old.` : '';
  showConnection('unreachable', failure instanceof Refusal ? 'Not live' : 'Disconnected');
  say(byId('banner'), `${cause}${age} Trying again…`);
  redrawTable();
  refreshChart();
}

/** @param {Api.Health} health */
function showTitle({ alarms, devices }) {
  const problems = (alarms.set ?? 0) + (devices.unreachable ?? 0) + (devices.degraded ?? 0);
  const subject = view() === 'live' ? parameter('device') : byId(`to-${view()}`).textContent;
  document.title = `${problems ? `(${problems}) ` : ''}${subject && `${subject} · `}Ferrule`;
}

/** A new round ends the one before, whose answers would be for another view. */
async function refresh() {
  clearTimeout(timer);
  round.abort();
  if (document.hidden) return showConnection('starting', 'Paused');
  round = new AbortController();
  const { signal } = round;
  try {
    const health = await getHealth(signal);
    showSignedIn();
    refreshChart(health);
    await VIEWS[view()](health, signal);
    signal.throwIfAborted();
    lastHeard = Date.now();
    showConnection('ok', 'Live');
    showTitle(health);
    say(byId('banner'), view() === 'status' ? '' : troublesOf(health).slice(0, 3).join('\n'));
  } catch (failure) {
    if (signal.aborted) return;
    showFailure(failure);
  }
  timer = setTimeout(refresh, PAUSE);
}

function showView() {
  const subject = `${view()} ${parameter('device')}`;
  if (subject !== shownSubject) scrollTo(0, 0);
  shownSubject = subject;
  for (const name of Object.keys(VIEWS)) {
    byId(name).hidden = name !== view();
    const link = linkTo(byId(`to-${name}`), { hex: '', decoder: '' }, name);
    link.ariaCurrent = name === view() ? 'page' : null;
  }
  refresh();
}

byId('skip').addEventListener('click', () =>
  byId(showsDiagnostics() ? 'diagnostics' : 'point-card').focus(),
);
document.addEventListener('visibilitychange', refresh);
onToken(refresh);
onNavigation(showView);
showView();
