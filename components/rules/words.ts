import { counted, listedBriefly } from "@/components/words/phrases";
import { dayText } from "@/components/words/time";
import type { CatalogView } from "@/lib/api/pages/catalog-view";
import type { TreeView } from "@/lib/api/pages/governed-trees";
import type { RulesJson } from "@/lib/api/rules/rule-routes";

export type TitleOf = (name: string) => string;

export function titlesFrom({ categories }: Pick<CatalogView, "categories">): TitleOf {
  const all = categories.flatMap(({ resources }) => resources.flatMap(({ permissions }) => permissions));
  const titles = new Map(all.map(({ name, title }) => [name, title]));
  return (name) => titles.get(name) ?? name;
}

/** As it reads after "in". */
export const treeText = (path: string | null | undefined): string => path ?? "this instance";

/** As a page's URL names it. */
export const treeKey = ({ id }: TreeView): string => String(id ?? "instance");

/** One sentence for each rule that is set. */
export function ruleSentences(rules: RulesJson, titleOf: TitleOf): string[] {
  const { max_lifetime_days: days, forbid_legacy: legacy, forbidden_permissions: forbidden } = rules;
  return [
    days !== null && `Tokens live at most ${counted(days, "day")}.`,
    rules.require_approval && "Tokens need approval.",
    legacy && `Legacy tokens are forbidden${legacy === true ? "" : ` from ${dayText(legacy)}`}.`,
    forbidden.length > 0 && `No token may use ${listedBriefly(forbidden.map(titleOf), 5)}.`,
  ].filter((sentence) => typeof sentence === "string");
}

export const treeTitle = (path: string | null): string => (path ? `Everything in ${path}` : "The whole instance");
