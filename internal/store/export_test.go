package store

// The limits of the change log.
const (
	KeptCommits         = keptCommits
	MaxChangesPerCommit = maxChangesPerCommit
)

// Exec lets a test bring about what would take years, or another version.
func (tx *Tx) Exec(query string, args ...any) error { return tx.exec(query, args...) }

// Log notes a change without making one.
func (tx *Tx) Log(kind, name string) { tx.log(kind, name) }
