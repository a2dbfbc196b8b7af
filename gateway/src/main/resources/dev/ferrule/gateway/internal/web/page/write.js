// The write dialog. To confirm takes two different controls: a box, which Enter does not tick, and
// then a button. So no run of clicks on one spot, and no run of Enters, can send anything.

import { deviceRoute, getPoint, post } from './api.js';
import { byId, say, update } from './dom.js';
import { editorFor, showExactly } from './editors.js';
import { showValue, withUnit } from './format.js';
import { notify } from './notices.js';

/** @import { Tone } from './notices.js' */

/**
 * One opening of the dialog.
 *
 * @typedef {object} Draft
 * @property {Api.Point} point
 * @property {import('./editors.js').Editor} editor
 * @property {'editing' | 'confirming' | 'sending' | 'done'} step
 * @property {(text: string, tone: Tone) => void} [notice] where its outcome goes once it is closed
 */

/** Longer than the gateway lets a write wait, with time for the device to answer. */
const WRITE_TIMEOUT = 90_000;
const UNANSWERED = 'write:';
const CHECK_IT = 'It may have been written: check the value before you try again.';

const dialog = byId('write-dialog', HTMLDialogElement);
const agreed = byId('write-agreed', HTMLInputElement);
const confirm = byId('write-confirm', HTMLButtonElement);
const message = byId('write-message');

/** @type {Draft | undefined} */
let draft;

/**
 * @param {string} text
 * @param {Tone | ''} tone
 */
const tell = (text, tone) => update(message, { textContent: text, className: tone });

/**
 * @param {Draft} of
 * @param {Draft['step']} step
 */
function goTo(of, step) {
  of.step = step;
  agreed.checked = false;
  byId('write-editor', HTMLFieldSetElement).disabled = step === 'sending' || step === 'done';
  byId('write-question').hidden = step !== 'confirming';
  byId('write-review').hidden = step !== 'editing';
  update(confirm, { hidden: step !== 'confirming', disabled: true });
  byId('write-close').textContent =
    step === 'editing' || step === 'confirming' ? 'Cancel' : 'Close';
}

/** @param {Api.Point} point */
function showPresentValue({ reading }) {
  const value =
    reading?.quality === 'good'
      ? withUnit(showValue(reading.value), reading.unit)
      : reading?.quality;
  update(byId('write-now'), { textContent: value ?? 'not yet read' });
}

/** @param {Api.Point} point */
export function openWrite(point) {
  draft = { point, editor: editorFor(point), step: 'editing' };
  byId('write-title').textContent = `Write ${point.point}`;
  byId('write-device').textContent = point.device;
  say(byId('write-description'), point.description);
  byId('write-editor').replaceChildren(draft.editor.node);
  showPresentValue(point);
  tell('', '');
  goTo(draft, 'editing');
  dialog.showModal();
  /** @type {HTMLElement | null} */ (draft.editor.node.querySelector('input, select'))?.focus();
}

/** @param {Api.Point} point */
const meaningOf = ({ type, unit, min, max, choices }) =>
  showValue([type, unit, min ?? null, max ?? null, choices ?? null]);

/**
 * Keeps an open dialog current. If the point has come to mean something else, it starts again.
 *
 * @param {AbortSignal} signal
 */
export async function refreshWrite(signal) {
  const asked = draft;
  if (!asked) return;
  const point = await getPoint(asked.point.device, asked.point.point, signal);
  if (asked !== draft) return;
  if (point) showPresentValue(point);
  if (asked.step === 'sending' || asked.step === 'done') return;
  if (!point?.writable) {
    goTo(asked, 'done');
    tell('Nothing was written: the gateway no longer offers this point for writing.', 'bad');
  } else if (meaningOf(point) !== meaningOf(asked.point)) {
    openWrite(point);
    tell('The point’s unit, type or limits have just changed. Give the value again.', 'bad');
  }
}

/** @param {Draft} of */
function review(of) {
  const { point, editor } = of;
  const mistake = editor.mistake();
  tell(mistake, mistake && 'bad');
  if (mistake) return;
  byId('write-summary').textContent =
    `Set ${point.point} on ${point.device} to ${showExactly(editor.value(), point.unit)}`;
  goTo(of, 'confirming');
  agreed.focus();
}

/**
 * @param {Draft} of
 * @param {string} id lets the gateway know a request that the browser repeats by itself
 * @returns {Promise<[string, Tone]>}
 */
async function outcomeOf({ point: { device, point, unit }, editor }, id) {
  try {
    const request = { point, value: editor.value(), unit, id };
    /** @type {{ status: number, body: Api.WriteAnswer }} */
    const { status, body } = await post(deviceRoute(device, 'write'), request, WRITE_TIMEOUT);
    if (body.outcome === 'written') {
      // Some devices take a write, and store another value than was sent.
      return body.error
        ? [`Written, but check it. ${body.error}`, 'bad']
        : [`Written: ${showExactly(body.value, unit)}`, 'good'];
    }
    const isCertain = body.outcome ? body.outcome !== 'unknown' : status < 500;
    return [
      isCertain ? `Not written. ${body.error}` : `Outcome unknown. ${CHECK_IT} ${body.error ?? ''}`,
      'bad',
    ];
  } catch {
    return [`Outcome unknown: no answer from the gateway. ${CHECK_IT}`, 'bad'];
  }
}

/** @param {Draft} of */
const titleOf = ({ point, editor }) =>
  `${point.device}/${point.point} to ${showExactly(editor.value(), point.unit)}`;

/** @param {Draft} of */
async function send(of) {
  const id = crypto.getRandomValues(new Uint32Array(4)).join('-');
  goTo(of, 'sending');
  tell('Writing…', 'busy');
  message.focus();
  sessionStorage.setItem(UNANSWERED + id, titleOf(of));
  const [text, tone] = await outcomeOf(of, id);
  // Leaving the page also ends the request; the next page then tells of it.
  if (!isLeaving) sessionStorage.removeItem(UNANSWERED + id);
  of.notice?.(`${titleOf(of)}. ${text}`, tone);
  if (of === draft) {
    goTo(of, 'done');
    tell(text, tone);
    byId('write-close').focus();
  }
}

// Whatever closes the dialog, the outcome stays in sight.
dialog.addEventListener('close', () => {
  if (!draft || dialog.open) return;
  if (draft.step === 'sending') draft.notice = notify(`Writing ${titleOf(draft)}…`, 'busy');
  else if (draft.step === 'done') {
    notify(
      `${titleOf(draft)}. ${message.textContent}`,
      message.className === 'good' ? 'good' : 'bad',
    );
  }
  draft = undefined;
});
byId('write-form').addEventListener('submit', (event) => {
  event.preventDefault();
  if (draft?.step === 'editing') review(draft);
});
byId('write-editor').addEventListener('input', () => {
  tell('', '');
  if (draft) goTo(draft, 'editing');
});
agreed.addEventListener('change', () => (confirm.disabled = !agreed.checked));
confirm.addEventListener('click', (event) => {
  // The later clicks of a run were aimed at whatever stood here before.
  if (draft?.step === 'confirming' && agreed.checked && event.detail <= 1) send(draft);
});
byId('write-close').addEventListener('click', (event) => event.detail > 1 || dialog.close());

let isLeaving = false;
addEventListener('beforeunload', () => (isLeaving = true));
for (const key of Object.keys(sessionStorage).filter((name) => name.startsWith(UNANSWERED))) {
  notify(
    `${sessionStorage.getItem(key)}. Outcome unknown: the page was left before the answer. ${CHECK_IT}`,
    'bad',
  );
  sessionStorage.removeItem(key);
}
