package fetch

import (
	"net/netip"
	"slices"
	"syscall"
)

var (
	// globalIPv6 is the only part of IPv6 in which public hosts are.
	globalIPv6 = netip.MustParsePrefix("2000::/3")
	nat64      = netip.MustParsePrefix("64:ff9b::/96")

	// special follows IANA's registries of special-purpose addresses.
	special = prefixes(
		"0.0.0.0/8", "127.0.0.0/8", // this machine
		"10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "100.64.0.0/10", // private and shared
		"169.254.0.0/16",            // link-local
		"168.63.129.16/32",          // looks public, but is each Azure machine's own host
		"224.0.0.0/3",               // multicast, reserved and broadcast
		"192.0.0.0/24", "2001::/23", // protocols, Teredo among them
		"192.88.99.0/24", "2002::/16", // 6to4
		"192.31.196.0/24", "192.52.193.0/24", "192.175.48.0/24", "2620:4f:8000::/48", // AS112 and AMT
		"192.0.2.0/24", "198.51.100.0/24", "203.0.113.0/24", "2001:db8::/32", "3fff::/20", // documentation
		"198.18.0.0/15", // benchmarks
	)
)

func prefixes(texts ...string) []netip.Prefix {
	ranges := make([]netip.Prefix, len(texts))
	for i, text := range texts {
		ranges[i] = netip.MustParsePrefix(text)
	}
	return ranges
}

// guard holds the ranges that the operator allows besides the public internet.
type guard []netip.Prefix

func (allowed guard) permits(address netip.Addr) bool {
	zoned := address.Zone() != ""
	address = address.WithZone("").Unmap()
	switch {
	case nat64.Contains(address):
		// Allowing a translator must not open the private networks behind it.
		return within(allowed, address) && allowed.permits(netip.AddrFrom4([4]byte(address.AsSlice()[12:])))
	case within(allowed, address):
		return true
	}
	return !zoned && (address.Is4() || globalIPv6.Contains(address)) && !within(special, address)
}

func within(ranges []netip.Prefix, address netip.Addr) bool {
	return slices.ContainsFunc(ranges, func(r netip.Prefix) bool { return r.Contains(address) })
}

// control runs between resolving a name and connecting, so no second answer of
// a name server and no odd spelling of an address gets past it.
func (allowed guard) control(_, dialled string, _ syscall.RawConn) error {
	if to, err := netip.ParseAddrPort(dialled); err != nil || !allowed.permits(to.Addr()) {
		return ErrOutOfBounds
	}
	return nil
}
