import { DEFAULT_WORDS, type Words } from "./words";

// For the pages only; the API reads `catalog.words`. A process, like a browser tab, shows one installation.
// Next evaluates a module once per bundle, so this is kept on globalThis.
const holder = globalThis as { scopewrightWords?: () => Words };

export function followWords(source: () => Words): void {
  holder.scopewrightWords = source;
}

export const currentWords = (): Words => holder.scopewrightWords?.() ?? DEFAULT_WORDS;
