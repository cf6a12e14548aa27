package api

import (
	"fmt"
	"hash/maphash"
	"sync"
)

const maxRefusals = 4096

var refusalSeed = maphash.MakeSeed()

// refusals remembers which reports got an error. A phone sends a refused report
// again and holds back all later ones, so only the first try may be refused.
type refusals struct {
	mutex sync.Mutex
	seen  map[uint64]bool
}

// isRepeat reports whether the caller has sent this very request before, and remembers it.
func (r *refusals) isRepeat(c call) bool {
	key := maphash.Bytes(refusalSeed, fmt.Appendf(nil, "%q %q %s", c.caller.Person(), c.request.URL.RequestURI(), c.body))
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.seen[key] {
		return true
	}
	if r.seen == nil || len(r.seen) >= maxRefusals {
		r.seen = map[uint64]bool{} // forgetting costs a phone one more try
	}
	r.seen[key] = true
	return false
}
