package privacy

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/kith-trust/kith/internal/addressbook"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/internal/words"
	"github.com/kith-trust/kith/trust"
)

// AddressBook imports the caller's contacts from other networks' files. It never
// looks at accounts, so nothing that it answers can tell who has one.
type AddressBook struct{ *core }

// ImportedContact is one of the caller's contacts.
type ImportedContact struct {
	addressbook.Contact
	// Waiting says that their Person is a placeholder.
	Waiting bool `json:"-"`
	Blocked bool `json:"-"`
	// Groups are the private groups that they are in now.
	Groups []string `json:"-"`
	// Invitation is their open one, if any.
	Invitation *Invitation `json:"-"`
}

// ContactImport is an import that was made.
type ContactImport struct {
	ID   string    `json:"id"`
	File string    `json:"file"`
	Kind string    `json:"kind"`
	Made time.Time `json:"made"`
	// Undoable says that no later import is of the same kind.
	Undoable bool `json:"-"`
}

// ContactLink is a new invitation for a contact.
type ContactLink struct {
	Name, Address, Mail string
	Invitation
}

// List returns the caller's contacts by name, and their imports, the newest first.
func (s AddressBook) List(ctx context.Context, c Caller) (contacts []ImportedContact, imports []ContactImport, err error) {
	if err := c.mayAsPerson(ScopeRead); err != nil {
		return nil, nil, err
	}
	err = s.read(ctx, func(tx *store.Tx) (err error) {
		contacts, imports, err = s.importedBy(tx, c.person)
		return err
	})
	return contacts, imports, err
}

func (c *core) importedBy(tx *store.Tx, owner string) ([]ImportedContact, []ContactImport, error) {
	b, err := loadBlock(tx, owner)
	if err != nil {
		return nil, nil, err
	}
	contacts, contactsErr := c.contactsOf(tx, b)
	imports, importsErr := c.importsOf(tx, owner)
	return contacts, imports, cmp.Or(contactsErr, importsErr)
}

func (c *core) contactsOf(tx *store.Tx, b *block) ([]ImportedContact, error) {
	book, bookErr := loadAddressBook(tx, b.name)
	open, openErr := c.openInvitations(tx, b.name)
	invitations, groups, blocked := map[string]*Invitation{}, map[string][]string{}, union(b.Block)
	for i := range open {
		invitations[open[i].Person] = &open[i]
	}
	for group, members := range b.Groups {
		for _, member := range members {
			groups[member] = append(groups[member], group)
		}
	}
	contacts := []ImportedContact{}
	for _, contact := range book.Contacts {
		_, isBlocked := slices.BinarySearch(blocked, contact.Person)
		contacts = append(contacts, ImportedContact{
			contact, addressbook.IsPlaceholder(contact.Person, b.name), isBlocked, union(groups[contact.Person]), invitations[contact.Person],
		})
	}
	slices.SortFunc(contacts, func(a, b ImportedContact) int {
		return cmp.Or(cmp.Compare(words.Fold(a.Name), words.Fold(b.Name)), cmp.Compare(a.ID, b.ID))
	})
	return contacts, cmp.Or(bookErr, openErr)
}

func (c *core) importsOf(tx *store.Tx, owner string) ([]ContactImport, error) {
	stored, err := tx.Imports(owner, c.Now())
	imports, later := []ContactImport{}, map[string]bool{}
	for _, i := range stored {
		if i.Expires.IsZero() {
			imports = append(imports, ContactImport{i.ID, i.File, i.Kind, i.Created, !later[i.Kind]})
			later[i.Kind] = true
		}
	}
	return imports, err
}

// Invite makes a link for each contact who has not joined, is not blocked and has
// none that is open: for all of them, or for those with whom the caller shares.
func (s AddressBook) Invite(ctx context.Context, c Caller, all bool) (links []ContactLink, err error) {
	if err := c.mayAsPerson(ScopeWrite, ScopeRead); err != nil {
		return nil, err
	}
	err = s.writeFor(ctx, c, func(tx *store.Tx, _ *trust.Snapshot) error {
		b, err := loadBlock(tx, c.person)
		if err != nil {
			return err
		}
		contacts, err := s.contactsOf(tx, b)
		offers := b.offers()
		for _, contact := range contacts {
			offered, shared := offers[contact.Person]
			if err != nil || !contact.Waiting || contact.Blocked || contact.Invitation != nil || !all && !shared {
				continue
			}
			link := ContactLink{Name: contact.Name, Address: contact.Address(), Mail: contact.Mail()}
			link.Invitation, err = s.addLink(tx, store.Link{Kind: linkInvitation, Maker: c.person, Person: contact.Person, PassOn: encodeCategories(offered)})
			links = append(links, link)
		}
		return err
	})
	return links, err
}

// invitedBy returns the names for which a person has an open invitation.
func (c *core) invitedBy(tx *store.Tx, maker string) (map[string]bool, error) {
	open, err := c.openInvitations(tx, maker)
	invited := map[string]bool{}
	for _, invitation := range open {
		if invitation.Person != "" {
			invited[invitation.Person] = true
		}
	}
	return invited, err
}

func loadAddressBook(tx *store.Tx, owner string) (*addressbook.Book, error) {
	book := new(addressbook.Book)
	content, err := tx.AddressBook(owner)
	if err != nil {
		return book, err
	}
	if err := json.Unmarshal([]byte(content), book); err != nil {
		return book, fmt.Errorf("the stored contacts of %s: %w", owner, err)
	}
	return book, nil
}

func saveAddressBook(tx *store.Tx, owner string, book *addressbook.Book) error {
	content, err := json.Marshal(book)
	if err != nil {
		return err
	}
	return tx.SaveAddressBook(owner, string(content))
}

// noteJoined lets a later import find the account that has followed a contact's link.
func noteJoined(tx *store.Tx, link store.Link, person string) error {
	book, err := loadAddressBook(tx, link.Maker)
	if err != nil {
		return err
	}
	book.Joined(link.Person, person)
	return saveAddressBook(tx, link.Maker, book)
}
