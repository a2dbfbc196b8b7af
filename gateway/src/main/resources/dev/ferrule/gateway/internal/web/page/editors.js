// A control for each type of point that can be written.

import { element, update } from './dom.js';
import { showValue, withUnit } from './format.js';

/**
 * @typedef {object} Editor
 * @property {HTMLElement} node
 * @property {() => string | boolean | string[]} value as it is to be sent
 * @property {() => string} mistake empty if there is none
 */

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const WHOLE_NUMBER = /^(-?\d+|0x[\da-f]+)$/i;

/** @type {Record<string, string>} */
const EXAMPLES = {
  instant: '2026-01-31T12:00:00Z',
  'date-time': '2026-01-31T12:00:00',
  date: '2026-01-31',
  'time-of-day': '12:00:00',
  duration: '90s',
  bytes: '01 0A FF',
  struct: '{"name": 1}',
};

/**
 * @param {string} hint
 * @param {...(Node | string)} control
 */
const labelled = (hint, ...control) =>
  element(
    'label',
    'field',
    'New value',
    element('span', 'control', ...control),
    element('span', 'hint', hint),
  );

/**
 * @param {Api.Point} point
 * @returns {Editor}
 */
function switchEditor({ reading }) {
  const input = update(element('input', ''), {
    type: 'checkbox',
    role: 'switch',
    checked: reading?.value === true,
  });
  const state = element('span', '');
  const show = () => (state.textContent = input.checked ? 'On (true)' : 'Off (false)');
  input.addEventListener('input', show);
  show();
  return { node: labelled('', input, state), value: () => input.checked, mistake: () => '' };
}

/**
 * @param {string[]} choices
 * @returns {Editor}
 */
function choiceEditor(choices) {
  const list = element(
    'select',
    '',
    new Option('Choose…'),
    ...choices.map((name) => new Option(name)),
  );
  return {
    node: labelled('', list),
    value: () => choices[list.selectedIndex - 1],
    mistake: () => (list.selectedIndex > 0 ? '' : 'Choose a value.'),
  };
}

/**
 * Flags that are set but have no name are offered too, or a write would clear them unseen.
 *
 * @param {string[]} choices
 * @param {Api.Value | undefined} present
 * @returns {Editor}
 */
function flagsEditor(choices, present) {
  const set = Array.isArray(present) ? present.map(String) : [];
  const boxes = [...new Set([...choices, ...set])].map((name) =>
    update(element('input', ''), { type: 'checkbox', value: name, checked: set.includes(name) }),
  );
  const labels = boxes.map((box) => element('label', 'control', box, box.value));
  return {
    node: element('fieldset', 'field', element('legend', '', 'New value'), ...labels),
    value: () => boxes.filter(({ checked }) => checked).map(({ value }) => value),
    mistake: () => '',
  };
}

/**
 * Those of its schema, or else those of its type.
 *
 * @param {Api.Point} point
 */
function limitsOf({ type, min, max }) {
  const [, unsigned, bits] = /^(u?)int(\d+)$/.exec(type) ?? [];
  if (!bits) return { min, max };
  const end = 1n << (BigInt(bits) - (unsigned ? 0n : 1n));
  return { min: min ?? (unsigned ? 0n : -end), max: max ?? end - 1n };
}

/**
 * @param {Api.Point} point
 * @returns {Editor}
 */
function numberEditor(point) {
  const isWhole = !point.type.startsWith('float');
  const { min, max } = limitsOf(point);
  const limits =
    min !== undefined && max !== undefined
      ? `from ${min} to ${withUnit(`${max}`, point.unit)}`
      : (min ?? max) === undefined
        ? ''
        : `of at ${min === undefined ? 'most' : 'least'} ${withUnit(`${min ?? max}`, point.unit)}`;
  const wanted = `${isWhole ? 'whole number' : 'number'} ${limits}`.trim();
  // Not type="number": that changes with the wheel, and reads a comma by the browser's language.
  const input = update(element('input', ''), { autocomplete: 'off' });
  const value = () => input.value.trim();
  const mistake = () => {
    if (value().includes(',')) return 'Use a decimal point and no commas, as in 1250.5.';
    if (!(isWhole ? WHOLE_NUMBER : NUMBER).test(value())) return `Give a ${wanted}.`;
    const number = isWhole ? BigInt(value()) : Number(value());
    return number < (min ?? -Infinity) || number > (max ?? Infinity) ? `Give a ${wanted}.` : '';
  };
  return { node: labelled(`A ${wanted}`, input, point.unit), value, mistake };
}

/**
 * @param {Api.Point} point
 * @returns {Editor}
 */
function textEditor({ type, unit }) {
  const example = type.endsWith(']') ? '[1, 2, 3]' : EXAMPLES[type];
  const input = update(element('input', ''), { autocomplete: 'off', spellcheck: false });
  return {
    node: labelled(example ? `Of the type ${type}, as in ${example}` : '', input, unit),
    value: () => input.value,
    mistake: () => (input.value || type === 'text' ? '' : 'Give a value.'),
  };
}

/** @param {Api.Point} point */
export function editorFor(point) {
  const { type, choices, reading } = point;
  if (type === 'bool' || (type === 'any' && typeof reading?.value === 'boolean'))
    return switchEditor(point);
  if (choices)
    return type.endsWith(']') ? flagsEditor(choices, reading?.value) : choiceEditor(choices);
  return /^(u?int|float)\d+$/.test(type) ? numberEditor(point) : textEditor(point);
}

/**
 * With all of its digits.
 *
 * @param {Api.Value | undefined} value
 * @param {string} unit
 */
export const showExactly = (value, unit) =>
  withUnit(value === '' ? 'empty text' : showValue(value, String), unit);
