import { linkTo, parameter } from './address.js';
import { byId, element, keyedList, say, update } from './dom.js';
import { counted, grouped } from './format.js';
import { pager } from './pager.js';

/** The worst first. */
export const STATES = {
  unreachable: 'Unreachable',
  degraded: 'Degraded',
  starting: 'Starting',
  ok: 'OK',
};

const fetchPage = pager(byId('device-pager'), 'devices', 50);

/** @param {Api.Device} device */
export const isFailing = ({ state }) => state === 'unreachable' || state === 'degraded';

const allDevices = linkTo(byId('all-devices'), { device: '', page: '', tab: '' });

const showList = keyedList(
  byId('devices'),
  (/** @type {Api.Device} */ { name }) => name,
  ({ name }) => {
    const state = element('span', '');
    const detail = element('span', 'detail');
    const link = element('a', '', element('strong', '', name), state, detail);
    linkTo(link, { device: name, page: '' });
    return {
      node: element('li', '', link),
      show(device) {
        const missed = device.missedCycles ? ` · ${grouped(device.missedCycles)} missed` : '';
        const usual = `${device.uri.split(':')[0]} · ${counted(device.points, 'point')}${missed}`;
        update(link, {
          className: `device ${device.state}`,

          title: device.uri,
          ariaCurrent: name === parameter('device') ? 'true' : null,
        });
        update(state, { className: `state ${device.state}`, textContent: STATES[device.state] });
        update(detail, { textContent: (isFailing(device) && device.lastError) || usual });
      },
    };
  },
);

/** @param {Api.Health} health */
export function countDevices({ devices }) {
  return Object.entries(STATES)
    .map(([state, label]) => ({ label, count: devices[/** @type {Api.DeviceState} */ (state)] }))
    .filter(({ count }) => count)
    .map(
      ({ label, count }) =>
        `${grouped(count ?? 0)} ${label === 'OK' ? label : label.toLowerCase()}`,
    )
    .join(' · ');
}

/**
 * @param {Api.Health} health
 * @param {AbortSignal} signal
 */
export async function refreshDevices(health, signal) {
  const search = parameter('search');
  /** @type {{ body: Api.Device[], total: number }} */
  const { body, total } = await fetchPage('devices', { search, order: 'state' }, signal);
  showList(body);
  update(allDevices, {
    ariaCurrent: parameter('device') ? null : 'true',
  });
  say(byId('device-counts'), countDevices(health));
  say(byId('devices-found'), search && `${counted(total, 'device')} with a match`);
}
