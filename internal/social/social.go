// Package social reads a network from any file that Kith knows, and tells the
// kinds apart by content. Each foreign format has a subpackage.
package social

import (
	"bytes"
	"errors"
	"io"

	"github.com/kith-trust/kith/internal/social/edgelist"
	"github.com/kith-trust/kith/internal/textfile"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust/netfile"
)

const (
	maxBytes   = 256 << 20
	knownKinds = "Kith reads a network file (YAML or JSON) or an edge list (two names and perhaps a weight on each line), plain or gzipped"
)

// Read reads a network file, with the standard levels, or an edge list. The name
// is for messages only. Options other than the zero ones need an edge list.
func Read(name string, r io.Reader, options edgelist.Options) (*Source, error) {
	text, err := textfile.Read(name, r, maxBytes)
	if err != nil {
		return nil, err
	}
	head := headLines(text)
	if what, foreign := describeForeign(text, head); foreign {
		return nil, textfile.Errorf(name, 0, "is %s; %s", what, knownKinds)
	}
	if isNetworkFile(head) {
		return readNetworkFile(name, text, options)
	}
	graph, warnings, err := edgelist.Parse(name, text, options)
	if located, ok := errors.AsType[*textfile.Error](err); ok && errors.Is(err, edgelist.ErrNotEdges) {
		return nil, textfile.Errorf(name, located.Line, "%w. %s", located.Cause, knownKinds)
	} else if err != nil {
		return nil, err
	}
	return &Source{People: graph.People(), Warnings: warnings}, nil
}

func readNetworkFile(name string, text []byte, options edgelist.Options) (*Source, error) {
	network, warnings, err := netfile.Read(name, bytes.NewReader(text), level.Directory{})
	if err != nil {
		return nil, err
	}
	if options != (edgelist.Options{}) {
		return nil, textfile.Errorf(name, 0, "is a network file, and --scale, --undirected, --weight and --seed are for edge lists only")
	}
	return &Source{Groups: network.Groups, People: inOrder(network.People), Warnings: warnings}, nil
}
