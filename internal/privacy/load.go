package privacy

import (
	"errors"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/trust"
)

// blocksPerBatch is enough to make handing them between goroutines cheap.
const blocksPerBatch = 64

// load reads again what has changed: levels, then groups, then the people who may name both.
func load(tx *store.Tx, from *trust.Snapshot, changes []store.Change) (_ *trust.Snapshot, err error) {
	changed := map[string][]string{}
	for _, change := range changes {
		changed[change.Kind] = append(changed[change.Kind], change.Name)
	}
	if delete(changed, store.TokensChanged); len(changed) == 0 {
		return from, nil
	}
	everything := changed[store.AllChanged] != nil
	if everything {
		from = new(trust.Snapshot)
		if changed[store.GroupChanged], err = tx.GroupNames(); err != nil {
			return nil, err
		}
	}
	editor := from.Edit()
	if everything || changed[store.LevelsChanged] != nil {
		levels, err := loadLevels(tx)
		if err != nil {
			return nil, err
		}
		editor.SetLevels(levels)
	}
	for _, name := range changed[store.GroupChanged] {
		group, err := tx.Group(name)
		if err != nil && !errors.Is(err, store.ErrNotFound) {
			return nil, err
		}
		if err := editor.SetGroup(name, group.Members); err != nil {
			return nil, err
		}
	}
	if everything {
		err = loadEveryone(tx, editor)
	} else {
		err = loadPeople(tx, editor, changed[store.PersonChanged])
	}
	if err != nil {
		return nil, err
	}
	return editor.Snapshot(), nil
}

func loadPeople(tx *store.Tx, editor *trust.Editor, names []string) error {
	for _, name := range slices.Sorted(slices.Values(names)) {
		b, err := loadBlock(tx, name)
		if err != nil {
			return err
		}
		if err := editor.SetPerson(name, b.effective()); err != nil {
			return err
		}
	}
	return nil
}

// loadEveryone decodes on every core, since that takes most of the time. The editor takes one batch at a time.
func loadEveryone(tx *store.Tx, editor *trust.Editor) error {
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0) + 1)
	turn := make(chan struct{}, 1)
	submit := func(batch []store.Block) {
		workers.Go(func() error {
			people := make([]trust.Person, len(batch))
			for i, stored := range batch {
				b, err := decodeBlock(stored)
				if err != nil {
					return err
				}
				people[i] = b.effective()
			}
			turn <- struct{}{}
			defer func() { <-turn }()
			for i, stored := range batch {
				if err := editor.SetPerson(stored.Name, people[i]); err != nil {
					return err
				}
			}
			return nil
		})
	}
	var batch []store.Block
	err := tx.EachBlock(func(stored store.Block) error {
		if batch = append(batch, stored); len(batch) == blocksPerBatch {
			submit(batch)
			batch = nil
		}
		return nil
	})
	submit(batch)
	return errors.Join(err, workers.Wait())
}
