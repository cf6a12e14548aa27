package privacy

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"slices"
	"time"

	"github.com/kith-trust/kith/internal/addressbook"
	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/social"
	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/trust"
)

// docs/contacts.md lists these.
const (
	uploadLife       = 24 * time.Hour
	keptUploads      = 3
	keptImports      = 20
	maxReadingAtOnce = 2
)

const preferencesKind = "Kith preferences"

var errNoUpload = fault.New(fault.NotFound, "this upload was imported, cancelled or has expired: choose the file again")

// upload is what is kept of a file until its owner has chosen. It is stored as JSON.
type upload struct {
	File addressbook.File `json:"file"`
	// Block is set for a FOAF document that carries preferences.
	Block *trust.Person `json:"block,omitempty"`
}

// Upload is a file that waits for the caller's choices.
type Upload struct {
	ID, File, Kind string
	addressbook.Plan
	Notes []string
	// Block, if set, would replace the caller's preferences. There is no Plan then.
	Block *trust.Person
}

// Upload reads a file and keeps what it says of the caller's own contacts. It
// returns the id that [ImportUpload] takes, and changes no preferences.
func (s AddressBook) Upload(ctx context.Context, c Caller, name string, r io.ReaderAt, size int64) (string, error) {
	if err := c.mayAsPerson(ScopeWrite, ScopeRead); err != nil {
		return "", err
	}
	name = cmp.Or(book.CleanName(name), "the file")
	u, err := s.readUpload(ctx, c, name, r, size)
	if err != nil {
		return "", err
	}
	content, err := json.Marshal(u)
	if err != nil {
		return "", err
	}
	waiting := store.Import{ID: newID(), File: name, Kind: u.File.Kind, Created: s.Now(), Expires: s.Now().Add(uploadLife)}
	return waiting.ID, s.writeFor(ctx, c, func(tx *store.Tx, _ *trust.Snapshot) error {
		return tx.AddImport(c.person, waiting, string(content), keptUploads)
	})
}

func (s AddressBook) readUpload(ctx context.Context, c Caller, name string, r io.ReaderAt, size int64) (upload, error) {
	network, networkErr := s.network(ctx)
	groups, err := readAs(ctx, s.core, c, ScopeRead, func(tx *store.Tx) ([]string, error) {
		b, err := loadBlock(tx, c.person)
		if err != nil {
			return nil, err
		}
		return b.nameableGroups(tx)
	})
	if err := cmp.Or(networkErr, err); err != nil {
		return upload{}, err
	}
	// Each may take much memory.
	select {
	case s.reading <- struct{}{}:
		defer func() { <-s.reading }()
	case <-ctx.Done():
		return upload{}, ctx.Err()
	}
	read, err := social.ReadUpload(name, r, size, network.Levels(), groups)
	switch {
	case err != nil:
		return upload{}, fault.New(fault.Invalid, "the file cannot be imported: %v", err)
	case read.Block != nil:
		return upload{File: addressbook.File{Kind: preferencesKind}, Block: read.Block}, nil
	}
	file, err := addressbook.FileOf(read.Book)
	return upload{File: file}, fault.From(fault.Invalid, err)
}

// Pending returns one of the caller's uploads, beside what they have now.
func (s AddressBook) Pending(ctx context.Context, c Caller, id string) (Upload, error) {
	return readAs(ctx, s.core, c, ScopeRead, func(tx *store.Tx) (Upload, error) {
		waiting, u, err := s.findUpload(tx, c.person, id)
		if err != nil {
			return Upload{}, err
		}
		b, err := loadBlock(tx, c.person)
		if err != nil {
			return Upload{}, err
		}
		groups, groupsErr := b.nameableGroups(tx)
		contacts, bookErr := loadAddressBook(tx, c.person)
		invited, invitedErr := s.invitedBy(tx, c.person)
		editor := addressbook.Editor{Owner: c.person, Book: contacts, Block: &b.Person, Shared: groups, Invited: invited}
		return Upload{id, waiting.File, waiting.Kind, editor.Plan(u.File), u.File.Notes, u.Block}, cmp.Or(groupsErr, bookErr, invitedErr)
	})
}

// Discard forgets one of the caller's uploads.
func (s AddressBook) Discard(ctx context.Context, c Caller, id string) error {
	return s.writeAs(ctx, c, ScopeWrite, func(tx *store.Tx, _ *trust.Snapshot) error {
		if _, _, err := s.findUpload(tx, c.person, id); err != nil {
			return err
		}
		return tx.DeleteImport(c.person, id)
	})
}

func (c *core) findUpload(tx *store.Tx, owner, id string) (waiting store.Import, u upload, err error) {
	all, err := tx.Imports(owner, c.Now())
	at := slices.IndexFunc(all, func(i store.Import) bool { return i.ID == id && !i.Expires.IsZero() })
	if at < 0 {
		return waiting, u, cmp.Or(err, errNoUpload)
	}
	return all[at], u, readImport(tx, owner, id, &u)
}

func readImport(tx *store.Tx, owner, id string, into any) error {
	content, err := tx.ImportContent(owner, id)
	if err != nil {
		return err
	}
	return json.Unmarshal([]byte(content), into)
}
