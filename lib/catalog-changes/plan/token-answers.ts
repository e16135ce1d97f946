import type { BoundaryType, Catalog } from "@/lib/catalog/types";
import { decide } from "@/lib/policy/decide";
import { grantsOf, unlocks } from "@/lib/policy/scopes";
import { throughToken } from "@/lib/policy/switches";
import type { Boundary, Person, ReviewedTerms, Switches, TokenCaller, TokenFacts } from "@/lib/policy/types";
import { holdsAnywhere } from "@/lib/policy/within";
import type { Probe } from "./probes";
import type { Direction, Need, Question } from "./types";

export interface Holder {
  readonly token: TokenFacts;
  readonly owner: Person;
}

interface Setting {
  readonly before: Catalog;
  readonly after: Catalog;
  readonly switches: Switches;
  readonly now: Date;
}

/** What a pause, a block or an address limit holds back today can return tomorrow, so none of them counts. */
function atItsStrongest(token: TokenFacts): TokenFacts {
  const anywhere = (terms: ReviewedTerms): ReviewedTerms => ({ ...terms, allowedIps: [] });
  const approvals = token.ruleFacts.approvals.map((each) => ({
    ...each,
    answered: anywhere(each.answered),
    approved: each.approved && anywhere(each.approved),
  }));
  const successor = token.successor && { ...token.successor, allowedIps: [] };
  return { ...token, paused: false, allowedIps: [], successor, ruleFacts: { ...token.ruleFacts, approvals } };
}

const isPlace = (type: BoundaryType): boolean => type === "project" || type === "group";

function boundaryAt(type: BoundaryType, probe: Probe | undefined): Boundary | null {
  if (type === "user" || type === "instance") return { type };
  return (probe?.place.type === type ? probe.place : probe?.parent) ?? null;
}

const changed = (probe: Probe, facts: Partial<Probe["place"]>): Probe => ({
  place: { ...probe.place, ...facts },
  parent: probe.parent && { ...probe.parent, ...facts },
});

/** Asks `decide` about one token under both catalogs. */
export class TokenAnswers {
  private readonly callers: Record<"before" | "after", TokenCaller>;
  private readonly maySudo: Record<"before" | "after", boolean>;

  constructor(
    private readonly setting: Setting,
    { token, owner }: Holder,
  ) {
    const switches = { ...setting.switches, fineGrainedTokens: "on" } as const;
    const awake = atItsStrongest(token);
    const callerIn = (catalog: Catalog): TokenCaller => {
      const user = throughToken(catalog, switches, { ...owner, blocked: false }, grantsOf(token));
      return { kind: "token", user, token: awake, address: null, switches };
    };
    this.callers = { before: callerIn(setting.before), after: callerIn(setting.after) };
    const maySudo = (side: "before" | "after"): boolean =>
      this.callers[side].user.admin && grantsOf(token).every((grant) => unlocks(setting[side], grant, "sudo"));
    this.maySudo = { before: maySudo("before"), after: maySudo("after") };
  }

  /** A quick test that spares most tokens the search through places. */
  mayBeAllowed({ about, before, after }: Question): boolean {
    const holds = (catalog: Catalog, need: Need | null): boolean =>
      need !== null &&
      (!("permissions" in need.requirement) ||
        need.requirement.permissions.every(
          (raw) => catalog.anonymous.has(raw) || holdsAnywhere(catalog, this.callers.before.token.grant, raw),
        ));
    return about === "power" || holds(this.setting.before, before) || holds(this.setting.after, after);
  }

  /** The ways in which the answer differs, at any of the places. */
  directions(question: Question, probes: readonly Probe[]): Direction[] {
    const found = new Set<Direction>();
    const note = (was: boolean, is: boolean): void => {
      if (was !== is) found.add(is ? "gains" : "loses");
    };
    if (question.about === "power") note(this.maySudo.before, this.maySudo.after);
    else {
      const types = [question.before, question.after].flatMap((need) => need?.type ?? []);
      const probed = types.includes("project") ? "project" : "group";
      const fitting = probes.filter(({ place }) => place.type === probed);
      if (question.alsoPrivate) fitting.push(...fitting.map((probe) => changed(probe, { visibility: "private" })));
      const compareAt = (probe: Probe | undefined, actingAs?: Person): void =>
        note(this.allows("before", question, probe, actingAs), this.allows("after", question, probe, actingAs));
      for (const probe of types.some(isPlace) ? fitting : [undefined]) {
        compareAt(probe);
        if (this.maySudo.before || this.maySudo.after) this.asAnyone(probe, compareAt);
      }
    }
    return [...found].filter((direction) => (question.only ?? direction) === direction);
  }

  /** With sudo a token acts as any user, in any role. */
  private asAnyone(probe: Probe | undefined, visit: (probe: Probe | undefined, actingAs: Person) => void): void {
    const someone: Person = { id: -1, admin: false, blocked: false, botPlaceId: null, botPlaceType: null };
    visit(probe, { ...someone, admin: true });
    visit(probe, { ...someone, botPlaceId: -2, botPlaceType: "project" });
    const { before, after } = this.setting;
    for (const accessLevel of new Set([null, ...before.roles.keys(), ...after.roles.keys()]))
      visit(probe && changed(probe, { accessLevel }), someone);
  }

  private allows(side: "before" | "after", question: Question, probe: Probe | undefined, actingAs?: Person): boolean {
    const need = question[side];
    if (!need || (actingAs && !this.maySudo[side])) return false;
    const own = this.callers[side];
    const caller = actingAs ? { ...own, user: actingAs, sudoBy: own.user } : own;
    const { [side]: catalog, now } = this.setting;
    return decide({ catalog, caller, requirement: need.requirement, boundary: boundaryAt(need.type, probe), now })
      .allowed;
  }
}
