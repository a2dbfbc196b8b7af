// Names and values come from devices, so they only ever become text nodes, never markup.

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [type]
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof (type ?? HTMLElement))) throw new Error(`The page has no #${id}.`);
  return /** @type {T} */ (found);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string} className
 * @param {string} text
 * @param {() => void} onClick
 */
export function button(className, text, onClick) {
  return update(element('button', className, text), { type: 'button', onclick: onClick });
}

/**
 * Touches the page only on a change, which keeps a large table smooth and a selection intact.
 *
 * @template {HTMLElement} T
 * @param {T} node
 * @param {Partial<T>} properties
 */
export function update(node, properties) {
  for (const [name, value] of Object.entries(properties)) {
    if (Reflect.get(node, name) !== value) Reflect.set(node, name, value);
  }
  return node;
}

/**
 * Shows a text, or hides its place if there is none.
 *
 * @param {HTMLElement} node
 * @param {string} text
 */
export function say(node, text) {
  update(node, { hidden: !text, textContent: text });
}

/**
 * @template T
 * @typedef {{ node: HTMLElement, show: (item: T, above?: T) => void }} Row
 */

/**
 * Gives a function that shows a list. An item keeps its row, so the focus stays where it is.
 *
 * @template T
 * @param {HTMLElement} parent
 * @param {(item: T) => string} keyOf
 * @param {(item: T) => Row<T>} makeRow
 * @returns {(items: T[]) => void}
 */
export function keyedList(parent, keyOf, makeRow) {
  /** @type {Map<string, Row<T>>} */
  let rows = new Map();
  return (items) => {
    const focused = document.activeElement;
    const before = rows;
    rows = new Map();
    for (const [index, item] of items.entries()) {
      const row = before.get(keyOf(item)) ?? makeRow(item);
      row.show(item, items[index - 1]);
      rows.set(keyOf(item), row);
    }
    before.forEach((row, key) => rows.has(key) || row.node.remove());
    [...rows.values()].forEach(({ node }, index) => {
      if (parent.children[index] !== node)
        parent.insertBefore(node, parent.children[index] ?? null);
    });
    if (focused instanceof HTMLElement && focused !== document.activeElement) {
      focused.focus({ preventScroll: true });
    }
  };
}

/**
 * Gives a function that fills a `dl` with names and their values. Empty values are left out.
 *
 * @param {HTMLElement} list
 * @returns {(facts: Record<string, string>) => void}
 */
export function factList(list) {
  const show = keyedList(
    list,
    (/** @type {[string, string]} */ [name]) => name,
    ([name]) => {
      const value = element('dd', '');
      return {
        node: element('div', '', element('dt', '', name), value),
        show: ([, text]) => update(value, { textContent: text }),
      };
    },
  );
  return (facts) => show(Object.entries(facts).filter(([, text]) => text));
}

/**
 * Hands the browser a file to save, and returns the name that it gets.
 *
 * @param {string[]} words of its name; empty ones are left out
 * @param {string} extension
 * @param {BlobPart[]} content
 */
export function saveFile(words, extension, content) {
  const parts = words.map((word) => word.replace(/[^\p{L}\p{N}+.-]+/gu, '-').slice(0, 60));
  const link = element('a', '');
  link.download = `${parts.filter(Boolean).join('_')}.${extension}`;
  link.href = URL.createObjectURL(new Blob(content));
  link.click();
  URL.revokeObjectURL(link.href);
  return link.download;
}
