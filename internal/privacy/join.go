package privacy

import (
	"cmp"
	"context"
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/kith-trust/kith/internal/addressbook"
	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/trust"
)

var (
	// Names that people choose are plain, so that none can pass for another.
	accountName = regexp.MustCompile(`^[a-z0-9][a-z0-9._@+-]{0,63}$`)

	errNoLink = fault.New(fault.NotFound, "this link is wrong, used or expired: ask for a new one")
)

// Welcome is what a link says to whoever holds it.
type Welcome struct {
	Kind string `json:"kind"`
	// Name is the account that the operator's link is for.
	Name string `json:"name,omitempty"`
	// From and FromDisplayName say who invites.
	From            string `json:"from,omitempty"`
	FromDisplayName string `json:"from_display_name,omitempty"`
	// PassOn are the categories that following the link accepts, as in [Offer].
	PassOn []string `json:"pass_on,omitempty"`
}

// Newcomer is what someone says to join. The operator's links fix the name.
type Newcomer struct {
	Name, Password string
	// These may be empty.
	DisplayName, Zone string
}

// Peek returns what a link is for, without using it.
func (s Invitations) Peek(ctx context.Context, secret string) (w Welcome, err error) {
	err = s.read(ctx, func(tx *store.Tx) error {
		link, err := s.findLink(tx, secret)
		if w.Kind = link.Kind; err != nil || link.Kind != linkInvitation {
			w.Name = link.Person
			return err
		}
		maker, err := tx.Account(link.Maker)
		if err != nil {
			return err
		}
		b, err := loadBlock(tx, link.Maker)
		if err == nil {
			w.From, w.FromDisplayName, w.PassOn = maker.Name, maker.DisplayName, b.acceptedBy(link)
		}
		return err
	})
	return w, err
}

// Join uses a link to make an account or set its password, and signs the person in.
func (s Invitations) Join(ctx context.Context, secret string, n Newcomer, from Client) (account Account, session Token, err error) {
	// Hashing is dear, so a wrong link must not get that far.
	if _, err := s.Peek(ctx, secret); err != nil {
		return account, session, err
	}
	hash, err := hashPassword(n.Password)
	if err != nil {
		return account, session, err
	}
	err = s.writeWithNetwork(ctx, func(tx *store.Tx, network *trust.Snapshot) error {
		link, err := s.useLink(tx, secret)
		if err != nil {
			return err
		}
		if account, err = s.accountFor(tx, network, link, n); err != nil {
			return err
		}
		name := account.Name
		account.HasPassword = true
		if err := cmp.Or(tx.SaveAccount(account), tx.SetPasswordHash(name, hash), tx.ForgiveAttempts(nameSubject(name), math.MaxInt32)); err != nil {
			return err
		}
		if link.Kind == linkReset {
			// Whoever had the old password may have made tokens, feeds and guest links with it.
			err = cmp.Or(tx.DeleteTokens(name, "", false), tx.DeleteFeeds(name), tx.DeleteGuests(name))
		} else {
			err = takePlace(tx, link, name)
		}
		if err == nil {
			session, err = s.startSession(tx, name, from.Name)
		}
		return err
	})
	return account, session, err
}

// Follow uses a person's invitation for the caller's own account.
func (s Invitations) Follow(ctx context.Context, c Caller, secret string) error {
	return s.writeAs(ctx, c, ScopeWrite, func(tx *store.Tx, _ *trust.Snapshot) error {
		link, err := s.useLink(tx, secret)
		switch {
		case err != nil:
			return err
		case link.Kind != linkInvitation:
			return fault.New(fault.Invalid, "this link sets up an account of its own: sign out, and open it again")
		case link.Maker == c.person:
			return fault.New(fault.Invalid, "this is your own invitation: send it to the person whom it is for")
		}
		return takePlace(tx, link, c.person)
	})
}

func (c *core) findLink(tx *store.Tx, secret string) (store.Link, error) {
	link, err := tx.LinkByHash(hashOf(secret), c.Now())
	if errors.Is(err, store.ErrNotFound) {
		return link, errNoLink
	}
	if err != nil || link.Kind != linkSetup {
		return link, err
	}
	if admins, err := tx.Admins(); err != nil || len(admins) > 0 {
		return link, cmp.Or(err, errNoLink)
	}
	return link, nil
}

func (c *core) useLink(tx *store.Tx, secret string) (store.Link, error) {
	link, err := c.findLink(tx, secret)
	if err != nil {
		return link, err
	}
	if link.Kind == linkSetup {
		return link, tx.DeleteLinks("", "") // each node has printed one
	}
	return link, tx.DeleteLink(link.Maker, link.ID)
}

func (c *core) accountFor(tx *store.Tx, network *trust.Snapshot, link store.Link, n Newcomer) (account Account, err error) {
	if link.Kind == linkClaim || link.Kind == linkReset {
		if account, err = tx.Account(link.Person); errors.Is(err, store.ErrNotFound) {
			account, err = c.newAccount(link.Person), nil
		}
		if account.Disabled || link.Kind == linkClaim && account.HasPassword {
			return account, errNoLink
		}
	} else {
		account = c.newAccount(strings.ToLower(strings.TrimSpace(n.Name)))
		err = checkNameIsFree(tx, network, link, account.Name)
	}
	account.Admin = account.Admin || link.Admin
	var profile Profile
	if n.DisplayName != "" {
		profile.DisplayName = &n.DisplayName
	}
	if n.Zone != "" {
		profile.Zone = &n.Zone
	}
	// A fault in the profile comes first, or it would make asking about names free.
	err = cmp.Or(profile.apply(&account), err)
	return account, err
}

// checkNameIsFree keeps anyone from getting grants by registering the name that
// they mention. Only the invitation's own person may be mentioned, by its maker alone.
func checkNameIsFree(tx *store.Tx, network *trust.Snapshot, link store.Link, name string) error {
	if !accountName.MatchString(name) {
		return fault.New(fault.Invalid, "a user name has up to 64 letters from a to z, digits and the signs . _ @ + -")
	}
	exceptBy := ""
	if name == link.Person {
		exceptBy = link.Maker
	}
	if taken, err := tx.NameInUse(name, exceptBy); err != nil || !taken && len(without(network.Grantors(name), exceptBy)) == 0 {
		return err
	}
	return fault.New(fault.Conflict, "the name %q is taken: choose another", name)
}

// takePlace puts a person where an invitation's maker named its placeholder, and accepts the share.
func takePlace(tx *store.Tx, link store.Link, person string) error {
	if link.Kind != linkInvitation || link.Person == "" {
		return nil
	}
	b, err := loadBlock(tx, link.Maker)
	if err != nil {
		return err
	}
	if addressbook.IsPlaceholder(link.Person, link.Maker) {
		if err := noteJoined(tx, link, person); err != nil {
			return err
		}
	} else if b.shutsOut(link.Person) {
		return nil // the name may be an account's, which must stay shut out
	}
	offered := b.acceptedBy(link)
	addressbook.Rename(&b.Person, map[string]string{link.Person: person})
	if _, err := b.save(tx); err != nil {
		return err
	}
	if _, stands := b.offers()[person]; !stands {
		return nil
	}
	return b.accept(tx, person, offered)
}

// shutsOut reports whether a person is blocked, or is named by a grant of 0.
func (b *block) shutsOut(person string) bool {
	return slices.Contains(b.Block, person) ||
		slices.ContainsFunc(b.Grants, func(g trust.Grant) bool { return g.Value == 0 && slices.Contains(b.grantees(&g), person) })
}
