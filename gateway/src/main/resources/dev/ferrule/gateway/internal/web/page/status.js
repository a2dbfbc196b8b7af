// The gateway as a whole: its alarms, its outputs, and how far back its history reaches.

import { alarmList } from './alarms.js';
import { now } from './api.js';
import { countDevices } from './devices.js';
import { byId, element, factList, keyedList, say, update } from './dom.js';
import { grouped, showDuration, showTime, showZonedTime } from './format.js';
import { pager } from './pager.js';

const STATUSES = {
  ok: 'All is well',
  degraded: 'Needs attention',
  failing: 'Readings cannot be stored',
};
const LIMITS = {
  none: 'Nothing has been deleted',
  age: 'Age (history.keep)',
  size: 'Size (history.maxSize)',
  disk: 'Free space on the disk',
};

const showGateway = factList(byId('gateway-facts'));
const showHistory = factList(byId('history-facts'));
const showAlarms = alarmList(byId('all-alarms'));
const fetchAlarms = pager(byId('alarm-pager'), 'alarms', 50);

const showOutputs = keyedList(
  byId('outputs'),
  (/** @type {[string, Api.Output]} */ [name]) => name,
  ([name]) => {
    const state = element('span', '');
    const error = element('p', 'bad');
    const facts = element('dl', 'facts');
    const showFacts = factList(facts);
    return {
      node: element(
        'li',
        '',
        element('div', 'heading', element('h3', '', name), state),
        facts,
        error,
      ),
      show([, output]) {
        const tone = output.error ? 'unreachable' : output.connected ? 'ok' : 'starting';
        update(state, {
          className: `state ${tone}`,
          textContent: output.connected ? 'Connected' : 'Not connected',
        });
        showFacts({
          Sent: grouped(output.sent),
          Waiting: grouped(output.waiting),
          Dropped: grouped(output.dropped),
        });
        say(error, output.error ?? '');
      },
    };
  },
);

/** @param {string} [time] */
const reach = (time) =>
  time ? `${showTime(Date.parse(time))} (${showDuration(now() - Date.parse(time))})` : 'None yet';

/**
 * What is wrong with the histories and the outputs, a sentence for each.
 *
 * @param {Api.Health} health
 */
export function troublesOf({ history, alarmHistory, outputs }) {
  const all = [
    ['History', history.error ?? history.warning],
    ['Alarm history', alarmHistory?.error ?? alarmHistory?.warning],
    ...Object.entries(outputs).map(([name, { error }]) => [`Output ${name}`, error]),
  ];
  return all
    .filter(([, trouble]) => trouble)
    .map(([name, trouble]) => `${name}: ${trouble?.split(/(?<=\.) /)[0]}`);
}

/**
 * @param {Api.Health} health
 * @param {AbortSignal} signal
 */
export async function refreshStatus(health, signal) {
  const { history, alarms } = health;
  const status = health.status === 'ok' && alarms.set ? 'degraded' : health.status;
  update(byId('gateway-state'), { className: `state ${status}`, textContent: STATUSES[status] });
  const skew = Math.abs(now() - Date.now());
  showGateway({
    Devices: countDevices(health) || 'None',
    Alarms: Object.keys(alarms).length
      ? `${alarms.set ?? 0} active · ${alarms.unknown ?? 0} unknown · ${alarms.clear ?? 0} clear`
      : '',
    'Its clock': showZonedTime(now()),
    'This browser’s clock':
      skew > 5000 ? `${showDuration(skew)} ${now() > Date.now() ? 'behind' : 'ahead'}` : '',
  });
  showHistory({
    'Readings since': reach(history.readingsFrom),
    'Quarter-hours since': reach(history.quartersFrom),
    'Hours since': reach(history.hoursFrom),
    'Limited by': LIMITS[history.limitedBy],
    Readings: grouped(history.readings),
    Size: `${grouped((history.bytes / 1e6).toFixed(1))} MB`,
    'Dropped since the start': grouped(history.dropped),
    'Still to be migrated': history.toMigrate ? grouped(history.toMigrate) : '',
  });
  say(byId('history-trouble'), history.error ?? history.warning ?? '');
  showOutputs(Object.entries(health.outputs));
  byId('no-outputs').hidden = Object.keys(health.outputs).length > 0;
  /** @type {{ body: Api.Alarm[] }} */
  const { body } = await fetchAlarms('alarms', { order: 'state' }, signal);
  showAlarms(body);
  byId('no-alarms').hidden = body.length > 0;
}
