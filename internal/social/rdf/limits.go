package rdf

// The limits of every parser. Past one, the error is a [textfile.ErrTooLarge].
const (
	// MaxDepth is how deep brackets, elements or JSON values may nest.
	MaxDepth = 200
	// MaxTriples is the most statements in one document.
	MaxTriples = 1_000_000
	// With prefixes, bases and entities written out, a document may come to
	// FreeText bytes plus MaxGrowth times its size, and never more than MaxText.
	FreeText  = 16 << 20
	MaxGrowth = 100
	MaxText   = 384 << 20
)
