package main

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

const (
	// Sociability is log-normal: the median person has about half the mean's contacts.
	sociabilitySigma = 1.1
	// Being named is more uneven than naming.
	popularityPower = 1.2
	maxDegree       = 1000
	communitySize   = 100
	localShare      = 0.5

	lowestValue, fullValue = 600_000, 1_000_000
)

// network is a made-up community. People are numbered from 0.
type network struct {
	// starts has the index in links of each person's first, and then their number.
	starts []int
	links  []link
}

// link is a transitive grant in the general category, with its value in millionths.
type link struct{ to, value int32 }

func degreeLimit(people int) int { return min(maxDegree, people/4) }

func checkSize(people, grants int) error {
	if people < communitySize || people > math.MaxInt32 {
		return fmt.Errorf("a network has from %d to %d people, not %d", communitySize, math.MaxInt32, people)
	}
	if most := people * degreeLimit(people) / 2; grants < people || grants > most {
		return fmt.Errorf("%d people can have from %d to %d grants, not %d", people, people, most, grants)
	}
	return nil
}

// generate gives each person a heavy-tailed number of contacts, drawn by
// popularity: half from their own community, and half from everyone.
func generate(seed uint64, people, grants int) *network {
	random := rand.New(rand.NewPCG(seed, 1))
	// A community is a run of seats, so that names say nothing about who is close.
	seated, seats := random.Perm(people), make([]int, people)
	sociability, popularity := make([]float64, people), make([]float64, people+1)
	for seat, person := range seated {
		seats[person] = seat
		sociability[person] = math.Exp(sociabilitySigma * random.NormFloat64())
		popularity[seat+1] = popularity[seat] + math.Pow(sociability[person], popularityPower)
	}
	n := &network{starts: make([]int, 1, people+1), links: make([]link, 0, grants)}
	namedBy := slices.Repeat([]int{-1}, people)
	for person, degree := range degrees(random, sociability, grants) {
		namedBy[person] = person
		home := seats[person] / communitySize * communitySize
		for degree > 0 {
			among, first := popularity, 0
			if random.Float64() < localShare {
				among, first = popularity[home:min(home+communitySize, people)+1], home
			}
			if to := seated[first+draw(random, among)]; namedBy[to] != person {
				namedBy[to] = person
				n.links = append(n.links, link{int32(to), randomValue(random)})
				degree--
			}
		}
		n.starts = append(n.starts, len(n.links))
	}
	return n
}

// degrees shares out the grants by weight. Everyone gets at least one.
func degrees(random *rand.Rand, weights []float64, grants int) []int {
	sums := make([]float64, len(weights)+1)
	for i, weight := range weights {
		sums[i+1] = sums[i] + weight
	}
	degrees, limit := make([]int, len(weights)), degreeLimit(len(weights))
	scale := float64(grants-len(weights)) / sums[len(weights)]
	for i, weight := range weights {
		degrees[i] = min(1+int(weight*scale), limit)
		grants -= degrees[i]
	}
	for grants > 0 {
		if i := draw(random, sums); degrees[i] < limit {
			degrees[i]++
			grants--
		}
	}
	return degrees
}

// draw picks a gap between running sums, by its width.
func draw(random *rand.Rand, sums []float64) int {
	last := len(sums) - 1
	return sort.SearchFloat64s(sums[1:last], sums[0]+random.Float64()*(sums[last]-sums[0]))
}

func randomValue(random *rand.Rand) int32 {
	return lowestValue + random.Int32N(fullValue-lowestValue+1)
}

func (n *network) people() int { return len(n.starts) - 1 }

func (n *network) linksOf(person int) []link { return n.links[n.starts[person]:n.starts[person+1]] }

// blocks yields everyone's preferences, one at a time.
func (n *network) blocks() iter.Seq2[string, trust.Person] {
	return func(yield func(string, trust.Person) bool) {
		for person := range n.people() {
			if !yield(nameOf(person), blockOf(n.linksOf(person))) {
				return
			}
		}
	}
}

func blockOf(links []link) trust.Person {
	grants, general := make([]trust.Grant, len(links)), []string{trust.General}
	for i, l := range links {
		grants[i] = trust.Grant{To: nameOf(int(l.to)), Value: level.Value(l.value), Categories: general, Transitive: true}
	}
	return trust.Person{Grants: grants}
}

const namePrefix = "p"

func nameOf(person int) string { return fmt.Sprintf(namePrefix+"%07d", person) }
