package social

import (
	"io"

	"github.com/kith-trust/kith/internal/social/archive"
	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/textfile"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

const uploadKinds = "the files of contacts that Kith reads are " + contactKinds

var uploadLimits = limits{
	Limits: archive.Limits{Text: 32 << 20, Members: 10_000, Values: 500_000, Directory: 8 << 20, Tar: 128 << 20},
	graph:  4 << 20, statements: 150_000,
}

// Upload is a file of contacts that someone sent to a server.
type Upload struct {
	Book *book.Book
	// Block is set for a FOAF document that carries Kith's preferences.
	Block *trust.Person
}

// ReadUpload reads a stranger's file of contacts, within tight limits. The
// levels and the shared groups are those that a Block may name. Among the
// book's Skipped, many of one kind are summed up.
func ReadUpload(name string, r io.ReaderAt, size int64, levels level.Directory, sharedGroups []string) (*Upload, error) {
	known := append([]string{}, sharedGroups...) // nil would let a block name any group
	reader := reader{name: name, limits: uploadLimits, levels: levels, sharedGroups: known, kinds: uploadKinds}
	file, err := reader.read(io.NewSectionReader(r, 0, size))
	if err != nil {
		return nil, err
	}
	if file.book == nil {
		return nil, textfile.Errorf(name, 0, "is not a file of contacts, and a network file or an edge list cannot be imported here; %s", uploadKinds)
	}
	file.book.Skipped = sumUp(file.book.Skipped)
	upload := &Upload{Book: file.book}
	if file.profile != nil {
		upload.Block = &file.profile.Block
	}
	return upload, nil
}
