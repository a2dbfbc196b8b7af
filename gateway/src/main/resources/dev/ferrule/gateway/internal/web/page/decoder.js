import { navigate, parameter } from './address.js';
import { get, post, route } from './api.js';
import { byId, element, say, update } from './dom.js';
import { counted } from './format.js';

const TYPING_PAUSE = 150;

const choice = byId('decoder-choice', HTMLSelectElement);
const input = byId('decoder-hex', HTMLTextAreaElement);
const suggestion = byId('decoder-suggestion', HTMLButtonElement);

/** By the name of each decoder. @type {Map<string, string>} */
let examples = new Map();
let shown = '';
let typing = 0;

/**
 * @param {string} className
 * @param {number} bit
 * @param {number} bits
 */
function mark(className, bit, bits) {
  [...byId('decoder-bytes').children].forEach((byte, index) =>
    byte.classList.toggle(className, bits > 0 && index * 8 < bit + bits && index * 8 + 8 > bit),
  );
}

/**
 * @param {Api.Field} field
 * @param {number} [faultyBit]
 * @returns {HTMLElement}
 */
function branch(field, faultyBit = -1) {
  const { name, value, bit, bits, fields } = field;
  const isFaulty = !fields.length && bit <= faultyBit && faultyBit < bit + bits;
  const line = element(
    'div',
    isFaulty ? 'decoded-field faulty' : 'decoded-field',
    element('span', '', name),
    element('span', fields.length ? 'muted' : 'leaf', value),
    element('span', 'offset', `${Math.floor(bit / 8)}${bit % 8 ? `.${bit % 8}` : ''}`),
  );
  line.tabIndex = 0;
  line.onfocus = line.onpointerenter = () => mark('marked', bit, bits);
  return element(
    'li',
    '',
    line,
    element('ul', '', ...fields.map((inner) => branch(inner, faultyBit))),
  );
}

/** @param {Api.Decoded} answer */
function show(answer) {
  const { error, path, bit, leftOver, skipped } = answer;
  const bytes = answer.bytes?.toUpperCase().match(/../g) ?? [];
  const tree = answer.partial ?? answer.tree;
  const place =
    bit === undefined ? '' : `${path ? `${path}, at` : 'At'} byte ${Math.floor(bit / 8)}: `;
  byId('decoder-bytes').replaceChildren(...bytes.map((byte) => element('span', '', byte)));
  byId('decoder-tree').replaceChildren(...(tree ? [branch(tree, bit)] : []));
  byId('decoder-partial').hidden = !answer.partial;
  say(
    byId('decoder-error'),
    error
      ? place + error
      : leftOver
        ? `${counted(leftOver, 'byte')} left over after the frame.`
        : '',
  );
  say(
    byId('decoder-skipped'),
    skipped ? `This is a whole packet: ${skipped} bytes of network headers were left out.` : '',
  );
  say(byId('decoder-hint'), answer.hint ?? '');
  update(suggestion, { value: answer.suggestion ?? '' });
  say(suggestion, answer.suggestion ? `Decode as ${answer.suggestion}` : '');
  if (bit !== undefined) mark('faulty', bit, 1);
  else if (leftOver) mark('faulty', 8 * (bytes.length - leftOver), 8 * leftOver);
}

/**
 * Decodes what the address holds. With no frame there, that is the decoder's example.
 *
 * @param {AbortSignal} signal
 */
export async function refreshDecoder(signal) {
  if (!examples.size) {
    /** @type {{ decoder: string, example: string }[]} */
    const decoders = (await get(route('decoders'), signal)).body;
    examples = new Map(decoders.map(({ decoder, example }) => [decoder, example]));
    choice.replaceChildren(...decoders.map(({ decoder }) => new Option(decoder)));
  }
  const decoder = examples.has(parameter('decoder'))
    ? parameter('decoder')
    : choice.options[0].value;
  const hex = parameter('hex') || (examples.get(decoder) ?? '');
  if (shown === decoder + hex || typing) return;
  choice.value = decoder;
  if (input.value !== hex && (hex.trim() || input.value.trim())) input.value = hex;
  const { status, body } = await post(route('decode'), { decoder, hex });
  signal.throwIfAborted();
  show(hex.trim() ? body : {});
  if (status < 500) shown = decoder + hex;
}

choice.addEventListener('change', () => navigate({ decoder: choice.value }));
suggestion.addEventListener('click', () => {
  navigate({ decoder: suggestion.value });
  choice.focus();
});
input.addEventListener('input', () => {
  clearTimeout(typing);
  typing = setTimeout(() => {
    typing = 0;
    // A space keeps the example from coming back into a box that was emptied.
    navigate({ hex: input.value || ' ' }, true);
  }, TYPING_PAUSE);
});
