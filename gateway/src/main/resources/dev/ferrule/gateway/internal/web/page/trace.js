// A device's frames as they come and go.

import { linkTo, onNavigation, view } from './address.js';
import { deviceRoute, get, now } from './api.js';
import { byId, element, saveFile, say, update } from './dom.js';
import { counted, messageOf, showMilliseconds, timeInFileName } from './format.js';

const MOST_LINES = 500;
const FRAME = /^([<>]) ((?:[0-9A-F]{2} )+) (.*)$/s;

const list = byId('trace-lines');
const toggle = byId('trace-toggle');

/** @type {Api.Device | undefined} */
let device;
/** @type {AbortController | undefined} */
let running;
/** @type {Api.Trace['lines']} */
let lines = [];
let total = 0;

/**
 * The page's decoder for a frame of this device, if it has one.
 *
 * @param {string} uri
 * @param {boolean} isSent
 */
function decoderFor(uri, isSent) {
  const scheme = uri.split(':')[0];
  if (scheme === 's7') return 'Siemens S7';
  if (!scheme.startsWith('modbus') || scheme.includes('ascii')) return '';
  return `Modbus ${scheme.includes('rtu') ? 'RTU' : 'TCP'} ${isSent ? 'request' : 'reply'}`;
}

/**
 * @param {string} uri
 * @param {Api.Trace['lines'][0]} line
 */
function makeLine(uri, { time, text }) {
  const direction = { '> ': 'sent', '< ': 'received' }[text.slice(0, 2)] ?? '';
  const [, , hex, decoded = direction ? text.slice(2) : text] = FRAME.exec(text) ?? [];
  const content = element('span', '', element('span', 'decoded', decoded));
  if (hex) {
    const decoder = decoderFor(uri, direction === 'sent');
    const bytes = element(decoder ? 'a' : 'span', 'hex', hex);
    if (decoder)
      linkTo(bytes, { decoder, hex: hex.trim() }, 'decoder').title = 'Open in the decoder';
    content.append(bytes);
  }
  const clock = element('span', 'muted', showMilliseconds(Date.parse(time)));
  return element('li', '', clock, element('span', `direction ${direction}`, direction), content);
}

/**
 * @param {string} uri
 * @param {Api.Trace} more
 */
function append(uri, more) {
  const isAtEnd = list.scrollHeight - list.scrollTop - list.clientHeight < 40;
  const gap = {
    time: more.lines[0]?.time,
    text: `${counted(more.dropped, 'line')} left out for lack of room`,
  };
  const added = [...(more.dropped && more.lines.length ? [gap] : []), ...more.lines].slice(
    -MOST_LINES,
  );
  total += more.dropped + more.lines.length;
  lines = [...lines, ...added].slice(-MOST_LINES);
  list.append(...added.map((line) => makeLine(uri, line)));
  while (list.childElementCount > MOST_LINES) list.firstElementChild?.remove();
  if (isAtEnd) list.scrollTop = list.scrollHeight;
}

function showState(trouble = '') {
  const kept = total > lines.length ? `The last ${lines.length} of ` : '';
  const idle = running ? 'Waiting for a frame…' : 'Start it to see each request and reply.';
  toggle.textContent = running ? 'Pause' : 'Start';
  list.hidden = !lines.length;
  update(byId('trace-save', HTMLButtonElement), { disabled: !lines.length });
  say(byId('trace-state'), trouble || (total ? kept + counted(total, 'line') : idle));
}

function stop(trouble = '') {
  running?.abort();
  running = undefined;
  showState(trouble);
}

/** @param {Api.Device} traced */
async function follow({ name, uri }) {
  running = new AbortController();
  const { signal } = running;
  showState();
  /** @type {number | undefined} */
  let after;
  try {
    for (;;) {
      /** @type {Api.Trace} */
      const more = (await get(deviceRoute(name, 'trace', { for: '500ms', after }), signal)).body;
      after = more.next;
      list.hidden = false;
      append(uri, more);
      showState();
    }
  } catch (failure) {
    if (!signal.aborted) stop(`The trace has stopped: ${messageOf(failure)}`);
  }
}

/** @param {Api.Device | undefined} chosen none ends the trace */
export function offerTrace(chosen) {
  const isOther = chosen?.name !== device?.name;
  device = chosen;
  if (isOther) {
    lines = [];
    total = 0;
    list.replaceChildren();
    stop();
  }
}

toggle.addEventListener('click', () => (running || !device ? stop() : follow(device)));
byId('trace-save').addEventListener('click', () => {
  const text = lines.map((line) => `${line.time} ${line.text}\n`);
  saveFile(['trace', device?.name ?? '', timeInFileName(now())], 'txt', text);
});
onNavigation(() => view() === 'live' || stop());
