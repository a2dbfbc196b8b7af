/** @typedef {Record<string, string | number | boolean | undefined>} Query */

const READ_TIMEOUT = 5000;
const TEXT_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** The gateway answered, but not with what was asked for. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

let clockOffset = 0;

/** The gateway's clock, which stamped the readings. The browser's may differ. */
export const now = () => Date.now() + clockOffset;

/**
 * @param {string} path
 * @param {Query} query members that are undefined are left out
 */
export function route(path, query = {}) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  return `api/${path}?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

/**
 * @param {string} device
 * @param {string} path
 * @param {Query} [query]
 */
export const deviceRoute = (device, path, query) =>
  route(`devices/${encodeURIComponent(device)}/${path}`, query);

/**
 * @param {string} path
 * @param {RequestInit} options
 */
function request(path, options) {
  const token = sessionStorage.getItem('token');
  const headers = new Headers({ 'Content-Type': 'application/json' });
  if (token) headers.set('Authorization', `Bearer ${token}`);
  return fetch(path, { headers, ...options });
}

/**
 * Integers beyond 2^53 keep their digits. Not every browser shows a reviver the source, so they are
 * wrapped in an object first.
 *
 * @param {string} text
 */
function parse(text) {
  if (!/\d{16}/.test(text)) return JSON.parse(text);
  const marked = text.replace(TEXT_OR_NUMBER, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token))
      ? `{"\\u0000":"${token}"}`
      : token,
  );
  return JSON.parse(marked, (key, value) =>
    /^-?\d+$/.test(value?.['\0']) ? BigInt(value['\0']) : value,
  );
}

/** @param {Response} response */
async function refusalOf(response) {
  // A proxy in front of the gateway has error pages of its own.
  const body = await response.json().catch(() => ({}));
  return new Refusal(response.status, body.error ?? `The answer has status ${response.status}.`);
}

/**
 * @param {AbortSignal} signal
 * @param {number} timeout
 */
const within = (signal, timeout) => AbortSignal.any([signal, AbortSignal.timeout(timeout)]);

/**
 * Gives a body and, for a part of a list, the length of the whole. An aborted call never returns.
 *
 * @template T
 * @param {string} path
 * @param {AbortSignal} signal
 * @returns {Promise<{ body: T, total: number }>}
 */
export async function get(path, signal, timeout = READ_TIMEOUT) {
  const response = await request(path, { signal: within(signal, timeout) });
  // A failing health check is still an answer.
  const isHealth = path === 'healthz' && response.status === 503;
  if (!response.ok && !isHealth) throw await refusalOf(response);
  const body = parse(await response.text());
  signal.throwIfAborted();
  return { body, total: Number(response.headers.get('Ferrule-Total')) };
}

/**
 * @param {AbortSignal} signal
 * @returns {Promise<Api.Health>}
 */
export async function getHealth(signal) {
  const { body } = await get('healthz', signal);
  // An offset that followed each answer's delay would make the charts' ends jitter.
  const offset = Date.parse(body.time) - Date.now();
  if (offset > clockOffset || offset < clockOffset - 1000) clockOffset = offset;
  return body;
}

/**
 * A point's description and latest reading; nothing if the gateway no longer has it.
 *
 * @param {string} device
 * @param {string} point
 * @param {AbortSignal} signal
 * @returns {Promise<Api.Point | undefined>}
 */
export async function getPoint(device, point, signal) {
  try {
    return (await get(route('points', { device, point }), signal)).body[0];
  } catch (failure) {
    if (failure instanceof Refusal && failure.status === 404) return undefined;
    throw failure;
  }
}

/**
 * Gives the answer whatever its status.
 *
 * @template T
 * @param {string} path
 * @param {object} body
 * @param {number} timeout
 * @returns {Promise<{ status: number, body: T }>}
 */
export async function post(path, body, timeout = READ_TIMEOUT) {
  const signal = AbortSignal.timeout(timeout);
  const response = await request(path, { method: 'POST', body: JSON.stringify(body), signal });
  return { status: response.status, body: parse(await response.text()) };
}

/**
 * The CSV of several routes as one file, under the first one's header.
 *
 * @param {string[]} paths
 */
export async function getCsv(paths) {
  // Without this mark, spreadsheets misread a unit such as °C.
  /** @type {BlobPart[]} */
  const parts = ['\ufeff'];
  for (const path of paths) {
    const response = await request(path, {});
    if (!response.ok) throw await refusalOf(response);
    const csv = await response.blob();
    const header = (await csv.slice(0, 200).text()).indexOf('\n') + 1;
    parts.push(csv.slice(parts.length > 1 ? header : 0));
  }
  return parts;
}
