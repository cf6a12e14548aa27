package privacy

import (
	"context"
	"errors"

	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/trust"
)

// readAs runs a read for a person who has the scope, and returns its result.
func readAs[T any](ctx context.Context, c *core, caller Caller, scope Scope, work func(*store.Tx) (T, error)) (result T, err error) {
	if err := caller.mayAsPerson(scope); err != nil {
		return result, err
	}
	err = c.read(ctx, func(tx *store.Tx) (err error) {
		result, err = work(tx)
		return err
	})
	return result, err
}

// readWithNetworkAs is readAs with the trust network of the same moment.
func readWithNetworkAs[T any](ctx context.Context, c *core, caller Caller, scope Scope, work func(*store.Tx, *trust.Snapshot) (T, error)) (result T, err error) {
	if err := caller.mayAsPerson(scope); err != nil {
		return result, err
	}
	err = c.readWithNetwork(ctx, func(tx *store.Tx, network *trust.Snapshot) (err error) {
		result, err = work(tx, network)
		return err
	})
	return result, err
}

// writeAs runs a write for a person who has the scope.
func (c *core) writeAs(ctx context.Context, caller Caller, scope Scope, work func(*store.Tx, *trust.Snapshot) error) error {
	if err := caller.mayAsPerson(scope); err != nil {
		return err
	}
	return c.writeFor(ctx, caller, work)
}

// writeFor runs a write for a caller whose rights have been checked.
func (c *core) writeFor(ctx context.Context, caller Caller, work func(*store.Tx, *trust.Snapshot) error) error {
	return c.writeWithNetwork(ctx, func(tx *store.Tx, network *trust.Snapshot) error {
		if err := c.checkStillValid(tx, caller); err != nil {
			return err
		}
		return work(tx, network)
	})
}

// checkStillValid looks at the caller's token again. A request can be held open
// until after it is revoked, and could then make a new one.
func (c *core) checkStillValid(tx *store.Tx, caller Caller) error {
	t, err := tx.TokenByHash(caller.tokenHash, c.Now())
	if errors.Is(err, store.ErrNotFound) || err == nil && caller.admin && !t.Admin {
		return errNoCaller
	}
	return err
}
