import { byId, element, showAge, update } from './dom.js';

/** With more devices than this, the page shows one at a time. */
const MOST_SHOWN_TOGETHER = 20;
const ALL = '';
const STATES = { ok: 'OK', starting: 'Starting', degraded: 'Degraded', unreachable: 'Unreachable' };

const cards = new Map();
let chosen = ALL;

function card(name, onChoice) {
  const state = element('span', 'state');
  const detail = element('span', 'detail');
  const button = element('button', 'device', element('strong', '', name || 'All devices'), state, detail);
  button.addEventListener('click', () => {
    chosen = name;
    onChoice();
  });
  byId('devices').append(element('li', '', button));
  return { button, state, detail };
}

function describeTrouble(device, now) {
  const age = showAge(now - Date.parse(device.lastErrorTime));
  return device.state === 'ok'
    ? `${device.name} is well. Its last error, ${age === 'now' ? 'just now' : `${age} ago`}: ${device.lastError}`
    : `${device.name}: ${device.lastError}`;
}

/** Shows the devices, and returns those whose points are to be shown. */
export function showDevices(devices, now, onChoice) {
  const together = devices.length <= MOST_SHOWN_TOGETHER;
  const names = [...(together ? [ALL] : []), ...devices.map((device) => device.name)];
  if (names.join('/') !== [...cards.keys()].join('/')) {
    byId('devices').replaceChildren();
    cards.clear();
    names.forEach((name) => cards.set(name, card(name, onChoice)));
    if (!cards.has(chosen)) chosen = names[0];
  }
  cards.forEach(({ button }, name) => update(button, { ariaPressed: String(name === chosen) }));
  for (const device of devices) {
    const { button, state, detail } = cards.get(device.name);
    const missed = device.missedCycles ? ` · ${device.missedCycles} missed` : '';
    update(button, { title: device.uri });
    update(state, { className: `state ${device.state}`, textContent: STATES[device.state] });
    update(detail, { textContent: `${device.uri.split(':')[0]} · ${device.points} points${missed}` });
  }
  if (together) {
    const well = devices.filter((device) => device.state === 'ok').length;
    update(cards.get(ALL).detail, { textContent: `${well} of ${devices.length} OK` });
  }

  const shown = devices.filter((device) => chosen === ALL || device.name === chosen);
  const troubled = shown.filter((device) => device.lastError && (device.state !== 'ok' || device.name === chosen));
  update(byId('device-trouble'), {
    hidden: !troubled.length,
    textContent: troubled.map((device) => describeTrouble(device, now)).join('\n'),
  });
  return shown;
}
