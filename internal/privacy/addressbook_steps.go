package privacy

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/kith-trust/kith/internal/addressbook"
	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/trust"
)

// Step changes the caller's contacts and preferences together. It may be tried
// with [AddressBook.Preview], or saved with [AddressBook.Apply].
type Step func(*contactsDraft) error

type contactsDraft struct {
	*core
	addressbook.Editor
	tx *store.Tx
	// finish does the step's own writing, which a preview leaves out.
	finish func() error
}

// undoing is what is kept of an import that was made. It is stored as JSON.
type undoing struct {
	addressbook.Record
	// Replaced are the preferences before a FOAF document took their place, and
	// Version is that of the ones it brought.
	Replaced *trust.Person `json:"replaced,omitempty"`
	Version  string        `json:"version,omitempty"`
}

// ImportUpload is the step that imports an upload.
func ImportUpload(id string, choices addressbook.Choices) Step {
	return func(d *contactsDraft) error {
		made, u, err := d.findUpload(d.tx, d.Owner, id)
		if err != nil {
			return err
		}
		var undo undoing
		if u.Block != nil {
			undo.Replaced = new(*d.Block)
			*d.Block = *u.Block
			undo.Version, err = d.version()
		} else if undo.Record, err = d.Import(u.File, choices); err != nil {
			err = fault.From(fault.Invalid, err)
		}
		d.finish = func() error {
			// An import that changed nothing must not stand in the way of undoing the one before.
			if err := d.tx.DeleteImport(d.Owner, id); err != nil || undo.Empty() && undo.Replaced == nil {
				return err
			}
			content, err := json.Marshal(undo)
			return cmp.Or(err, d.tx.AddImport(d.Owner, store.Import{ID: id, File: made.File, Kind: made.Kind, Created: d.Now()}, string(content), keptImports))
		}
		return err
	}
}

// UndoImport is the step that takes an import back.
func UndoImport(id string) Step {
	return func(d *contactsDraft) error {
		imports, err := d.importsOf(d.tx, d.Owner)
		switch at := slices.IndexFunc(imports, func(i ContactImport) bool { return i.ID == id }); {
		case at < 0:
			return cmp.Or(err, errNotFound)
		case !imports[at].Undoable:
			return fault.New(fault.Conflict, "you have imported a later file of this kind: undo that first")
		}
		var undo undoing
		if err := readImport(d.tx, d.Owner, id, &undo); err != nil {
			return err
		}
		d.finish = func() error { return d.tx.DeleteImport(d.Owner, id) }
		if undo.Replaced == nil {
			d.Undo(undo.Record)
			return nil
		}
		if version, err := d.version(); version != undo.Version {
			return cmp.Or(err, fault.New(fault.Conflict, "your sharing has changed since this import, and undoing it would lose those changes"))
		}
		*d.Block = *undo.Replaced
		return nil
	}
}

// IdentifyContact is the step that gives a contact's user name. Like a share, it
// takes the name on the caller's word, whether or not anyone has it.
func IdentifyContact(contact int, person string) Step {
	return func(d *contactsDraft) error {
		person, err := personName(person)
		if err := cmp.Or(err, refuseGuest(person)); err != nil {
			return err
		}
		return contactFault(d.Identify(contact, person))
	}
}

// RemoveContact is the step that removes a contact.
func RemoveContact(contact int) Step {
	return func(d *contactsDraft) error { return contactFault(d.Remove(contact)) }
}

func contactFault(err error) error {
	if errors.Is(err, addressbook.ErrNoContact) {
		return errNotFound
	}
	return fault.From(fault.Invalid, err)
}

func (d *contactsDraft) version() (string, error) {
	text, err := (&block{Person: *d.Block}).encode()
	return versionOf(text), err
}

// edit returns the step as an edit of the preferences.
func (d *contactsDraft) edit(step Step) Edit {
	return func(preferences *Draft) (err error) {
		d.Block, d.Shared = preferences.Person, preferences.groups
		if d.Book, err = loadAddressBook(d.tx, d.Owner); err != nil {
			return err
		}
		if d.Invited, err = d.invitedBy(d.tx, d.Owner); err != nil {
			return err
		}
		return step(d)
	}
}

func (s AddressBook) newDraft(tx *store.Tx, c Caller) *contactsDraft {
	return &contactsDraft{core: s.core, Editor: addressbook.Editor{Owner: c.person}, tx: tx, finish: func() error { return nil }}
}

// Preview is [Questions.Preview] for a step.
func (s AddressBook) Preview(ctx context.Context, c Caller, step Step) (Preview, error) {
	return Questions(s).preview(ctx, c, func(tx *store.Tx, network *trust.Snapshot) (*block, *trust.Snapshot, error) {
		return tryOut(tx, network, c.person, s.newDraft(tx, c).edit(step))
	})
}

// Apply saves a step, unless version is given and the caller's preferences have changed since.
func (s AddressBook) Apply(ctx context.Context, c Caller, version string, step Step) error {
	if err := c.mayAsPerson(ScopeWrite, ScopeRead); err != nil {
		return err
	}
	return s.writeFor(ctx, c, func(tx *store.Tx, network *trust.Snapshot) error {
		d := s.newDraft(tx, c)
		if _, err := s.update(tx, network, c.person, version, d.edit(step)); err != nil {
			return err
		}
		for placeholder, to := range d.Moved {
			if !d.Invited[placeholder] && !d.Invited[to] {
				continue
			}
			if err := moveLinks(tx, c.person, placeholder, to); err != nil {
				return err
			}
		}
		return cmp.Or(saveAddressBook(tx, c.person, d.Book), d.finish())
	})
}

// moveLinks ends a link whose placeholder has gone, or a later namesake would be its to take.
func moveLinks(tx *store.Tx, maker, placeholder, to string) error {
	if to == "" {
		return tx.DeleteLinks(maker, placeholder)
	}
	return cmp.Or(tx.DeleteLinks(maker, to), tx.MoveLinks(maker, placeholder, to))
}
