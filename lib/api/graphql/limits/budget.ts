import { CHARACTERS_A_VALUE, LimitExceeded, MAX_ARGUMENT_CHARACTERS, MAX_ERRORS, MAX_REPLY_CHARACTERS } from "./limits";

/** The limits that only show while a request runs. Once it is halted, no further field is resolved. */
export class Budget {
  halt: { readonly cause: unknown } | undefined;
  #characters = 0;
  #argumentCharacters = 0;
  #errors = 0;

  stop(cause: unknown): void {
    this.halt ??= { cause };
  }

  spendOnArguments(args: object): void {
    if (this.halt) return;
    this.#argumentCharacters += JSON.stringify(args).length;
    if (this.#argumentCharacters <= MAX_ARGUMENT_CHARACTERS) return;
    const message = `The fields' arguments add up to more than the limit of ${MAX_ARGUMENT_CHARACTERS} characters.`;
    this.stop(new LimitExceeded("arguments", message));
  }

  spendOn(value: unknown): void {
    // An unpaged list may be far longer than the cost assumed, so every value counts for something.
    for (const item of Array.isArray(value) ? value : [value])
      this.#characters += CHARACTERS_A_VALUE + (typeof item === "string" ? item.length : 0);
    if (this.#characters <= MAX_REPLY_CHARACTERS || this.halt) return;
    const message = `The reply would hold more than ${MAX_REPLY_CHARACTERS} characters. Ask for smaller pages.`;
    this.stop(new LimitExceeded("reply_size", message));
  }

  spendOnError(): void {
    if (++this.#errors <= MAX_ERRORS || this.halt) return;
    const message = `More than ${MAX_ERRORS} fields failed. Ask for smaller pages to see why.`;
    this.stop(new LimitExceeded("errors", message));
  }
}
