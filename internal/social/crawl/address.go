package crawl

import (
	"net/url"
	"strings"

	"github.com/kith-trust/kith/internal/fetch"
)

var defaultPorts = map[string]string{"http": ":80", "https": ":443"}

// canonical spells the address of an IRI's document one way, or is empty where
// there is none. It drops a password, which would end up in the output.
func canonical(iri string) string {
	u, err := fetch.Parse(iri)
	if err != nil {
		return ""
	}
	u = u.ResolveReference(u) // removes the dot segments that would slip past robots.txt
	u.User, u.Host = nil, strings.TrimSuffix(strings.ToLower(u.Host), defaultPorts[u.Scheme])
	if u.Path == "" {
		u.Path = "/"
	}
	return u.String()
}

func fragment(iri string) string {
	u, err := url.Parse(iri)
	if err != nil {
		return ""
	}
	return u.Fragment
}
