// What the chart asks the history for, and the same as CSV with nothing thinned out.

import { deviceRoute, getCsv } from './api.js';
import { saveFile } from './dom.js';
import { counted, messageOf, showTime, timeInFileName } from './format.js';
import { notify } from './notices.js';

/** @import { Range, Series } from './series.js' */

const MOST_BUCKETS = 10_000;

/** @type {Record<string, string>} */
const PERIODS = { '1h': 'hour', '1d': 'day', '1mo': 'month' };

/** @param {Range} range */
const times = ({ from, to }) => ({
  from: new Date(from).toISOString(),
  to: new Date(to).toISOString(),
});

/**
 * @param {string} point
 * @param {Range} range
 */
export const historyQuery = (point, range) => ({ point, ...times(range), edges: true, gaps: true });

/**
 * Days and months are the browser's own.
 *
 * @param {string} point
 * @param {Range} range
 * @param {string} every
 */
export function summaryQuery(point, range, every) {
  return { point, ...times(range), every, zone: Intl.DateTimeFormat().resolvedOptions().timeZone };
}

/**
 * @param {string} device
 * @param {string} point
 * @param {Range} range
 * @param {number} readingsFrom before this, summaries stand in as they do in the chart
 */
function readingRoutes(device, point, { from, to }, readingsFrom) {
  const older = historyQuery(point, { from, to: Math.max(from, Math.min(to, readingsFrom - 1)) });
  const newer = historyQuery(point, { from: Math.max(from, readingsFrom), to });
  return [
    ...(from < readingsFrom ? [{ ...older, buckets: MOST_BUCKETS, ends: true }] : []),
    ...(to >= readingsFrom ? [{ ...newer, edges: from >= readingsFrom }] : []),
  ].map((query) => deviceRoute(device, 'history', { ...query, format: 'csv' }));
}

/**
 * @param {string} kind
 * @param {Series[]} series
 * @param {Range} range
 * @param {(device: string, point: string) => string[]} routesOf
 */
async function save(kind, series, range, routesOf) {
  const paths = [...new Set(series.map(({ name }) => name))];
  if (!paths.length) return;
  const which = paths.length === 1 ? paths[0] : counted(paths.length, 'point');
  const what = `the ${kind} of ${which} from ${showTime(range.from)} to ${showTime(range.to)}`;
  const tell = notify(`Exporting ${what}…`, 'busy');
  try {
    const csv = await getCsv(
      paths.flatMap((path) => routesOf(path.split('/')[0], path.slice(path.indexOf('/') + 1))),
    );
    const more = paths.length > 1 ? `and ${paths.length - 1} more` : '';
    const words = [
      kind,
      paths[0],
      more,
      timeInFileName(range.from),
      'to',
      timeInFileName(range.to),
    ];
    tell(`Saved ${what} as ${saveFile(words, 'csv', csv)}`, 'good');
  } catch (failure) {
    tell(`Nothing was exported: ${messageOf(failure)}`, 'bad');
  }
}

/**
 * Bars have other columns than readings, and so a file of their own.
 *
 * @param {Series[]} series
 * @param {Range} range
 * @param {string} every
 * @param {number} readingsFrom
 */
export async function exportChart(series, range, every, readingsFrom) {
  const bars = series.filter(({ form }) => form === 'bars');
  const others = series.filter(({ form }) => form !== 'bars');
  await save('history', others, range, (device, point) =>
    readingRoutes(device, point, range, readingsFrom),
  );
  await save(`increase by ${PERIODS[every]}`, bars, range, (device, point) => [
    deviceRoute(device, 'summary', {
      ...summaryQuery(point, range, every),
      named: true,
      format: 'csv',
    }),
  ]);
}
