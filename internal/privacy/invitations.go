package privacy

import (
	"context"
	"slices"
	"time"

	"github.com/kith-trust/kith/internal/addressbook"
	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/trust"
)

// JoinPath is where a link's secret goes, after the server's address.
const JoinPath = "/join/"

// The kinds of one-time link.
const (
	linkInvitation = "invitation" // a person's: a new account, and the share that its maker offers
	linkSetup      = "setup"      // the first administrator
	linkClaim      = "claim"      // the operator's: the account of one name
	linkReset      = "reset"      // the operator's: a new password
)

var linkLife = map[string]time.Duration{
	linkInvitation: 14 * 24 * time.Hour, linkClaim: 14 * 24 * time.Hour, linkSetup: 24 * time.Hour, linkReset: 24 * time.Hour,
}

const maxInvitations = 200 // open ones, of each person

// Invitations makes and redeems one-time links.
type Invitations struct{ *core }

// Invitation describes a link.
type Invitation struct {
	ID string `json:"id"`
	// Person is the name that it is for, if any.
	Person  string    `json:"person,omitempty"`
	Created time.Time `json:"created"`
	Expires time.Time `json:"expires"`
	// Secret is set only when the link is made.
	Secret string `json:"secret,omitempty"`
}

// Create makes a link with which someone can join. If it names a person, whoever
// follows it takes that person's place in the caller's preferences, and in nobody else's.
// They accept what that person is offered now, and nothing that is added later.
func (s Invitations) Create(ctx context.Context, c Caller, person string) (made Invitation, err error) {
	// Whoever follows it gets to read what that person may.
	if err := c.mayAsPerson(ScopeWrite, ScopeRead); err != nil {
		return made, err
	}
	err = s.writeAs(ctx, c, ScopeWrite, func(tx *store.Tx, _ *trust.Snapshot) error {
		if person != "" {
			if person, err = personName(person); err != nil {
				return err
			}
		}
		if person == c.person {
			return fault.New(fault.Invalid, "you cannot invite yourself")
		}
		open, err := tx.Links(c.person, s.Now())
		if err != nil {
			return err
		}
		if err := checkRoomForInvitation(open, c.person, person); err != nil {
			return err
		}
		b, err := loadBlock(tx, c.person)
		if err != nil {
			return err
		}
		made, err = s.addLink(tx, store.Link{Kind: linkInvitation, Maker: c.person, Person: person, PassOn: encodeCategories(b.offers()[person])})
		return err
	})
	return made, err
}

// checkRoomForInvitation counts imported contacts apart, as each of them may have a link.
func checkRoomForInvitation(open []store.Link, maker, person string) error {
	limit, forContact := maxInvitations, addressbook.IsPlaceholder(person, maker)
	if forContact {
		limit = addressbook.MaxContacts
	}
	alike := slices.DeleteFunc(open, func(l store.Link) bool {
		return addressbook.IsPlaceholder(l.Person, maker) != forContact || forContact && l.Person == person
	})
	if len(alike) >= limit {
		return fault.New(fault.Conflict, "you have %d open invitations: withdraw one first", limit)
	}
	return nil
}

// List returns the caller's open invitations.
func (s Invitations) List(ctx context.Context, c Caller) ([]Invitation, error) {
	return readAs(ctx, s.core, c, ScopeRead, func(tx *store.Tx) ([]Invitation, error) { return s.openInvitations(tx, c.person) })
}

// Withdraw ends one of the caller's invitations.
func (s Invitations) Withdraw(ctx context.Context, c Caller, id string) error {
	return s.writeAs(ctx, c, ScopeWrite, func(tx *store.Tx, _ *trust.Snapshot) error { return tx.DeleteLink(c.person, id) })
}

func (c *core) openInvitations(tx *store.Tx, maker string) ([]Invitation, error) {
	links, err := tx.Links(maker, c.Now())
	invitations := make([]Invitation, len(links))
	for i, link := range links {
		invitations[i] = describeLink(link)
	}
	return invitations, err
}

// addLink stores a link. It takes the place of its maker's earlier ones for the same person.
func (c *core) addLink(tx *store.Tx, link store.Link) (Invitation, error) {
	if err := refuseGuest(link.Person); err != nil {
		return Invitation{}, err
	}
	if link.Person != "" {
		if err := tx.DeleteLinks(link.Maker, link.Person); err != nil {
			return Invitation{}, err
		}
	}
	link.ID, link.Created = newID(), c.Now().UTC().Truncate(time.Second)
	link.Expires = link.Created.Add(linkLife[link.Kind])
	made := describeLink(link)
	made.Secret = newSecret()
	return made, tx.AddLink(hashOf(made.Secret), link)
}

func describeLink(link store.Link) Invitation {
	return Invitation{ID: link.ID, Person: link.Person, Created: link.Created, Expires: link.Expires}
}
