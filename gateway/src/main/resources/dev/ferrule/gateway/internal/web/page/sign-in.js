import { byId, say } from './dom.js';

const dialog = byId('token-dialog', HTMLDialogElement);
const input = byId('token', HTMLInputElement);

/** Asks for the token, since the gateway has refused a request without the right one. */
export function askForToken() {
  if (sessionStorage.getItem('token')) {
    sessionStorage.removeItem('token');
    say(byId('token-error'), 'Wrong token. It is http.token in the gateway’s file.');
    input.select();
  }
  if (!dialog.open) dialog.showModal();
}

export function showSignedIn() {
  byId('sign-out').hidden = !sessionStorage.getItem('token');
  if (dialog.open) {
    input.value = '';
    say(byId('token-error'), '');
    dialog.close();
  }
}

/** @param {() => void} listener */
export function onToken(listener) {
  byId('token-form').addEventListener('submit', (event) => {
    event.preventDefault();
    sessionStorage.setItem('token', input.value.trim());
    listener();
  });
}

// Loading the page again leaves none of the site's data on the screen.
byId('sign-out').addEventListener('click', () => {
  sessionStorage.removeItem('token');
  location.reload();
});
