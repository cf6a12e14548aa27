package privacy

import (
	"context"

	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/trust"
)

// Admin is what an administrator does. It manages accounts, and has no way to
// anyone's data: resetting a password and claiming a name are the [Operator]'s.
type Admin struct{ *core }

// Standing is a change to what an account may do. What is nil stays.
type Standing struct {
	Admin, Disabled *bool
}

// Accounts returns up to limit accounts whose names sort after the given one.
func (s Admin) Accounts(ctx context.Context, c Caller, after string, limit int) ([]Account, error) {
	if err := c.mayAdminister(); err != nil {
		return nil, err
	}
	accounts, err := Operator(s).Accounts(ctx, after, limit)
	for i := range accounts {
		accounts[i] = managed(accounts[i])
	}
	return accounts, err
}

// managed leaves out the zone, which says where someone lives.
func managed(a Account) Account {
	a.Zone, a.WeekStart = "", 0
	return a
}

// Update changes an account's standing. A disabled account cannot sign in or use
// its tokens; what it shares stays shared.
func (s Admin) Update(ctx context.Context, c Caller, name string, change Standing) (account Account, err error) {
	if err := c.mayAdminister(); err != nil {
		return account, err
	}
	err = s.writeFor(ctx, c, func(tx *store.Tx, _ *trust.Snapshot) error {
		if account, err = tx.Account(name); err != nil {
			return err
		}
		if change.Admin != nil {
			account.Admin = *change.Admin
		}
		if change.Disabled != nil {
			account.Disabled = *change.Disabled
		}
		if !account.Admin || account.Disabled {
			if err := keepAnAdmin(tx, name); err != nil {
				return err
			}
		}
		return tx.SaveAccount(account)
	})
	return managed(account), err
}

// Delete deletes an account and all its data.
func (s Admin) Delete(ctx context.Context, c Caller, name string) error {
	if err := c.mayAdminister(); err != nil {
		return err
	}
	return s.writeFor(ctx, c, func(tx *store.Tx, network *trust.Snapshot) error { return deleteAccount(tx, network, name) })
}
