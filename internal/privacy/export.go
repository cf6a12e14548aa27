package privacy

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/kith-trust/kith/internal/place/position"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/trust"
)

// Everything is all that a server keeps of one person, but for the hashes of secrets.
type Everything struct {
	Account         Account            `json:"account"`
	Preferences     trust.Person       `json:"preferences"`
	Shares          []Offer            `json:"shares"`
	Groups          []Group            `json:"groups"`
	Calendars       []Calendar         `json:"calendars"`
	Events          []StoredEvent      `json:"events"`
	Collections     []StoredCollection `json:"caldav"`
	Invitations     []Invitation       `json:"invitations"`
	Feeds           []Feed             `json:"feeds"`
	Guests          []Guest            `json:"guests"`
	Tokens          []Token            `json:"tokens"`
	Looks           []Look             `json:"looks"`
	Contacts        []ImportedContact  `json:"contacts"`
	Imports         []ContactImport    `json:"imports"`
	Position        OwnPosition        `json:"position"`
	PositionHistory []position.Fix     `json:"position_history"`
	// Subscriptions hold their secret addresses, without which they cannot be taken elsewhere.
	Subscriptions []ExportedSubscription `json:"subscriptions"`
}

// Export returns everything of the caller's, as of one moment.
func (s Accounts) Export(ctx context.Context, c Caller) (Everything, error) {
	if err := c.mayAsPerson(ScopeAccount, ScopeLocate, ScopeRead); err != nil {
		return Everything{}, err
	}
	if err := s.recorder.flush(ctx); err != nil {
		return Everything{}, err
	}
	return readWithNetworkAs(ctx, s.core, c, ScopeRead, func(tx *store.Tx, network *trust.Snapshot) (all Everything, err error) {
		b, err := loadBlock(tx, c.person)
		if err != nil {
			return all, err
		}
		if all.Feeds, err = s.feedsOf(tx, c.person); err != nil {
			return all, err
		}
		if all.Guests, err = s.guestsOf(tx, c.person); err != nil {
			return all, err
		}
		if all.Subscriptions, err = exportSubscriptions(tx, c.person); err != nil {
			return all, err
		}
		if all.Contacts, all.Imports, err = s.importedBy(tx, c.person); err != nil {
			return all, err
		}
		all.Preferences, all.Events = b.Person, []StoredEvent{}
		var errs [9]error
		all.Account, errs[0] = tx.Account(c.person)
		all.Shares, errs[1] = offersTo(tx, network, c.person)
		all.Groups, errs[2] = groupsOf(tx, c.person)
		all.Calendars, errs[3] = tx.Calendars(c.person)
		all.Invitations, errs[4] = s.openInvitations(tx, c.person)
		all.Tokens, errs[5] = s.listTokens(tx, c.person, c.tokenID)
		all.Looks, errs[6] = tx.Looks(c.person, s.Now().Add(-s.KeepLooks), s.beforeAnyLook(), math.MaxInt32)
		all.Position, errs[7] = s.ownPosition(tx, c.person)
		all.PositionHistory, errs[8] = s.history(tx, c.person, Window{time.Unix(0, 0), Indefinitely})
		if all.Collections, err = exportCollections(tx, c.person); err != nil {
			return all, err
		}
		for _, cal := range all.Calendars {
			rows, err := tx.Events(cal.ID, "", math.MaxInt32)
			if err != nil {
				return all, err
			}
			all.Events = append(all.Events, describeEvents(rows)...)
		}
		return all, cmp.Or(errs[:]...)
	})
}
