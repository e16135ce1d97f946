import ipaddr from "ipaddr.js";

type Range = [ipaddr.IPv4 | ipaddr.IPv6, number];

const widthOf = (address: Range[0]): number => (address.kind() === "ipv4" ? 32 : 128);

/** Only plain notation: the library would also read `010.1` as an address, and not the one that people mean. */
function parseRange(text: string): Range | null {
  const [, host = "", prefix] = text.trim().match(/^([\da-f:.]+)(?:\/(\d{1,3}))?$/i) ?? [];
  const dotted = host.includes(".") ? host.slice(host.lastIndexOf(":") + 1) : null;
  if (
    dotted === null ? !ipaddr.IPv6.isValid(host) : !ipaddr.IPv4.isValidFourPartDecimal(dotted) || !ipaddr.isValid(host)
  )
    return null;
  // The library reads `::1.2.3.4` as `::ffff:1.2.3.4`, which is another host.
  const address = ipaddr.parse(host.replace(/^::(?=\d+\.)/, "0::"));
  const bits = prefix === undefined ? widthOf(address) : Number(prefix);
  if (bits > widthOf(address)) return null;
  const isMapped = address instanceof ipaddr.IPv6 && address.isIPv4MappedAddress() && bits >= 96;
  return isMapped ? [address.toIPv4Address(), bits - 96] : [address, bits];
}

/** An address or CIDR range as it is stored: its network, with no prefix on a single address. Null if it is neither. */
export function normalRange(text: string): string | null {
  const range = parseRange(text);
  if (!range) return null;
  const [address, bits] = range;
  const network = (address.kind() === "ipv4" ? ipaddr.IPv4 : ipaddr.IPv6).networkAddressFromCIDR(`${address}/${bits}`);
  return bits === widthOf(address) ? network.toString() : `${network}/${bits}`;
}

function liesIn(inner: Range | null, outer: Range | null): boolean {
  return (
    inner !== null &&
    outer !== null &&
    inner[0].kind() === outer[0].kind() &&
    inner[1] >= outer[1] &&
    inner[0].match(outer[0], outer[1])
  );
}

/** Whether every address that `inner` admits, `outer` admits too. An empty list admits all. */
export function rangesWithin(inner: readonly string[], outer: readonly string[]): boolean {
  if (outer.length === 0) return true;
  const around = outer.map(parseRange);
  return inner.length > 0 && inner.map(parseRange).every((range) => around.some((other) => liesIn(range, other)));
}

const parsedLists = new WeakMap<readonly string[], (Range | null)[]>();

/** An unknown address passes only where there is no limit. */
export function addressAllowed(address: string | null, ranges: readonly string[]): boolean {
  if (ranges.length === 0) return true;
  if (address === null) return false;
  const around = parsedLists.get(ranges) ?? ranges.map(parseRange);
  parsedLists.set(ranges, around);
  const parsed = parseRange(address);
  return around.some((range) => liesIn(parsed, range));
}
