import { get, post } from './api.js';
import { byId, element } from './dom.js';

let examples = null;
let requests = 0;

function highlight(bit, bits, className = 'marked') {
  [...byId('decoder-bytes').children].forEach((byte, index) => {
    byte.className = index * 8 < bit + bits && index * 8 + 8 > bit ? className : '';
  });
}

function branch(field) {
  const offset = `${Math.floor(field.bit / 8)}${field.bit % 8 ? `.${field.bit % 8}` : ''}`;
  const line = element('div', 'field', element('span', '', field.name),
    element('span', field.fields.length ? 'muted' : 'leaf', field.value), element('span', 'offset', offset));
  line.tabIndex = 0;
  ['focus', 'pointerenter'].forEach((event) => line.addEventListener(event, () => highlight(field.bit, field.bits)));
  return element('li', '', line, element('ul', '', ...field.fields.map(branch)));
}

async function decode() {
  const mine = ++requests;
  const answer = await post('api/decode', { decoder: byId('decoder-choice').value, hex: byId('decoder-hex').value })
    .catch(() => ({ error: 'No answer from the gateway.' }));
  if (mine !== requests) return;
  const bytes = answer.bytes?.toUpperCase().match(/../g) ?? [];
  const spare = answer.tree ? bytes.length - Math.ceil(answer.tree.bits / 8) : 0;
  byId('decoder-bytes').replaceChildren(...bytes.map((byte) => element('span', '', byte)));
  byId('decoder-tree').replaceChildren(...(answer.tree ? [branch(answer.tree)] : []));
  byId('decoder-error').textContent = answer.error
    ? `${answer.path ? `${answer.path}: ` : ''}${answer.error}`
    : spare ? `Bytes left over after the frame: ${spare}` : '';
  if (answer.bit !== undefined) highlight(answer.bit, 1, 'faulty');
}

function choose() {
  const hex = byId('decoder-hex');
  if (!hex.value || [...examples.values()].includes(hex.value)) hex.value = examples.get(byId('decoder-choice').value);
  decode();
}

export async function prepareDecoder() {
  if (examples) return;
  examples = new Map((await get('api/decoders')).map(({ decoder, example }) => [decoder, example]));
  byId('decoder-choice').replaceChildren(...[...examples.keys()].map((name) => new Option(name, name)));
  choose();
}

byId('decoder-choice').addEventListener('change', choose);
byId('decoder-hex').addEventListener('input', decode);
