import { distanceBetween } from '../word-descriptors.js';

/** Added for each step at half or double speed, so that a match keeps the word's rhythm where it can. */
const WARP_PENALTY = 0.1;

/** After one frame of sound, the cheapest path to each frame of the template. */
class PathColumn {
  /** From this frame of sound to each frame of the template. */
  readonly distances: Float64Array;
  readonly costs: Float64Array;
  /** The frame of sound at which each path began. */
  readonly starts: Float64Array;

  constructor(length: number) {
    this.distances = new Float64Array(length);
    this.costs = new Float64Array(length).fill(Number.POSITIVE_INFINITY);
    this.starts = new Float64Array(length);
  }
}

/**
 * Subsequence dynamic time warping: follows how well a template fits the sound that has just ended, wherever that
 * began, at half to double speed. Each frame of the template is paid for once, so paths of any length compare fairly.
 */
export class Matcher {
  readonly #template: readonly Float32Array[];
  #now: PathColumn;
  #previous: PathColumn;
  #beforePrevious: PathColumn;

  constructor(template: readonly Float32Array[]) {
    this.#template = template;
    this.#now = new PathColumn(template.length);
    this.#previous = new PathColumn(template.length);
    this.#beforePrevious = new PathColumn(template.length);
  }

  /** The mean cost of a template frame, on the best match that ends with the last frame of sound. */
  get distance(): number {
    return this.#now.costs[this.#template.length - 1]! / this.#template.length;
  }

  /** The frame at which that match began. */
  get start(): number {
    return this.#now.starts[this.#template.length - 1]!;
  }

  /** Takes the descriptor of the frame with this number. */
  push(descriptor: Float32Array, frame: number): void {
    const now = this.#beforePrevious;
    const previous = this.#now;
    const beforePrevious = this.#previous;
    this.#now = now;
    this.#previous = previous;
    this.#beforePrevious = beforePrevious;

    // A path may begin at any time.
    now.distances[0] = distanceBetween(descriptor, this.#template[0]!);
    now.costs[0] = now.distances[0];
    now.starts[0] = frame;

    // The best path that reached the last template frame with a new frame of sound. Only it may take a second.
    let arrivalCost = now.costs[0];
    let arrivalStart = frame;
    for (let at = 1; at < this.#template.length; at++) {
      const distance = distanceBetween(descriptor, this.#template[at]!);
      const evenCost = previous.costs[at - 1]! + distance;
      const slowCost = beforePrevious.costs[at - 1]! + (previous.distances[at]! + distance) / 2 + WARP_PENALTY;
      const fastCost = arrivalCost + distance + WARP_PENALTY;
      const fastStart = arrivalStart;

      arrivalCost = Math.min(evenCost, slowCost);
      arrivalStart = evenCost <= slowCost ? previous.starts[at - 1]! : beforePrevious.starts[at - 1]!;
      now.distances[at] = distance;
      now.costs[at] = Math.min(arrivalCost, fastCost);
      now.starts[at] = arrivalCost <= fastCost ? arrivalStart : fastStart;
    }
  }
}
