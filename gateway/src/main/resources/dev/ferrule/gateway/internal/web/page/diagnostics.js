// The chosen device: its heading, and the tab that tells how well it answers.

import { linkTo, parameter } from './address.js';
import { Refusal, deviceRoute, get, now } from './api.js';
import { STATES, isFailing } from './devices.js';
import { byId, element, factList, keyedList, say, update } from './dom.js';
import { counted, grouped, showDuration, showPercent } from './format.js';
import { Plots } from './plots.js';
import { offerTrace } from './trace.js';

const HOUR = 3_600_000;
const NEARLY_FULL = 0.8;

/** With their names, and colours that run from grave to slight. @type {[keyof Api.Faults, string, number][]} */
const FAULTS = [
  ['errors', 'Errors', 5],
  ['timeouts', 'Timeouts', 1],
  ['retries', 'Retries', 3],
  ['garbled', 'Garbled replies', 2],
  ['late', 'Late replies', 0],
];

const faultPlots = new Plots(byId('faults'));
const pointsTab = linkTo(byId('tab-points'), { tab: '' });
const diagnosticsTab = linkTo(byId('tab-diagnostics'), { tab: 'diagnostics' });
const showCounters = factList(byId('counters'));

const showShares = keyedList(
  byId('line-shares'),
  (/** @type {{ name: string, lineShare: number }} */ { name }) => name,
  ({ name }) => {
    const link = linkTo(element('a', '', name), { device: name, page: '' });
    const bar = element('meter', '');
    const percent = element('span', '');
    return {
      node: element('li', '', link, update(bar, { ariaLabel: `Share of ${name}` }), percent),
      show({ lineShare }) {
        update(bar, { value: lineShare });
        update(percent, { textContent: showPercent(lineShare) });
      },
    };
  },
);

export const showsDiagnostics = () =>
  Boolean(parameter('device')) && parameter('tab') === 'diagnostics';

/** @param {Api.Diagnostics} device */
function showHeading(device) {
  const { lastError, lastErrorTime = '' } = device;
  const trouble = byId('device-trouble');
  const age = showDuration(now() - Date.parse(lastErrorTime));
  say(byId('device-name'), device.name);
  say(byId('device-uri'), device.uri);
  update(byId('device-state'), {
    className: `state ${device.state}`,
    textContent: STATES[device.state],
  });
  say(
    trouble,
    lastError ? `${isFailing(device) ? '' : `Last error, ${age} ago: `}${lastError}` : '',
  );
  trouble.className = isFailing(device) ? 'bad' : 'muted';
  update(pointsTab, { ariaCurrent: showsDiagnostics() ? null : 'page' });
  update(diagnosticsTab, { ariaCurrent: showsDiagnostics() ? 'page' : null });
}

/** @param {Api.Diagnostics} device */
function showLine({ line, lineBusy = 0, lineDevices = 1, busiest = [] }) {
  const advice =
    lineBusy < NEARLY_FULL
      ? ''
      : ' That leaves little room: poll less often, or mend the device that takes the most.';
  say(byId('line-busy'), `${showPercent(lineBusy)} busy`);
  say(byId('line-name'), `${line}, with ${counted(lineDevices, 'device')}.${advice}`);
  update(byId('line-meter', HTMLMeterElement), { value: lineBusy });
  showShares(lineDevices > 1 ? busiest : []);
}

/** @param {Api.Diagnostics} device */
function showFaults(device) {
  const count = (/** @type {number | undefined} */ number) => grouped(number ?? 0);
  showCounters({
    Requests: count(device.requests),
    ...Object.fromEntries(FAULTS.map(([key, name]) => [name, count(device[key])])),
    Connections: count(device.connects),
    'Missed cycles': count(device.missedCycles),
    'Missed keep-alives': device.missedKeepAlives ? count(device.missedKeepAlives) : '',
    'Mean reply time': device.replySeconds
      ? `${Number((1000 * device.replySeconds).toPrecision(2))} ms`
      : '',
  });
  const minutes = device.minutes ?? [];
  const end = Date.parse(minutes.at(-1)?.from ?? '') + 60_000 || now();
  faultPlots.show(
    FAULTS.map(([key, name, colour]) => ({
      name,
      unit: '',
      form: 'bars',
      colour: `series-${colour}`,
      spans: minutes.map((minute) => {
        const from = Date.parse(minute.from);
        return { from, to: from + 60_000, value: minute[key] };
      }),
    })),
    { from: end - Math.max(HOUR / 4, Math.min(HOUR, minutes.length * 60_000)), to: end },
  );
}

/** @param {AbortSignal} signal */
export async function refreshDevice(signal) {
  const name = parameter('device');
  /** @type {Api.Diagnostics | undefined} */
  let device;
  try {
    if (name) device = (await get(deviceRoute(name, 'diagnostics'), signal)).body;
  } catch (failure) {
    // The table says that there is no such device.
    if (!(failure instanceof Refusal && failure.status === 404)) throw failure;
  }
  const isOpen = Boolean(device) && showsDiagnostics();
  const hasLink = Boolean(device?.minutes);
  byId('device-card').hidden = !device;
  byId('point-card').hidden = isOpen;
  byId('diagnostics').hidden = !(isOpen && hasLink);
  byId('no-diagnostics').hidden = !(isOpen && !hasLink);
  offerTrace(isOpen && hasLink ? device : undefined);
  if (device) showHeading(device);
  if (device && isOpen && hasLink) {
    showLine(device);
    showFaults(device);
  }
}
