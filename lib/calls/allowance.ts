/** Bounds what a short text can multiply itself into. All the entries of one paste or file draw on the same one. */
export class Allowance {
  #left: number;

  constructor(size: number) {
    this.#left = size;
  }

  /** False, with nothing taken, when less than this is left. */
  take(amount: number): boolean {
    if (amount > this.#left) return false;
    this.#left -= amount;
    return true;
  }
}
