package social

import (
	"errors"
	"fmt"
	"slices"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/words"
	"github.com/kith-trust/kith/trust"
)

// ErrNoOwner marks a personal export that was read without an owner.
var ErrNoOwner = errors.New("a personal export does not say whose it is")

// cast is the names of a book's people, and which of them is the owner.
type cast struct {
	names []string
	owner int
	// renamed is what the file calls a subject who took the owner's name.
	renamed string
}

func castOf(b *book.Book, options Options) (cast, error) {
	owner := options.Owner
	switch {
	case owner == "" && b.Personal:
		return cast{}, fmt.Errorf("%w (%s): name its owner with --owner", ErrNoOwner, b.Kind)
	case b.Personal:
		return cast{names: distinctNames(b.People, b.Subject, owner), owner: b.Subject}, trust.ValidateName(owner)
	}
	names := distinctNames(b.People, book.Nobody, "")
	if owner == "" {
		return cast{names: names, owner: book.Nobody}, nil
	}
	if i := slices.Index(names, owner); i >= 0 {
		return cast{names: names, owner: i}, nil
	}
	var matches []int
	for i, person := range b.People {
		if person.Name == owner || slices.ContainsFunc(person.IDs, func(id book.ID) bool { return spells(owner, id) }) {
			matches = append(matches, i)
		}
	}
	switch {
	case len(matches) == 1 && options.NameOwner:
		return cast{names: distinctNames(b.People, matches[0], owner), owner: matches[0]}, trust.ValidateName(owner)
	case len(matches) == 1:
		return cast{names: names, owner: matches[0]}, nil
	case b.Subject != book.Nobody:
		return cast{distinctNames(b.People, b.Subject, owner), b.Subject, names[b.Subject]}, trust.ValidateName(owner)
	case len(matches) > 1:
		return cast{}, fmt.Errorf("the owner %q may be any of %d people, such as %q and %q", owner, len(matches), names[matches[0]], names[matches[1]])
	}
	return cast{}, words.Unknown("owner", owner, slices.Values(names))
}

func spells(text string, id book.ID) bool {
	return text == id.Text() || text == string(id) || id == book.Mail(text)
}

func renaming(subject, owner string) error {
	return fmt.Errorf("%q is not the name of exactly one person, so the file's subject, %q, takes it", owner, subject)
}
