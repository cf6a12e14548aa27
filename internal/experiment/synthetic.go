package experiment

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// SyntheticOwner is where the synthetic crawl starts.
const SyntheticOwner = "owner"

// The paper gives three friends, about 700 people within three hops, 1,368 within
// four, and 187 whose lists were read. The two rings between are chosen to grow evenly.
var (
	ringSizes = []int{1, 3, 21, 111, 564, 668}
	listsRead = []int{1, 3, 21, 111, 51, 0}
)

// Synthetic returns an edge list in the shape of the paper's crawl of MSN, which is not public.
func Synthetic(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 1368))
	rings, total := make([][]int, len(ringSizes)), 0
	for ring, size := range ringSizes {
		for range size {
			rings[ring], total = append(rings[ring], total), total+1
		}
	}
	lists, read := make([][]int, total), make([]bool, total)
	for ring, people := range rings {
		for _, person := range people[:listsRead[ring]] {
			read[person] = true
		}
	}
	// A friendship is on both lists, where both were read.
	befriend := func(a, b int) {
		for _, pair := range [][2]int{{a, b}, {b, a}} {
			if from, to := pair[0], pair[1]; read[from] && from != to && !slices.Contains(lists[from], to) {
				lists[from] = append(lists[from], to)
			}
		}
	}
	for ring := 1; ring < len(rings); ring++ {
		// Each friend makes one more ticket, so that a few lists grow long.
		tickets := slices.Clone(rings[ring-1][:listsRead[ring-1]])
		for _, person := range rings[ring] {
			parent := tickets[random.IntN(len(tickets))]
			tickets = append(tickets, parent)
			befriend(parent, person)
		}
	}
	// More friends, in one's own ring or the next, shorten no path from the owner.
	for ring := 1; ring < len(rings)-1; ring++ {
		near := slices.Concat(rings[ring], rings[ring+1])
		for _, person := range rings[ring][:listsRead[ring]] {
			for range 1 + random.IntN(3) {
				befriend(person, near[random.IntN(len(near))])
			}
		}
	}
	var text strings.Builder
	fmt.Fprintf(&text, "# A synthetic network in the shape of the paper's crawl, from seed %d. Nobody in it is real.\nsource,target\n", seed)
	for from, list := range lists {
		for _, to := range list {
			fmt.Fprintf(&text, "%s,%s\n", syntheticName(from), syntheticName(to))
		}
	}
	return text.String()
}

func syntheticName(person int) string {
	if person == 0 {
		return SyntheticOwner
	}
	return fmt.Sprintf("p%04d", person)
}
