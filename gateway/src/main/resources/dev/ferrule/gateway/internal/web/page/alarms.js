import { linkTo } from './address.js';
import { get, now, route } from './api.js';
import { byId, element, keyedList, say, update } from './dom.js';
import { counted, showDuration, showTime, showValue } from './format.js';

const MOST_AT_THE_TOP = 4;
const MOST_VALUES = 3;
const LABELS = { set: 'Active', unknown: 'Unknown', clear: 'Clear' };

/** @param {Api.Alarm} alarm */
function explain({ state, error, when, lastChange }) {
  if (state === 'unknown') {
    return `${lastChange?.value ? 'Was active when last known. ' : ''}${error ?? 'Not yet known.'}`;
  }
  if (!lastChange) return '';
  const time = Date.parse(lastChange.time);
  if (state === 'clear') return `Cleared ${showTime(time)}`;
  const values = Object.entries(lastChange.values).map(([path, of]) =>
    when.startsWith('unreachable:') ? path : `${path}: ${showValue(of)}`,
  );
  const more = values.length > MOST_VALUES ? [`${values.length - MOST_VALUES} more`] : [];
  const since = `Since ${showTime(time)} (${showDuration(now() - time)})`;
  return `${since}${values.length ? ', set by ' : ''}${[...values.slice(0, MOST_VALUES), ...more].join(' · ')}`;
}

/** @param {HTMLElement} list */
export function alarmList(list) {
  return keyedList(
    list,
    (/** @type {Api.Alarm} */ { name }) => name,
    ({ name }) => {
      const state = element('span', '');
      const link = update(element('a', '', name), { title: 'Show its timeline' });
      linkTo(link, { chart: `alarms/${name}`, tab: '' }, 'live');
      const what = element('span', 'muted');
      const detail = element('span', 'detail');
      const node = element('li', '', state, element('span', 'title', link, ' ', what), detail);
      return {
        node,
        show(alarm) {
          update(node, { className: `alarm ${alarm.state}` });
          update(state, { className: `state ${alarm.state}`, textContent: LABELS[alarm.state] });

          update(what, { textContent: alarm.description || alarm.when });
          update(detail, { textContent: explain(alarm) });
        },
      };
    },
  );
}

const more = linkTo(byId('more-alarms'), {}, 'status');
const showAtTheTop = alarmList(byId('active-alarms'));

/**
 * Shows those that are not known to be clear.
 *
 * @param {Api.Health} health
 * @param {AbortSignal} signal
 */
export async function refreshActiveAlarms({ alarms }, signal) {
  const count = (alarms.set ?? 0) + (alarms.unknown ?? 0);
  const first = route('alarms', { order: 'state', limit: MOST_AT_THE_TOP });
  /** @type {Api.Alarm[]} */
  const all = count ? (await get(first, signal)).body : [];
  const active = all.filter(({ state }) => state !== 'clear');
  showAtTheTop(active);
  byId('alarm-card').hidden = !active.length;

  say(more, count > MOST_AT_THE_TOP ? counted(count - MOST_AT_THE_TOP, 'more alarm') : '');
}
