package privacy

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"maps"
	"slices"

	"github.com/kith-trust/kith/internal/calendar"
	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/trust"
)

// ImportedNetwork says what an import did to the blocks and groups of a file.
type ImportedNetwork struct {
	Added, Replaced, Unchanged int
	GroupsChanged              int
}

// ImportNetwork stores a file's groups and blocks, all or none. A block replaces
// the person's stored one, unless it is empty. Its grants count as accepted, but
// for those who have declined.
func (s Operator) ImportNetwork(ctx context.Context, groups map[string][]string, people iter.Seq2[string, trust.Person]) (done ImportedNetwork, err error) {
	err = s.writeWithNetwork(ctx, func(tx *store.Tx, network *trust.Snapshot) error {
		// What the engine would refuse must not be stored, or no process could load it.
		trial := new(trust.Snapshot).Edit()
		trial.SetLevels(network.Levels())
		for _, name := range slices.Sorted(maps.Keys(groups)) {
			if err := trial.SetGroup(name, groups[name]); err != nil {
				return fault.From(fault.Invalid, err)
			}
			if err := importGroup(tx, name, union(groups[name]), &done); err != nil {
				return err
			}
		}
		for name, person := range people {
			if err := trial.SetPerson(name, person); err != nil {
				return fault.From(fault.Invalid, err)
			}
			if err := importPerson(tx, name, person, &done); err != nil {
				return err
			}
		}
		return nil
	})
	return done, err
}

func importGroup(tx *store.Tx, name string, members []string, done *ImportedNetwork) error {
	old, err := tx.Group(name)
	if err == nil && slices.Equal(old.Members, members) || err != nil && !errors.Is(err, store.ErrNotFound) {
		return err
	}
	done.GroupsChanged++
	return tx.SaveGroup(store.Group{Name: name, Members: members})
}

func importPerson(tx *store.Tx, name string, person trust.Person, done *ImportedNetwork) error {
	if len(person.Grants) == 0 {
		if text, err := (&block{Person: person}).encode(); err != nil || text == store.EmptyPreferences {
			return err
		}
	}
	if err := refuseGuest(name); err != nil {
		return err
	}
	b, err := loadBlock(tx, name)
	if err != nil {
		return err
	}
	isNew := b.stored == store.EmptyPreferences
	b.Person = person
	decliners, err := tx.Decliners(name)
	if err != nil {
		return err
	}
	for grantee, offered := range b.offers() {
		if !slices.Contains(decliners, grantee) {
			b.accepted[grantee] = offered
		}
	}
	changed, err := b.save(tx)
	switch {
	case !changed:
		done.Unchanged++
	case isNew:
		done.Added++
	default:
		done.Replaced++
	}
	return err
}

// CalendarImport says where a file goes.
type CalendarImport struct {
	// Person gets an account if they have none.
	Person string
	// Calendar is its name, made if need be. It defaults to the category.
	Calendar, Category string
	// Zone, if given, becomes the person's.
	Zone string
}

// StoreCalendar is as [Calendars.Import], for any person and a file that [ReadCalendar] has read.
func (s Operator) StoreCalendar(ctx context.Context, to CalendarImport, file *calendar.Calendar) (done Imported, createdAccount bool, err error) {
	err = s.writeWithNetwork(ctx, func(tx *store.Tx, network *trust.Snapshot) error {
		if to.Person, createdAccount, err = s.claim(tx, to.Person); err != nil {
			return err
		}
		cal, err := to.prepare(tx)
		if err == nil {
			done, err = importFile(tx, network.Levels(), to.Person, cal.ID, file)
		}
		return err
	})
	return done, createdAccount, err
}

func (to CalendarImport) prepare(tx *store.Tx) (Calendar, error) {
	if to.Zone != "" {
		account, err := tx.Account(to.Person)
		if err := cmp.Or(err, Profile{Zone: &to.Zone}.apply(&account)); err != nil {
			return Calendar{}, err
		}
		if err := tx.SaveAccount(account); err != nil {
			return Calendar{}, err
		}
	}
	category, categoryErr := calendarCategory(to.Category)
	name, nameErr := label("a calendar's name", cmp.Or(to.Calendar, category, "Calendar"))
	calendars, err := tx.Calendars(to.Person)
	if err := cmp.Or(categoryErr, nameErr, err); err != nil {
		return Calendar{}, err
	}
	i := slices.IndexFunc(calendars, func(cal Calendar) bool { return cal.Name == name })
	if i < 0 {
		return saveCalendar(tx, to.Person, Calendar{Name: name, Category: category})
	}
	if category != "" && calendars[i].Category != category {
		return Calendar{}, fault.New(fault.Conflict, "the calendar %q has the category %q, not %q: name another calendar", name, calendars[i].Category, category)
	}
	return calendars[i], nil
}
