package privacy

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/trust"
)

// The states of an [Offer].
const (
	Offered  = "offered"
	Accepted = "accepted"
	Declined = "declined"
)

// Shares is what others grant to the caller. Until the caller accepts, they see
// what is shared but pass nothing on, so that the grantor learns nothing of their contacts.
type Shares struct{ *core }

// Offer is all of one person's grants to the caller. It leaves out their values,
// conditions and groups, which are the grantor's own.
type Offer struct {
	From            string `json:"from"`
	FromDisplayName string `json:"from_display_name"`
	State           string `json:"state"`
	// PassOn are the categories that the caller may pass on, with [AnyCategory]
	// for all but position. Accepting shows the grantor whom those reach.
	PassOn []string `json:"pass_on"`
}

// List returns the offers to the caller, by name.
func (s Shares) List(ctx context.Context, c Caller) ([]Offer, error) {
	return readWithNetworkAs(ctx, s.core, c, ScopeRead, func(tx *store.Tx, network *trust.Snapshot) ([]Offer, error) {
		return offersTo(tx, network, c.person)
	})
}

// Accept accepts someone's share. seen, unless nil, is the PassOn that the caller
// was shown: what was added to it since is not accepted.
func (s Shares) Accept(ctx context.Context, c Caller, from string, seen []string) error {
	return s.answer(ctx, c, from, func(tx *store.Tx, b *block, offered []string) error {
		if seen != nil && slices.ContainsFunc(offered, func(category string) bool { return !slices.Contains(seen, category) }) {
			return fault.New(fault.Stale, "the share has changed since you read it: read it again")
		}
		// An invitation that is left open would hand the share to whoever found it.
		return cmp.Or(b.accept(tx, c.person, offered), tx.DeleteLinks(from, c.person))
	})
}

// Decline declines someone's share, or takes back an acceptance.
func (s Shares) Decline(ctx context.Context, c Caller, from string) error {
	return s.answer(ctx, c, from, func(tx *store.Tx, b *block, _ []string) error {
		return cmp.Or(b.withdraw(tx, c.person), tx.SetDeclined(from, c.person, true))
	})
}

func (s Shares) answer(ctx context.Context, c Caller, from string, save func(*store.Tx, *block, []string) error) error {
	return s.writeAs(ctx, c, ScopeWrite, func(tx *store.Tx, _ *trust.Snapshot) error {
		b, err := loadBlock(tx, from)
		if err != nil {
			return err
		}
		offered, ok := b.offers()[c.person]
		if !ok {
			return errNotFound
		}
		return save(tx, b, offered)
	})
}

func offersTo(tx *store.Tx, network *trust.Snapshot, person string) ([]Offer, error) {
	grantors := network.Grantors(person)
	declined, err := tx.DeclinedBy(person)
	if err != nil {
		return nil, err
	}
	offers := make([]Offer, len(grantors))
	for i, grantor := range grantors {
		b, err := loadBlock(tx, grantor)
		if err != nil {
			return nil, err
		}
		offer := Offer{From: grantor, State: Offered, PassOn: union(b.offers()[person])}
		if slices.Contains(declined, grantor) {
			offer.State = Declined
		} else if b.hasAccepted(person, offer.PassOn) {
			offer.State = Accepted
		}
		if offer.FromDisplayName, err = displayName(tx, grantor); err != nil {
			return nil, err
		}
		offers[i] = offer
	}
	return offers, nil
}

// displayName is for people who have made themselves known to the caller: for
// anyone else it would tell who has an account.
func displayName(tx *store.Tx, person string) (string, error) {
	account, err := tx.Account(person)
	if errors.Is(err, store.ErrNotFound) {
		return person, nil
	}
	return account.DisplayName, err
}
