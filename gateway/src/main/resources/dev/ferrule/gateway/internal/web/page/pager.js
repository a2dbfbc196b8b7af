import { navigate, parameter } from './address.js';
import { get, route } from './api.js';
import { button, element, update } from './dom.js';
import { grouped } from './format.js';

/**
 * Gives a function that fetches one page of a list, and shows the buttons that turn it.
 *
 * @param {HTMLElement} place for the buttons
 * @param {string} name of the address's parameter that holds the page's number
 * @param {number} size
 */
export function pager(place, name, size) {
  const page = () => Math.max(1, Math.min(1e9, Math.floor(Number(parameter(name))) || 1));
  /** @type {(number: number, replace?: boolean) => void} */
  const turnTo = (number, replace) => navigate({ [name]: number > 1 ? `${number}` : '' }, replace);
  const previous = button('', 'Previous', () => turnTo(page() - 1));
  const next = button('', 'Next', () => turnTo(page() + 1));
  const position = element('span', 'muted');
  place.append(previous, position, next);

  /**
   * @template T
   * @param {string} path
   * @param {import('./api.js').Query} query
   * @param {AbortSignal} signal
   * @returns {Promise<{ body: T[], total: number }>}
   */
  return async (path, query, signal) => {
    const offset = (page() - 1) * size;
    const answer = await get(route(path, { ...query, offset, limit: size }), signal);
    const { total } = answer;
    if (offset > 0 && offset >= total) turnTo(Math.ceil(total / size), true);
    const end = Math.min(total, offset + size);
    place.hidden = total <= size;
    update(previous, { disabled: offset === 0 });
    update(next, { disabled: end === total });
    update(position, {
      textContent: `${grouped(offset + 1)}–${grouped(end)} of ${grouped(total)}`,
    });
    return answer;
  };
}
