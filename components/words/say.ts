import { currentWords } from "@/lib/catalog/current-words";
import { type Sentence, sayIn } from "@/lib/catalog/words";

/**
 * Any text of a page that speaks of groups or projects goes through this, on the server or in the browser:
 * `say("Choose a group")`, or say`No project in ${path}`. Call it while rendering, never as a module loads.
 */
export const say = (...sentence: Sentence): string => sayIn(currentWords(), ...sentence);

/** The same, for each title in a table. */
export const sayEach = <Key extends string>(titles: Readonly<Record<Key, string>>): Record<Key, string> =>
  Object.fromEntries(Object.entries<string>(titles).map(([key, title]) => [key, say(title)])) as Record<Key, string>;
