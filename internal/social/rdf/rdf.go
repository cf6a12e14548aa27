// Package rdf holds RDF 1.1 triples. Its subpackages read and write them.
package rdf

// Kind tells the three kinds of term apart.
type Kind uint8

// The kinds of term. The zero Term is none.
const (
	IRI Kind = iota + 1
	Blank
	Literal
)

// Term is a node or a predicate. Equal terms compare equal.
type Term struct {
	Kind Kind
	// Value is the IRI, the blank node's label within its document, or the literal's text.
	Value string
	// Datatype is empty for a plain string, with or without a Language.
	Datatype, Language string
}

// Triple is one statement.
type Triple struct {
	Subject   Term
	Predicate string
	Object    Term
	// Line is where its file states it, or 0.
	Line int
}

// Document is the statements of one file, in the file's order.
type Document struct {
	Triples []Triple
	// Skipped says what a lenient reading left out. Each is a [textfile.Error].
	Skipped []error
}
