import { button, byId, element, update } from './dom.js';

/** @typedef {'good' | 'bad' | 'busy'} Tone */

const GOOD_NEWS_STAYS = 10_000;

/**
 * Shows a message in the corner, and gives a function that changes it. Bad news stays until it is
 * dismissed.
 *
 * @param {string} text
 * @param {Tone} tone
 */
export function notify(text, tone) {
  const message = element('span', '');
  const dismiss = update(
    button('plain', '✕', () => notice.remove()),
    { ariaLabel: 'Dismiss' },
  );
  const notice = element('div', '', message, dismiss);
  /** @type {(text: string, tone: Tone) => void} */
  const show = (newText, newTone) => {
    message.textContent = newText;
    notice.className = `notice ${newTone}`;
    byId('notices').append(notice);
    if (newTone === 'good') setTimeout(() => notice.remove(), GOOD_NEWS_STAYS);
  };
  show(text, tone);
  return show;
}
