package social

import (
	"io"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/textfile"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

// Upload is a file of contacts that someone sent to a server.
type Upload struct {
	Book *book.Book
	// Block is set for a FOAF document that carries Kith's preferences.
	Block *trust.Person
}

// ReadUpload reads a stranger's file of contacts, within tight limits. The
// levels and the shared groups are those that a Block may name.
func ReadUpload(name string, r io.ReaderAt, size int64, levels level.Directory, sharedGroups []string) (*Upload, error) {
	if _, err := textfile.Read(name, io.NewSectionReader(r, 0, size), 32<<20); err != nil {
		return nil, err
	}
	return nil, textfile.Errorf(name, 0, "is no file of contacts that Kith knows")
}
