package server

import (
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/internal/diag"
)

// policy lets the page load and call only this server, and no other page frame it.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

func protect(h http.Header) {
	h.Set("Content-Security-Policy", policy)
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("X-Frame-Options", "DENY")
	h.Set("Cross-Origin-Resource-Policy", "same-origin")
	h.Set("Referrer-Policy", "same-origin")
	h.Set("Cache-Control", "no-cache") // The next release may have the same address.
}

// checkCaller keeps other sites' pages from using the server through a visitor's browser. Such a page
// either calls us by our name, and then has its own Origin, or points its own name here, which shows in Host.
func checkCaller(r *http.Request, allowed []string) error {
	if name := (&url.URL{Host: r.Host}).Hostname(); !isOurs(r, name) && !slices.ContainsFunc(allowed, func(a string) bool { return strings.EqualFold(a, name) }) {
		return refusef(http.StatusForbidden, "this server does not answer to the host %s; --allow-host adds one", diag.Quote(name))
	}
	for _, origin := range r.Header.Values("Origin") {
		if !strings.EqualFold(origin, "http://"+r.Host) && !strings.EqualFold(origin, "https://"+r.Host) { // A proxy may add TLS.
			return refusef(http.StatusForbidden, "a page from the origin %s may not call this server", diag.Quote(origin))
		}
	}
	return nil
}

// isOurs reports whether a host is this machine, whatever any name server says. Its port is
// not checked, since a tunnel changes that.
func isOurs(r *http.Request, name string) bool {
	address, err := netip.ParseAddr(name)
	if err != nil {
		return strings.EqualFold(name, "localhost")
	}
	local, ok := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
	return address.IsLoopback() || ok && local.AddrPort().Addr().Unmap() == address.Unmap()
}
