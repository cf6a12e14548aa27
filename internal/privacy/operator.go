package privacy

import (
	"context"
	"errors"

	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/store"
)

// Operator is what whoever holds the database does from the command line.
type Operator struct{ *core }

// SetupLink returns the secret of a link that makes the first administrator, or
// "" if there is one already. The first to be used ends all the others.
func (s Operator) SetupLink(ctx context.Context) (secret string, err error) {
	err = s.write(ctx, func(tx *store.Tx) error {
		if admins, err := tx.Admins(); err != nil || len(admins) > 0 {
			return err
		}
		link, err := s.addLink(tx, store.Link{Kind: linkSetup, Admin: true})
		secret = link.Secret
		return err
	})
	return secret, err
}

// Invite makes a link that claims a name, with every grant that mentions it.
func (s Operator) Invite(ctx context.Context, name string, admin bool) (Invitation, error) {
	return s.link(ctx, store.Link{Kind: linkClaim, Person: name, Admin: admin}, func(account Account, exists bool) error {
		if exists && account.HasPassword {
			return fault.New(fault.Conflict, "%s has an account already: reset its password instead", name)
		}
		return nil
	})
}

// Reset makes a link that sets a new password, and ends all of the account's
// sessions, tokens, feeds and guest links when it is used. It can make the account an administrator too.
func (s Operator) Reset(ctx context.Context, name string, admin bool) (Invitation, error) {
	return s.link(ctx, store.Link{Kind: linkReset, Person: name, Admin: admin}, func(_ Account, exists bool) error {
		if !exists {
			return fault.New(fault.NotFound, "%s has no account: invite them instead", name)
		}
		return nil
	})
}

func (s Operator) link(ctx context.Context, link store.Link, allowed func(account Account, exists bool) error) (made Invitation, err error) {
	if link.Person, err = personName(link.Person); err != nil {
		return made, err
	}
	err = s.write(ctx, func(tx *store.Tx) error {
		account, err := tx.Account(link.Person)
		if err != nil && !errors.Is(err, store.ErrNotFound) {
			return err
		}
		if account.Disabled {
			return fault.New(fault.Conflict, "the account of %s is disabled: an administrator can enable it", link.Person)
		}
		if err := allowed(account, err == nil); err != nil {
			return err
		}
		made, err = s.addLink(tx, link)
		return err
	})
	return made, err
}

// Accounts returns up to limit accounts whose names sort after the given one.
func (s Operator) Accounts(ctx context.Context, after string, limit int) ([]Account, error) {
	accounts, err := s.store.Direct(ctx).Accounts(after, limit)
	return accounts, public(err)
}

// PersonToken makes a token that acts as a person. If the name has no account, it
// gets one with no password, and created is true.
func (s Operator) PersonToken(ctx context.Context, name string, r TokenRequest) (t Token, created bool, err error) {
	err = s.write(ctx, func(tx *store.Tx) error {
		if name, created, err = s.claim(tx, name); err == nil {
			t, err = s.issue(tx, store.Token{Person: name}, r, PersonScopes)
		}
		return err
	})
	return t, created, err
}

// Session signs a person in without their password, as the demo does.
func (s Operator) Session(ctx context.Context, name string) (t Token, err error) {
	err = s.write(ctx, func(tx *store.Tx) error {
		if name, _, err = s.claim(tx, name); err == nil {
			t, err = s.startSession(tx, name, "")
		}
		return err
	})
	return t, err
}

// MakeAdmin makes an account an administrator.
func (s Operator) MakeAdmin(ctx context.Context, name string) error {
	return s.write(ctx, func(tx *store.Tx) error {
		account, err := tx.Account(name)
		if err != nil {
			return err
		}
		account.Admin = true
		return tx.SaveAccount(account)
	})
}

// AppToken makes an application's token. The request's name is the app's, which
// a grant's `apps` condition tests.
func (s Operator) AppToken(ctx context.Context, r TokenRequest) (t Token, err error) {
	app, err := label("an application's name", r.Name)
	if err != nil {
		return t, err
	}
	err = s.write(ctx, func(tx *store.Tx) error {
		t, err = s.issue(tx, store.Token{App: app}, r, AppScopes)
		return err
	})
	return t, err
}

// Tokens returns a person's tokens, or for "" the applications'.
func (s Operator) Tokens(ctx context.Context, person string) ([]Token, error) {
	tokens, err := s.listTokens(s.store.Direct(ctx), person, "")
	return tokens, public(err)
}

// Revoke ends any token.
func (s Operator) Revoke(ctx context.Context, id string) error {
	return s.write(ctx, func(tx *store.Tx) error { return tx.DeleteToken(id) })
}

// claim gives a name an account if it has none.
func (s Operator) claim(tx *store.Tx, typed string) (name string, created bool, err error) {
	if name, err = personName(typed); err != nil {
		return name, false, err
	}
	if err := refuseGuest(name); err != nil {
		return name, false, err
	}
	if _, err := tx.Account(name); !errors.Is(err, store.ErrNotFound) {
		return name, false, err
	}
	return name, true, tx.SaveAccount(s.newAccount(name))
}
