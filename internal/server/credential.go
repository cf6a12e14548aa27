package server

import (
	"hash/maphash"
	"net/http"
	"strings"
	"sync"

	"github.com/kith-trust/kith/internal/door"
)

const maxProven = 100_000

// The seeds keep the kinds of lane apart, and their keys unguessable.
var tokenSeed, linkSeed, addressSeed, proofSeed = maphash.MakeSeed(), maphash.MakeSeed(), maphash.MakeSeed(), maphash.MakeSeed()

// credential is what a request offers as its right to an answer. It may be made up.
type credential struct {
	secret string
	isLink bool
}

func credentialOf(r *http.Request) credential {
	for _, prefix := range [...]string{door.FeedPath, door.GuestPath} {
		if rest, ok := strings.CutPrefix(r.URL.Path, prefix); ok {
			secret, _, _ := strings.Cut(rest, "/")
			return credential{strings.TrimSuffix(secret, door.FeedExtension), true}
		}
	}
	if token, offered := door.HeaderToken(r); offered {
		return credential{secret: token}
	}
	if cookie, err := r.Cookie(door.SessionCookie); err == nil {
		return credential{secret: cookie.Value}
	}
	return credential{}
}

func (c credential) key() uint64 {
	if c.isLink {
		return maphash.String(linkSeed, c.secret)
	}
	return maphash.String(tokenSeed, c.secret)
}

// proven has the keys of credentials that have worked. It only picks a lane, and
// lets nobody in.
type proven struct {
	mu   sync.RWMutex
	keys map[uint64]bool
}

func (p *proven) has(key uint64) bool {
	p.mu.RLock()
	defer p.mu.RUnlock()
	return p.keys[key]
}

func (p *proven) add(key uint64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.keys == nil || len(p.keys) == maxProven {
		p.keys = map[uint64]bool{}
	}
	p.keys[key] = true
}

func (p *proven) forget(key uint64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	delete(p.keys, key)
}
