/** In the order in which they are shown: first what could let too much through. */
const ADVICE = {
  boundary:
    "Scopes and roles apply to these path parameters. Your service must look every record up inside the one that was " +
    "authorized. If they are the wrong ones, run init again with --group and --project.",
  doubtful_reads:
    "These are drafted as reads, but have a word that suggests that they act. If one changes anything, give it a " +
    "permission that is no read_, or a read-only token can call it.",
  roles: "Roles are guessed from methods and names. Read authz/roles/ before you add members.",
  owners: "These look sensitive, so only owners have them. Move any to a lower role in authz/roles/.",
  unbounded:
    "Nothing in these paths says whose they are, so they are on the instance, for admins only. Give each a boundary, " +
    "or list its permission in authz/roles/everyone.yml if every user may have it.",
  own_account:
    "These seem to be about the caller, and are for admins only. If one touches nothing but the caller's own account, " +
    'give it "boundary_type: user" and add user to the "boundaries" of its assignable permission.',
  lists:
    'These list places, and are for admins only. Once your service filters them, use "each_row" in place of ' +
    '"boundary_type", and give the permission to a role.',
  open:
    "The description says that these need no credentials. Here they need a permission. To open one, replace its " +
    'permissions and boundary with "skip: { callers: anyone, because: ... }".',
  acting_reads: "These are GET, but their names say that they act, so no read permission covers them.",
  merged: "No request tells these apart, so each needs the permissions of all.",
  unread: "These have a $ref that is remote, outside the folder, missing or circular. They are for admins only.",
  left_out: "These cannot be declared, and are left out. Check that no other path in apis/ fits their requests.",
  base_path: "Requests are expected below this path. Change base_path if your service or proxy sees another.",
  renamed: "Token management has permissions with these resources' names, so yours have a prefix.",
} as const;

export type GuessKind = keyof typeof ADVICE;

/** What a draft is unsure of. */
export class Guesses {
  private readonly items = new Map<GuessKind, Set<string>>();

  add(kind: GuessKind, item: string): void {
    // Paths come from outside, and must not be able to steer the terminal.
    this.items.set(kind, (this.items.get(kind) ?? new Set()).add(item.replace(/[\p{Cc}\p{Cf}\p{Cs}]/gu, "?")));
  }

  of(kind: GuessKind): string[] {
    return [...(this.items.get(kind) ?? [])];
  }

  /** Numbered, with at most `most` items under each. It reads as plain text and as Markdown. */
  format(most = Infinity): string {
    const kinds = (Object.keys(ADVICE) as GuessKind[]).filter((kind) => this.items.has(kind));
    const blocks = kinds.map((kind, i) => {
      const all = this.of(kind);
      const shown = all.length > most + 1 ? [...all.slice(0, most), `and ${all.length - most} more`] : all;
      return [`${i + 1}. ${ADVICE[kind]}\n`, ...shown.map((item) => `        ${item}`)].join("\n");
    });
    return blocks.join("\n\n");
  }
}
