package crawl

import (
	"slices"

	"github.com/kith-trust/kith/internal/social/book"
)

// A person is the subject of one document, and a contact is that person only if
// the contact's own link leads there. What a document claims of its subject can
// break such a link, but can never attract another.

// resolve returns the profile that a contact's links lead to, or nil.
func (c *crawler) resolve(m mention) *profile {
	for _, address := range m.addresses {
		if p := c.fetched[address]; p != nil && m.fits(address, p) {
			return p
		}
	}
	return nil
}

// fits reports whether a link is to the person's own profile, as far as one can
// tell: rdfs:seeAlso also points at other people's, and at lists.
func (m mention) fits(address string, p *profile) bool {
	if m.sharesID(p.subject) {
		return true
	}
	theirs := p.subject.texts("url")
	mine := m.texts("url")
	for _, iri := range mine {
		if canonical(iri) == address {
			// The IRI is of the document itself, or a redirect has moved it.
			return fragment(iri) == "" || slices.ContainsFunc(theirs, func(their string) bool {
				return canonical(their) == p.address && fragment(their) == fragment(iri)
			})
		}
	}
	otherWebID := len(theirs) > 0 && slices.ContainsFunc(mine, func(iri string) bool { return slices.Contains(m.addresses, canonical(iri)) })
	otherMailbox := len(m.texts("sha1")) > 0 && len(p.subject.texts("sha1")) > 0
	return !otherWebID && !otherMailbox
}

// homeID is the subject's IRI if the document has authority over it, and else its address.
func (p *profile) homeID() book.ID {
	for _, iri := range p.subject.texts("url") {
		if iri == p.address+"#"+fragment(iri) {
			return book.Key("url", iri)
		}
	}
	return book.Key("url", p.address)
}

// stranger identifies a contact whose profile was not read. It has one ID and no
// more, so that no document can join two people by giving their IDs to one contact.
type stranger struct {
	id book.ID
	// Without an ID, a name counts only with the document it points at or stands in.
	address, name string
	place         int
}

func (m mention) stranger(in *profile, place int) stranger {
	for _, scheme := range []string{"url", "sha1"} {
		if texts := m.texts(scheme); len(texts) > 0 {
			return stranger{id: book.Key(scheme, texts[0])}
		}
	}
	if len(m.addresses) > 0 {
		return stranger{address: m.addresses[0], name: m.name}
	}
	return stranger{address: in.address, place: place + 1}
}
