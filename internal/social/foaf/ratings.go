package foaf

import (
	"math"
	"strconv"
	"strings"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/level"
)

const topRating = 10

// simpleRating reads the predicates trust0 to trust10.
func simpleRating(predicate string) (level.Value, bool) {
	if number, ok := strings.CutPrefix(predicate, trustNS+"trust"); ok {
		return outOfTen(number)
	}
	return 0, false
}

func outOfTen(text string) (level.Value, bool) {
	n, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || !(n >= 0 && n <= topRating) {
		return 0, false
	}
	return level.Value(math.Round(n * float64(level.One/topRating))), true
}

// topicalTrust is the object of trustsRegarding. Without a Topic it is not usable.
type topicalTrust struct {
	trusted rdf.Term
	book.Rating
}

func (r *reader) readTopicalTrust(t rdf.Triple, known map[node]topicalTrust) {
	n := r.nodes.of(t.Object)
	if _, ok := known[n]; !ok {
		known[n] = r.topicalTrust(n)
	}
	// Read as general trust, a rating that lost its topic would give away more.
	if trust := known[n]; trust.Topic == "" {
		r.skip(t.Line, "skipped a trustsRegarding that lacks one trustedPerson, one trustSubject and one trustValue from 0 to 10")
	} else if p, ok := r.pair(t.Subject, trust.trusted, t.Line); ok {
		r.ties.rate(p, trust.Rating)
	}
}

func (r *reader) topicalTrust(n node) topicalTrust {
	trusted := r.objects(n, trustNS+"trustedPerson", trustNS+"trustedAgent")
	topics, values := r.objects(n, trustNS+"trustSubject"), r.objects(n, trustNS+"trustValue")
	if len(trusted) != 1 || len(topics) != 1 || len(values) != 1 {
		return topicalTrust{}
	}
	value, ok := outOfTen(values[0].Value)
	if !ok || values[0].Kind != rdf.Literal {
		return topicalTrust{}
	}
	return topicalTrust{trusted[0], book.Rating{Value: value, Topic: r.title(topics[0])}}
}
