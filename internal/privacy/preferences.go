package privacy

import (
	"bytes"
	"context"
	"errors"
	"slices"

	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/trust"
	"github.com/kith-trust/kith/trust/netfile"
)

// MaxPreferencesBytes is the most that one person's block takes, as JSON.
const MaxPreferencesBytes = 4 << 20

// Preferences is the caller's block of the network file.
type Preferences struct{ *core }

// Saved is a block as it is stored.
type Saved struct {
	Person trust.Person
	// Version changes when the block does. A change that gives it is refused if it is stale.
	Version string
	// Grants are Person's, with what the server knows of each.
	Grants []Grant
	// Warnings say what in a change was probably mistyped.
	Warnings []string
}

// Edit changes a block in place. It may be tried out with [Questions.WhatIf], or
// saved with [Preferences.Update].
type Edit func(*Draft) error

// Draft is a block that is being changed.
type Draft struct {
	*trust.Person
	network *trust.Snapshot
	groups  []string // the shared groups that it may name
}

// Replace is the edit that puts a whole block, in JSON or YAML, in place of the old.
func Replace(text []byte) Edit {
	return func(d *Draft) (err error) {
		*d.Person, err = d.parse("preferences", text, nil)
		return err
	}
}

func (d *Draft) parse(what string, text []byte, moreGroups []string) (trust.Person, error) {
	p, _, err := netfile.ReadPerson(what, bytes.NewReader(text), d.network.Levels(), slices.Concat(d.groups, moreGroups))
	return p, fault.From(fault.Invalid, err)
}

// Get returns the caller's block.
func (s Preferences) Get(ctx context.Context, c Caller) (Saved, error) {
	return readAs(ctx, s.core, c, ScopeRead, func(tx *store.Tx) (Saved, error) {
		b, err := loadBlock(tx, c.person)
		if err != nil {
			return Saved{}, err
		}
		return b.describe(), nil
	})
}

// Update edits the caller's block, unless version is given and is stale.
func (s Preferences) Update(ctx context.Context, c Caller, version string, edit Edit) (saved Saved, err error) {
	// The answer, and the errors of an edit, tell of the block as it was.
	if err := c.mayAsPerson(ScopeWrite, ScopeRead); err != nil {
		return saved, err
	}
	err = s.writeAs(ctx, c, ScopeWrite, func(tx *store.Tx, network *trust.Snapshot) error {
		saved, err = s.update(tx, network, c.person, version, edit)
		return err
	})
	return saved, err
}

func (c *core) update(tx *store.Tx, network *trust.Snapshot, person, version string, edit Edit) (Saved, error) {
	b, warnings, err := draft(tx, network, person, version, edit)
	if err != nil {
		return Saved{}, err
	}
	// A later end for a guest's grant must not bring back a link that has expired.
	if err := tx.DeleteExpiredGuests(person, c.Now()); err != nil {
		return Saved{}, err
	}
	_, err = b.save(tx)
	saved := b.describe()
	saved.Warnings = warnings
	return saved, err
}

// draft returns a person's block as an edit leaves it, checked but not saved.
func draft(tx *store.Tx, network *trust.Snapshot, person, version string, edit Edit) (*block, []string, error) {
	b, err := loadBlock(tx, person)
	if err != nil {
		return nil, nil, err
	}
	if err := checkVersion(version, versionOf(b.stored)); err != nil {
		return nil, nil, err
	}
	groups, err := b.nameableGroups(tx)
	if err != nil {
		return nil, nil, err
	}
	d := Draft{Person: &b.Person, network: network, groups: groups}
	if err := edit(&d); err != nil {
		return nil, nil, err
	}
	doubts, err := b.Validate(network.Levels(), slices.Values(d.groups))
	if invalid, ok := errors.AsType[*trust.FieldError](err); ok {
		return nil, nil, fault.From(fault.Invalid, invalid)
	}
	if text, err := b.encode(); err != nil {
		return nil, nil, fault.From(fault.Invalid, err)
	} else if len(text) > max(MaxPreferencesBytes, len(b.stored)) {
		return nil, nil, fault.New(fault.TooLarge, "preferences take at most %d MiB", MaxPreferencesBytes>>20)
	}
	var warnings []string
	for _, doubt := range doubts {
		warnings = append(warnings, doubt.Error())
	}
	return b, warnings, err
}

// nameableGroups are the shared groups that the person is in, and those that the
// operator's import named for them.
func (b *block) nameableGroups(tx *store.Tx) ([]string, error) {
	joined, err := tx.GroupsOf(b.name, true)
	return union(joined, b.sharedGroups()), err
}

func (b *block) describe() Saved {
	saved := Saved{Person: b.Person, Version: versionOf(b.stored), Grants: make([]Grant, len(b.Grants))}
	for i := range b.Grants {
		g := &b.Grants[i]
		saved.Grants[i] = Grant{ID: GrantID(*g), Grant: *g, Pending: union(b.pending(g))}
	}
	return saved
}
