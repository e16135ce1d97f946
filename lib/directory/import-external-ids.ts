/** What is wrong with an entry's external id, reading on from its label. */
export type IdCheck = (name: string, externalId: string | undefined) => string | undefined;

/**
 * For users, for groups or for projects. A name with another id than before is something new that was made under an old
 * name, and must not get the old one's tokens and members.
 */
export function externalIdCheck(stored: readonly (readonly [name: string, externalId: string | null])[]): IdCheck {
  const idOf = new Map(stored);
  const holders = new Map(stored.map(([name, externalId]) => [externalId, name]));
  return (name, externalId) => {
    if (externalId === undefined) return undefined;
    const [holder, before] = [holders.get(externalId), idOf.get(name)];
    if (holder !== undefined && holder !== name)
      return `has the external id of ${holder}; an import renames nothing, but the directory API does`;
    if (before && before !== externalId)
      return `has the external id ${before} here; if it is a new one, delete the old one through the directory API first`;
    holders.set(externalId, name);
    return undefined;
  };
}
