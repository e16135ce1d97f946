import type { TemplatePart } from "@/lib/catalog/apis/types";
import { isPlural } from "@/lib/catalog/naming";
import { collectionNoun } from "./boundaries";
import { nounOf, setOf, wordsOf } from "./nouns";
import type { Mapped } from "./paths";

const SAME_AS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    create: "add create insert new post",
    update: "change edit modify patch put save set update upsert",
    delete: "delete destroy remove",
    search: "fetch find get list lookup query read search show view",
  }).flatMap(([action, verbs]) => verbs.split(" ").map((verb) => [verb, action] as const)),
);

const OTHER_VERBS = setOf(`
  abort accept acknowledge activate apply approve archive assign attach ban block cancel capture clear clone close
  complete confirm convert copy deactivate decline deploy detach disable dismiss dispatch duplicate enable erase execute
  finalize flush generate grant impersonate import install invite join kill launch leave lock login logout merge move
  pause pay promote publish purge reboot redeliver refresh refund regenerate reject rename renew reopen rerun resend
  reset resolve restart restore resume retry revert revoke rollback rotate run send share shutdown start stop submit
  subscribe suspend sync terminate test transfer trigger unarchive unassign unblock uninstall unlock unpublish
  unsubscribe unsuspend upload validate verify void wipe`);

/** Too often something else to name an action by, but reason enough to look at a read that has one. */
const LIKELY_VERBS = setOf(`
  bump charge claim clean cleanup commit connect consume decrement demote deregister disconnect dequeue drain drop empty
  end enqueue enroll evict exec expire fire follow force fork hide increment invalidate invoke kick like mark migrate
  mute notify process provision push rebuild recalculate redeem redeploy register reindex reload replace replay reprocess
  requeue reschedule scale signout signup switch toggle truncate undo unfollow unlink unmute upgrade vote withdraw write`);
/** After a verb, these say how it is done, and name no thing: `run-now`. */
const MANNERS = setOf("again all async immediately later now once");

const BY_METHOD: Readonly<Record<string, string>> = {
  POST: "create",
  PUT: "update",
  PATCH: "update",
  DELETE: "delete",
};
const FORMAT = /\.(csv|html|json|pdf|txt|xml|ya?ml)$/i;

/** What an operation does, and to what: `send` of `[invoice]`, or `create` of `[invoice, comment]`. */
export interface Deed {
  readonly action: string;
  readonly nouns: readonly string[];
}

/** `chat.postMessage` and `{id}:cancel` hold several names, and `{id}.json` none. */
const namesIn = ({ prefix, param, suffix }: TemplatePart): string[][] =>
  (param === null ? prefix : suffix)
    .replace(FORMAT, "")
    .split(/[.:]/)
    .map(wordsOf)
    .filter((words) => words.length > 0);

/** The action that a path's last name stands for. Many are nouns too: deploy-keys, or the lock that DELETE removes. */
function verbIn(words: readonly string[], method: string, endsInParam: boolean): string | undefined {
  const [first = ""] = words;
  const isSafe = BY_METHOD[method] === undefined;
  const plain = SAME_AS.get(first);
  // `/post/{id}` and `/list/{id}` are collections, and `GET /invoices/new` is a form.
  if (words.length === 1 && /^(post|list|view|query|change|patch|set|show|new)$/.test(first) && (endsInParam || isSafe))
    return first === "list" && !endsInParam ? "read" : undefined;
  if (plain === "search") return isSafe ? "read" : method === "POST" ? plain : undefined;
  if (plain) return method === "DELETE" ? "delete" : plain;
  if (!OTHER_VERBS.has(first) || method === "DELETE" || endsInParam) return undefined;
  if (words.slice(1).every((word) => MANNERS.has(word))) return first;
  return isSafe || isPlural(words.at(-1) ?? "") ? undefined : first;
}

/** `within` is the noun of the boundary, and `parts` what follows it. Only a safe method is ever a `read`. */
export function deedOf({ method, operationId, tag }: Mapped, parts: readonly TemplatePart[], within?: string): Deed {
  const names = parts.flatMap(namesIn);
  const last = parts.at(-1);
  const endsInParam = last === undefined || namesIn(last).length === 0;
  const verb = verbIn(names.at(-1) ?? [], method, endsInParam);
  if (verb) {
    // findByStatus and createWithList name no further thing; uploadImage does.
    const rest = names.pop()?.slice(1) ?? [];
    const cut = rest.findIndex((word) => MANNERS.has(word) || /^(by|for|from|to|with)$/.test(word));
    names.push(cut < 0 ? rest : rest.slice(0, cut));
  }
  const nouns = names.filter((words) => words.length > 0).map((words) => collectionNoun(words.join(" ")));
  const fallback = within ?? (nounOf(wordsOf(tag || operationId)) || "root");
  const isOneRecord = endsInParam && (parts.length > 0 || within !== undefined);
  return {
    action: verb ?? (method === "POST" && isOneRecord ? "update" : (BY_METHOD[method] ?? "read")),
    nouns: nouns.length > 0 ? nouns.filter((noun, i) => noun !== nouns[i - 1]) : [fallback],
  };
}

const isReading = (word: string): boolean => SAME_AS.get(word) === "search";
const isActing = (word: string): boolean =>
  OTHER_VERBS.has(word) || LIKELY_VERBS.has(word) || (SAME_AS.has(word) && !isReading(word) && word !== "new");

/** The word that suggests that an operation which is drafted as a read changes something. */
export function actingWord(
  { operationId, summary, query }: Mapped,
  parts: readonly TemplatePart[],
): string | undefined {
  const inAddress = [...parts.flatMap(namesIn).flat(), ...Object.entries(query).flat().flatMap(wordsOf)];
  // In `getJobRun`, what follows the first verb is a noun.
  const inId = wordsOf(operationId).find((word) => isReading(word) || isActing(word));
  const [opening = ""] = wordsOf(summary);
  return [...inAddress, inId ?? "", opening, nounOf([opening])].find(isActing);
}
