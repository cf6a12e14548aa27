package privacy

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/trust"
)

// Accounts is what people do with their own accounts.
type Accounts struct{ *core }

// Account is a person who can sign in, or be given a token.
type Account = store.Account

// Client says where a sign-in comes from.
type Client struct {
	// Address limits attempts. It is stored only as a hash.
	Address string
	// Name labels the session, as in "Firefox on Linux".
	Name string
}

// Profile is a change to an account. What is nil stays.
type Profile struct {
	DisplayName, Zone *string
	WeekStart         *time.Weekday
}

// Me returns the caller's account. Any token of a person may ask.
func (s Accounts) Me(ctx context.Context, c Caller) (Account, error) {
	if err := c.mayAsPerson(); err != nil {
		return Account{}, err
	}
	account, err := s.store.Direct(ctx).Account(c.person)
	return account, public(err)
}

// SignIn starts a session. An unknown name and a wrong password get one answer.
func (s Accounts) SignIn(ctx context.Context, name, password string, from Client) (session Token, err error) {
	name = strings.TrimSpace(name)
	// Phones put a capital first. Only the operator makes names that have one.
	if _, err := s.store.Direct(ctx).Account(name); errors.Is(err, store.ErrNotFound) {
		name = strings.ToLower(name)
	}
	err = s.withPassword(ctx, name, password, from.Address, func(tx *store.Tx) error {
		session, err = s.startSession(tx, name, from.Name)
		return err
	})
	return session, err
}

// Update changes the caller's profile.
func (s Accounts) Update(ctx context.Context, c Caller, p Profile) (account Account, err error) {
	err = s.writeAs(ctx, c, ScopeAccount, func(tx *store.Tx, _ *trust.Snapshot) error {
		if account, err = tx.Account(c.person); err != nil {
			return err
		}
		if err := p.apply(&account); err != nil {
			return err
		}
		return tx.SaveAccount(account)
	})
	return account, err
}

func (p Profile) apply(a *Account) (err error) {
	if p.DisplayName != nil {
		if a.DisplayName, err = label("the name that others see", *p.DisplayName); err != nil {
			return err
		}
	}
	if p.Zone != nil {
		if _, err := LoadZone(*p.Zone); err != nil {
			return err
		}
		a.Zone = *p.Zone
	}
	if p.WeekStart != nil {
		if a.WeekStart = *p.WeekStart; a.WeekStart < time.Sunday || a.WeekStart > time.Saturday {
			return fault.New(fault.Invalid, "the week starts on a day from 0 (Sunday) to 6 (Saturday)")
		}
	}
	return nil
}

// LoadZone returns a time zone by its IANA name.
func LoadZone(name string) (*time.Location, error) {
	zone, err := time.LoadLocation(name)
	if err != nil || name == "" || name == "Local" {
		return nil, fault.New(fault.Invalid, "%.60q is not a time zone such as Europe/Berlin or UTC", name)
	}
	return zone, nil
}

// SetPassword changes the caller's password, and ends their other sessions.
func (s Accounts) SetPassword(ctx context.Context, c Caller, current, password string, from Client) error {
	if err := c.mayAsPerson(ScopeAccount); err != nil {
		return err
	}
	hash, err := hashPassword(password)
	if err != nil {
		return err
	}
	return s.confirmed(ctx, c, current, from, func(tx *store.Tx) error {
		return cmp.Or(tx.SetPasswordHash(c.person, hash), tx.DeleteTokens(c.person, c.tokenID, true))
	})
}

// Delete deletes the caller's account and all their data. The name stays
// reserved, since others' grants may still mention it.
func (s Accounts) Delete(ctx context.Context, c Caller, password string, from Client) error {
	return s.confirmed(ctx, c, password, from, func(tx *store.Tx) error {
		network, err := s.graph.at(tx, s.graph.current.Load())
		if err != nil {
			return err
		}
		return deleteAccount(tx, network, c.person)
	})
}

// confirmed runs a write that takes the password. An account that the operator
// made has none, and then only a token that a password would add nothing to will do.
func (s Accounts) confirmed(ctx context.Context, c Caller, password string, from Client, work func(*store.Tx) error) error {
	account, err := readAs(ctx, s.core, c, ScopeAccount, func(tx *store.Tx) (Account, error) { return tx.Account(c.person) })
	if err != nil {
		return err
	}
	checked := func(tx *store.Tx) error {
		if err := s.checkStillValid(tx, c); err != nil {
			return err
		}
		return work(tx)
	}
	if !account.HasPassword {
		if c.may(PersonScopes...) != nil || !c.session && !c.expires.IsZero() {
			return fault.New(fault.Denied, "an account with no password takes a token with every scope and no expiry for this")
		}
		return s.write(ctx, checked)
	}
	if err = s.withPassword(ctx, c.person, password, from.Address, checked); errors.Is(err, errWrongPassword) {
		return fault.New(fault.Invalid, "the current password is wrong")
	}
	return err
}

func (c *core) newAccount(name string) Account {
	return Account{Name: name, DisplayName: name, Zone: "UTC", WeekStart: time.Monday, Created: c.Now().UTC().Truncate(time.Second)}
}

func deleteAccount(tx *store.Tx, network *trust.Snapshot, name string) error {
	if err := keepAnAdmin(tx, name); err != nil {
		return err
	}
	for _, joined := range []bool{true, false} {
		groups, err := tx.GroupsOf(name, joined)
		if err != nil {
			return err
		}
		for _, group := range groups {
			if err := removeMember(tx, group, name); err != nil {
				return err
			}
		}
	}
	for _, grantor := range network.Grantors(name) {
		b, err := loadBlock(tx, grantor)
		if err != nil {
			return err
		}
		if err := b.withdraw(tx, name); err != nil {
			return err
		}
	}
	return cmp.Or(tx.DeleteAccount(name), tx.SaveBlock(store.Block{Name: name, Preferences: store.EmptyPreferences}, nil), tx.DeleteDeclines(name))
}

// keepAnAdmin refuses to take away the only administrator while there are others to manage.
func keepAnAdmin(tx *store.Tx, leaving string) error {
	admins, err := tx.Admins()
	if err != nil || !slices.Equal(admins, []string{leaving}) {
		return err
	}
	if accounts, err := tx.Accounts("", 2); err != nil || len(accounts) < 2 {
		return err
	}
	return fault.New(fault.Conflict, "%s is the only administrator: make someone else one first", leaving)
}
