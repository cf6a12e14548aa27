package edgelist

import (
	"fmt"
	"hash/fnv"
	"math/bits"
	"strings"

	"github.com/kith-trust/kith/level"
)

// Options say how to read an edge list. The zero Options take it as it is.
type Options struct {
	// Scale divides the file's weights, as the shortest decimal that stands for
	// it. 0 leaves them alone.
	Scale float64
	// Undirected makes each edge a grant in both directions.
	Undirected bool
	// Weight replaces the weight of every edge, except one at or below zero:
	// distrust never turns into trust.
	Weight Weight
	// Seed picks the draws of a Weight that is a range.
	Seed uint64
}

// Weight is one value or a range to draw from. The zero Weight is none.
type Weight struct {
	low, high level.Value
	given     bool
}

// ParseWeight reads "V" or "LOW:HIGH", each a decimal from 0 to 1.
func ParseWeight(text string) (Weight, error) {
	lowText, highText, isRange := strings.Cut(text, ":")
	if !isRange {
		highText = lowText
	}
	var ends [2]level.Value
	for i, end := range []string{lowText, highText} {
		value, err := level.ParseValue(strings.TrimSpace(end))
		if err != nil {
			return Weight{}, fmt.Errorf("a weight is V or LOW:HIGH: %w", err)
		}
		ends[i] = value
	}
	if ends[0] > ends[1] {
		return Weight{}, fmt.Errorf("the lower end of a weight comes first: write %s:%s", ends[1], ends[0])
	}
	return Weight{low: ends[0], high: ends[1], given: true}, nil
}

// Fixed is the Weight of one value.
func Fixed(value level.Value) Weight { return Weight{low: value, high: value, given: true} }

// Given reports whether there is a Weight.
func (w Weight) Given() bool { return w.given }

// IsRange reports whether draws can differ.
func (w Weight) IsRange() bool { return w.low != w.high }

// Draw returns what the Weight gives to the edge between two people.
func (o Options) Draw(from, to string) level.Value { return o.draw(hashName(from), hashName(to)) }

// draw depends only on the seed and the two names' hashes, so the order of rows
// cannot change it.
func (o Options) draw(from, to uint64) level.Value {
	if o.Undirected && from > to {
		from, to = to, from
	}
	step, _ := bits.Mul64(mix(mix(mix(o.Seed)^from)^to), uint64(o.Weight.high-o.Weight.low)+1)
	return o.Weight.low + level.Value(step)
}

func hashName(name string) uint64 {
	hash := fnv.New64a()
	hash.Write([]byte(name))
	return hash.Sum64()
}

// mix is one step of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
