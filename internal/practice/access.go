package practice

import (
	"crypto/subtle"
	"net"
	"net/http"
	"slices"
	"strings"
)

// sender is who a request comes from (TS 24.484 clause 6.2.4.1).
type sender struct {
	id            string
	administrator bool
	readsAll      bool
}

func (s *Server) identify(r *http.Request) (sender, error) {
	o := s.options
	if len(o.Administrators)+len(o.MCSServers)+len(o.Tokens) == 0 {
		// A web page can have its own name resolve to this computer, but cannot forge the Host header.
		if host, _, err := net.SplitHostPort(r.Host); err == nil && !isLoopback(host) {
			return sender{}, status(http.StatusForbidden)
		}
		return sender{administrator: true, readsAll: true}, nil
	}
	id, asserted := "", strings.Trim(r.Header.Get("X-3GPP-Asserted-Identity"), `" `)
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		for known, holder := range o.Tokens {
			if subtle.ConstantTimeCompare([]byte(known), []byte(token)) == 1 {
				id = holder
			}
		}
		if id == "" {
			return sender{}, status(http.StatusUnauthorized)
		}
	}
	switch {
	case asserted == "" && id != "":
	case asserted != "" && slices.Contains(o.MCSServers, id):
		id = asserted // a server speaks for one of its users
	case id == "" && slices.Contains(o.MCSServers, asserted) && !s.exposed:
		id = asserted // a server names itself, which on a network anybody could imitate
	default:
		return sender{}, status(http.StatusForbidden)
	}
	administrator := slices.Contains(o.Administrators, id)
	return sender{id, administrator, administrator || slices.Contains(o.MCSServers, id)}, nil
}
