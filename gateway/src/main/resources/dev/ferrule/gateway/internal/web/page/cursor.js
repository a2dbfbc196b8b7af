import { element, say } from './dom.js';
import { showZonedTime } from './format.js';

/** @import { Range } from './series.js' */

/**
 * @typedef {object} Host
 * @property {() => Range & { left: number, width: number }} axis its times, and its place in pixels
 * @property {() => void} moved
 * @property {(range: Range) => void} [zoom]
 */

const SHORTEST_DRAG = 8;

/** The line that follows a mouse or a finger across all plots, and the band that a drag selects. */
export class Cursor {
  #place;
  #host;
  #line = element('div', 'cursor');
  #label = element('span', 'cursor-time');
  /** In pixels from the start of the axis. @type {number | undefined} */
  #position;
  /** @type {number | undefined} */
  #dragStart;

  /**
   * @param {HTMLElement} place
   * @param {Host} host
   */
  constructor(place, host) {
    this.#place = place;
    this.#host = host;
    place.append(this.#line, this.#label);
    place.addEventListener('pointermove', (event) => this.#move(event));
    place.addEventListener('pointerdown', (event) => this.#press(event));
    place.addEventListener('pointerup', () => this.#release());
    place.addEventListener('pointercancel', () => this.#leave());
    // A finger leaves as soon as it is lifted, before the values could be read.
    place.addEventListener(
      'pointerleave',
      (event) => event.pointerType === 'touch' || this.#leave(),
    );
  }

  /** None while it is not on a plot. */
  get time() {
    return this.#position === undefined ? undefined : this.#timeAt(this.#position);
  }

  show() {
    const position = this.#position;
    this.#host.moved();
    this.#line.hidden = position === undefined;
    say(this.#label, position === undefined ? '' : showZonedTime(this.#timeAt(position)));
    if (position === undefined) return;
    const { left } = this.#host.axis();
    const start = this.#dragStart ?? position;
    this.#line.style.left = `${left + Math.min(start, position)}px`;
    this.#line.style.width = `${Math.abs(position - start)}px`;
    const width = this.#label.offsetWidth;
    const centred = Math.min(left + position - width / 2, this.#place.clientWidth - width);
    this.#label.style.left = `${Math.max(0, centred)}px`;
  }

  /** @param {number} position */
  #timeAt(position) {
    const { from, to, width } = this.#host.axis();
    return Math.round(from + ((to - from) * position) / width);
  }

  /** @param {PointerEvent} event */
  #move({ clientX, target }) {
    const { left, width } = this.#host.axis();
    const position = clientX - this.#place.getBoundingClientRect().left - left;
    const follows =
      this.#dragStart !== undefined || (target instanceof Element && target.closest('.uplot'));
    this.#position = follows ? Math.max(0, Math.min(width, position)) : undefined;
    this.show();
  }

  /** @param {PointerEvent} event */
  #press(event) {
    this.#move(event);
    if (this.#host.zoom && this.#position !== undefined && event.button === 0) {
      this.#dragStart = this.#position;
      this.#place.setPointerCapture(event.pointerId);
    }
  }

  #release() {
    const [start, end] = [this.#dragStart, this.#position];
    this.#dragStart = undefined;
    if (start !== undefined && end !== undefined && Math.abs(end - start) >= SHORTEST_DRAG) {
      this.#leave();
      this.#host.zoom?.({
        from: this.#timeAt(Math.min(start, end)),
        to: this.#timeAt(Math.max(start, end)),
      });
    }
  }

  #leave() {
    this.#position = this.#dragStart = undefined;
    this.show();
  }
}
