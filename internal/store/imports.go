package store

import (
	"errors"
	"time"
)

// Import is an upload of contacts. One that has been made does not expire.
type Import struct {
	ID, File, Kind   string
	Created, Expires time.Time
}

// AddressBook returns a person's, as JSON. It is empty if they have none.
func (tx *Tx) AddressBook(owner string) (string, error) {
	content, err := one(tx, single[string], `SELECT content FROM address_books WHERE owner = $1`, owner)
	if errors.Is(err, ErrNotFound) {
		return "{}", nil
	}
	return content, err
}

// SaveAddressBook replaces a person's.
func (tx *Tx) SaveAddressBook(owner, content string) error {
	return tx.exec(`INSERT INTO address_books (owner, content) VALUES ($1, $2) ON CONFLICT (owner) DO UPDATE SET content = $2`, owner, content)
}

// Imports returns a person's that have not expired, the newest first.
func (tx *Tx) Imports(owner string, now time.Time) ([]Import, error) {
	return all(tx, func(i *Import) []any { return []any{&i.ID, &i.File, &i.Kind, unix{&i.Created}, unix{&i.Expires}} },
		`SELECT id, file, kind, created, expires FROM imports WHERE owner = $1 AND (expires = 0 OR expires > $2) ORDER BY serial DESC`, owner, now)
}

// ImportContent returns what is stored with one of a person's imports.
func (tx *Tx) ImportContent(owner, id string) (string, error) {
	return one(tx, single[string], `SELECT content FROM imports WHERE owner = $1 AND id = $2`, owner, id)
}

// AddImport stores a person's newest import. Of those that wait, or of those that
// were made, as this one does or was, only so many are kept.
func (tx *Tx) AddImport(owner string, i Import, content string, keep int) error {
	serial, err := one(tx, single[int64], `SELECT coalesce(max(serial), 0) + 1 FROM imports WHERE owner = $1`, owner)
	if err != nil {
		return err
	}
	err = tx.exec(`INSERT INTO imports (id, owner, serial, file, kind, created, expires, content) VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`,
		i.ID, owner, serial, i.File, i.Kind, i.Created, i.Expires, content)
	if err != nil {
		return err
	}
	return tx.exec(`DELETE FROM imports WHERE owner = $1 AND (expires = 0) = $2 AND id NOT IN
		(SELECT id FROM imports WHERE owner = $1 AND (expires = 0) = $2 ORDER BY serial DESC LIMIT $3)`, owner, i.Expires.IsZero(), keep)
}

// DeleteImport deletes one of a person's imports.
func (tx *Tx) DeleteImport(owner, id string) error {
	return tx.execOne(`DELETE FROM imports WHERE owner = $1 AND id = $2`, owner, id)
}
