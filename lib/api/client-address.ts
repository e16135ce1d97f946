import { type BlockList, isIP } from "node:net";

/** Some proxies add the client's port, and a dual-stack socket gives IPv4 in IPv6's form. */
const bare = (address: string): string =>
  address
    .trim()
    .replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, "$1$2")
    .replace(/^::ffff:(?=\d+\.)/i, "");

/**
 * The socket's address, unless that is a trusted proxy: then the nearest forwarded address that is not one.
 * Anything further left in the header is whatever the client chose to write.
 */
export function clientAddress(
  socketAddress: string | undefined,
  forwardedFor: string | null,
  proxies: BlockList,
): string | null {
  if (!socketAddress) return null;
  let address = bare(socketAddress);
  for (const hop of forwardedFor ? forwardedFor.split(",").map(bare).reverse() : []) {
    if (!proxies.check(address, isIP(address) === 6 ? "ipv6" : "ipv4")) break;
    // The proxy's own address must not stand in for the client's: a token may be allowed from there.
    if (!isIP(hop)) return null;
    address = hop;
  }
  return address;
}
