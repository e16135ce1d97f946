/** For a tab that is a link, and one that is a button. */
export const TAB =
  "-mb-px flex min-w-0 items-center gap-2 border-transparent border-b-2 px-3 py-2 text-left font-medium text-muted hover:text-ink aria-selected:border-accent aria-selected:text-ink aria-[current]:border-accent aria-[current]:text-ink";
