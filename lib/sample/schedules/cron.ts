interface Field {
  readonly min: number;
  readonly max: number;
  /** In order, from `min`. */
  readonly names?: readonly string[];
}

const FIELDS: readonly Field[] = [
  { min: 0, max: 59 },
  { min: 0, max: 23 },
  { min: 1, max: 31 },
  { min: 1, max: 12, names: "jan feb mar apr may jun jul aug sep oct nov dec".split(" ") },
  { min: 0, max: 7, names: "sun mon tue wed thu fri sat".split(" ") },
];

const isValue = (text: string, { min, max, names = [] }: Field): boolean =>
  names.includes(text) || (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max);

function isTerm(term: string, field: Field): boolean {
  const match = /^(?:\*|(\w+)(?:-(\w+))?)(?:\/[1-9]\d?)?$/.exec(term);
  return match?.slice(1).every((value) => value === undefined || isValue(value, field)) ?? false;
}

/** Five fields, each a list of values, ranges and steps. */
export function isCron(text: string): boolean {
  const parts = text.toLowerCase().split(/\s+/);
  return (
    parts.length === FIELDS.length &&
    FIELDS.every((field, i) => parts[i]?.split(",").every((term) => isTerm(term, field)))
  );
}

export function isTimeZone(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat("en", { timeZone });
    return true;
  } catch {
    return false;
  }
}
