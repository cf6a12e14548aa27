package foaf

import (
	"crypto/sha1"
	"encoding/hex"
	"net/url"
	"regexp"
	"strings"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/social/rdf"
)

// node is one thing, under however many terms the file mentions it.
type node int

// nodes is a union-find over terms.
type nodes struct {
	index  map[rdf.Term]node
	parent []node
}

func (n *nodes) of(term rdf.Term) node {
	at, ok := n.index[term]
	if !ok {
		at = node(len(n.parent))
		n.index[term], n.parent = at, append(n.parent, at)
	}
	for n.parent[at] != at {
		n.parent[at] = n.parent[n.parent[at]]
		at = n.parent[at]
	}
	return at
}

func (n *nodes) join(a, b rdf.Term) {
	x, y := n.of(a), n.of(b)
	n.parent[max(x, y)] = min(x, y)
}

func iri(text string) rdf.Term { return rdf.Term{Kind: rdf.IRI, Value: text} }

// claim is an ID that a file gives to a term.
type claim struct {
	term rdf.Term
	id   book.ID
}

// identify records an ID. Terms that share one are one node.
func (r *reader) identify(term rdf.Term, id book.ID) {
	if id != "" {
		r.claims = append(r.claims, claim{term, id})
		// No term of a document lacks a kind, so this is none of them.
		r.nodes.join(term, rdf.Term{Value: string(id)})
	}
}

func (r *reader) identifyByMail(term rdf.Term, mbox string) bool {
	address := strings.TrimSpace(mbox)
	if hasMailScheme(address) {
		address, _, _ = strings.Cut(address[len("mailto:"):], "?")
		if plain, err := url.PathUnescape(address); err == nil {
			address = plain
		}
	} else {
		// A parser takes rdf:resource="ana@example.org" for a relative address.
		address = address[strings.LastIndex(address, "/")+1:]
	}
	id := book.Mail(address)
	if id == "" {
		return false
	}
	r.identify(term, id)
	// A sum is of the address as someone wrote it, in capitals or not.
	r.identify(term, sumID(sum("mailto:"+id.Text())))
	r.identify(term, sumID(sum("mailto:"+address)))
	return true
}

func hasMailScheme(text string) bool {
	scheme, _, found := strings.Cut(text, ":")
	return found && strings.EqualFold(scheme, "mailto")
}

func sum(text string) string {
	digest := sha1.Sum([]byte(text))
	return hex.EncodeToString(digest[:])
}

// Generators write these for everyone who gave no address.
var sumsOfNothing = map[string]bool{sum(""): true, sum("mailto:"): true, strings.Repeat("0", 2*sha1.Size): true}

func sumID(text string) book.ID {
	text = strings.ToLower(strings.TrimSpace(text))
	if digest, err := hex.DecodeString(text); err != nil || len(digest) != sha1.Size || sumsOfNothing[text] {
		return ""
	}
	return book.Key("sha1", text)
}

// isAbsolute leaves out file: too, which means something else on each machine.
func isAbsolute(text string) bool {
	u, err := url.Parse(text)
	return err == nil && u.IsAbs() && u.Scheme != "file" && !strings.ContainsRune(text, ' ')
}

var advogatoDiary = regexp.MustCompile(`^(https?://(?:www\.)?advogato\.org/person/[^/]+/)diary\.html$`)

// merge joins the terms that are one thing.
func (r *reader) merge() {
	for _, t := range r.triples {
		r.identifyByIRI(t.Subject)
		r.identifyByIRI(t.Object)
		switch t.Predicate {
		case sameAs:
			// An empty rdf:resource, left from a template, is the document.
			if t.Object.Kind != rdf.Literal && t.Object != r.document {
				r.nodes.join(t.Subject, t.Object)
			}
		case foafNS + "weblog":
			// Advogato has its members know themselves by their full address, which a saved profile no longer gives to #me.
			if diary := advogatoDiary.FindStringSubmatch(t.Object.Value); diary != nil && t.Subject == iri("#me") {
				r.identify(t.Subject, book.Key("url", diary[1]+"foaf.rdf#me"))
			}
		case foafNS + "mbox":
			if t.Object.Kind == rdf.Blank || !r.identifyByMail(t.Subject, t.Object.Value) {
				r.skip(t.Line, "skipped a foaf:mbox that is no e-mail address")
			}
		case foafNS + "mbox_sha1sum":
			id := sumID(t.Object.Value)
			if r.identify(t.Subject, id); id == "" {
				r.skip(t.Line, "skipped a foaf:mbox_sha1sum that is the sum of no address")
			}
		}
	}
}

func (r *reader) identifyByIRI(term rdf.Term) {
	if _, seen := r.nodes.index[term]; seen || term.Kind != rdf.IRI {
		return
	}
	r.nodes.of(term)
	if hasMailScheme(term.Value) {
		r.identifyByMail(term, term.Value)
	} else if isAbsolute(term.Value) {
		r.identify(term, book.Key("url", term.Value))
	}
}
