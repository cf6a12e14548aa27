package social

import (
	"errors"

	"github.com/kith-trust/kith/internal/social/edgelist"
	"github.com/kith-trust/kith/level"
)

// Options say how a file becomes a network. The zero Options take it as it is.
type Options struct {
	// Edges apply to the ties of every kind of file but a network file.
	Edges edgelist.Options
	// Owner names whose a personal export is, or picks a person of a graph.
	Owner string
	// NameOwner makes Owner the name of someone whom it picks by their address.
	NameOwner bool
	// Level names a standard level, whose value serves as the Weight of Edges.
	Level string
}

// edges folds the level into the weight.
func (o Options) edges() (edgelist.Options, error) {
	if o.Level == "" {
		return o.Edges, nil
	}
	if o.Edges.Weight.Given() {
		return o.Edges, errors.New("--level and --weight both say how much to grant: give one of them")
	}
	value, err := level.Directory{}.Value(o.Level)
	o.Edges.Weight = edgelist.Fixed(value)
	return o.Edges, err
}

const tieFlags = "--level, --weight, --seed, --scale and --undirected"

func (o Options) changeTies() bool { return o.Level != "" || o.Edges != edgelist.Options{} }
