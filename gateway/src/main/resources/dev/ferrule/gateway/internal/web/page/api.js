import { byId, element } from './dom.js';

const READ_TIMEOUT = 5000;

byId('token-form').addEventListener('submit', () => sessionStorage.setItem('token', byId('token').value));

async function request(path, options) {
  const token = sessionStorage.getItem('token');
  const headers = { 'Content-Type': 'application/json', ...(token && { Authorization: `Bearer ${token}` }) };
  const response = await fetch(path, { headers, ...options });
  if (response.status === 401 && !byId('token-dialog').open) byId('token-dialog').showModal();
  return response;
}

/** Integers beyond 2^53 keep their digits, as text. */
function parse(text) {
  return JSON.parse(text, (key, value, context) =>
    Number.isInteger(value) && !Number.isSafeInteger(value) && context ? context.source : value);
}

export async function get(path, timeout = READ_TIMEOUT) {
  const response = await request(path, { signal: AbortSignal.timeout(timeout) });
  const body = parse(await response.text());
  // A failing health check is still an answer.
  if (!response.ok && response.status !== 503) throw new Error(body.error);
  return body;
}

/** Gives the answer whatever its status. */
export async function post(path, body) {
  return parse(await (await request(path, { method: 'POST', body: JSON.stringify(body) })).text());
}

export const deviceRoute = (device, route, query = {}) =>
  `api/devices/${encodeURIComponent(device)}/${route}?${new URLSearchParams(query)}`;

/** Saves the CSV of several routes as one file, under the first one's header. */
export async function saveCsv(name, paths) {
  const parts = [];
  for (const path of paths) {
    const response = await request(path);
    if (!response.ok) throw new Error((await response.json()).error);
    const text = await response.text();
    parts.push(parts.length ? text.slice(text.indexOf('\n') + 1) : `\ufeff${text}`);
  }
  const link = element('a', '');
  link.href = URL.createObjectURL(new Blob(parts, { type: 'text/csv' }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}
