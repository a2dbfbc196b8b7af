// The view lives in the address, as in #live?device=meter&chart=meter/grid/Power&range=1h.

/** @typedef {Record<string, string | string[] | undefined>} Changes */

const VIEWS = ['live', 'status', 'decoder'];

/** @type {(() => void)[]} */
const listeners = [];

export function view() {
  const name = location.hash.slice(1).split('?')[0];
  return VIEWS.includes(name) ? name : 'live';
}

const parameters = () => new URLSearchParams(location.hash.replace(/^[^?]*/, ''));

/** @param {string} name */
export const parameter = (name) => parameters().get(name) ?? '';

/** @param {string} name */
export const parameterList = (name) => [...new Set(parameters().getAll(name))];

/**
 * The present address with some changes. An empty value removes its parameter.
 *
 * @param {Changes} changes
 */
function addressWith(changes, name = view()) {
  const query = parameters();
  for (const [key, value] of Object.entries(changes)) {
    query.delete(key);
    [value].flat().forEach((each) => each && query.append(key, each));
  }
  const text = String(query).replaceAll('%2F', '/').replaceAll('%3A', ':');
  return `#${name}${text && '?'}${text}`;
}

/**
 * @param {Changes} changes
 * @param {boolean} replace whether Back should skip the present address, as while typing
 */
export function navigate(changes, replace = false) {
  const address = addressWith(changes);
  if (address === location.hash) return;
  history[replace ? 'replaceState' : 'pushState'](null, '', address);
  listeners.forEach((listener) => listener());
}

/**
 * Makes a link lead to the address of the moment when it is used, with some changes.
 *
 * @param {HTMLElement} link
 * @param {Changes} changes
 * @param {string} [name] of another view
 */
export function linkTo(link, changes, name) {
  const aim = () => link.setAttribute('href', addressWith(changes, name));
  link.onclick = link.onpointerdown = link.onfocus = aim;
  aim();
  return link;
}

/** @param {() => void} listener */
export function onNavigation(listener) {
  listeners.push(listener);
  addEventListener('hashchange', listener);
}
