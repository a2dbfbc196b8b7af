import { deviceRoute, post } from './api.js';
import { byId, showValue, update } from './dom.js';

let target = null;

const withUnit = (text) => `${text} ${target.point.unit}`.trim();

function say(textContent, className = '') {
  update(byId('write-message'), { textContent, className });
}

function awaitConfirmation(waiting) {
  byId('write-next').hidden = waiting;
  byId('write-confirm').hidden = !waiting;
}

export function openWrite(device, point, reading) {
  target = { device, point };
  byId('write-title').textContent = `Write ${point.point}`;
  byId('write-now').textContent = `${device} · ${point.type} · now ${withUnit(showValue(reading?.value))}`;
  byId('write-value').value = '';
  say('');
  awaitConfirmation(false);
  byId('write-dialog').showModal();
}

async function send() {
  const asked = target;
  const form = byId('write-form');
  awaitConfirmation(false);
  form.inert = true;
  say('Writing…');
  let message = ['No answer from the gateway. The value may have been written: check it before you try again.', 'error'];
  try {
    const answer = await post(deviceRoute(asked.device, 'write'), { point: asked.point.point, value: byId('write-value').value });
    message = answer.error ? [answer.error, 'error'] : [`Written: ${withUnit(showValue(answer.value))}`, 'success'];
  } catch {
    // The message above stands: a write is never sent again unasked.
  }
  form.inert = false;
  if (asked === target) {
    say(...message);
    byId('write-close').focus();
  }
}

// Enter only ever asks for the confirmation, so a key that is held down writes nothing.
byId('write-form').addEventListener('submit', (event) => {
  event.preventDefault();
  say(`Set ${target.point.point} on ${target.device} to ${withUnit(byId('write-value').value)}?`, 'question');
  awaitConfirmation(true);
  byId('write-value').focus();
});
byId('write-value').addEventListener('input', () => {
  say('');
  awaitConfirmation(false);
});
byId('write-confirm').addEventListener('click', send);
byId('write-close').addEventListener('click', () => byId('write-dialog').close());
