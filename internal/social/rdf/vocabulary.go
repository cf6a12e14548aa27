package rdf

// The namespaces that the syntaxes are built on.
const (
	NS  = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	XSD = "http://www.w3.org/2001/XMLSchema#"
)

// Terms of RDF's own vocabulary.
const (
	Type  = NS + "type"
	First = NS + "first"
	Rest  = NS + "rest"
	Nil   = NS + "nil"
)

// NewIRI returns the node that iri names.
func NewIRI(iri string) Term { return Term{Kind: IRI, Value: iri} }

// NewLiteral returns a literal. It is plain if datatype is empty or xsd:string.
func NewLiteral(text, datatype string) Term {
	if datatype == XSD+"string" {
		datatype = ""
	}
	return Term{Kind: Literal, Value: text, Datatype: datatype}
}

// Prefix abbreviates a namespace in what is written. Its name is ASCII letters.
type Prefix struct{ Name, Namespace string }
