package crawl

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/social/foaf"
	"github.com/kith-trust/kith/internal/textfile"
)

// maxAddresses bounds the documents that are asked for about one person.
const maxAddresses = 4

// mention is what one document says of who someone is. It proves nothing.
type mention struct {
	name string
	ids  []book.ID
	// addresses are the documents of the person's IRIs, and then their rdfs:seeAlso.
	addresses []string
}

type contact struct {
	mention
	ratings []book.Rating
	groups  []string
}

// profile is what a document says of its own subject. The rest is dropped.
type profile struct {
	// address is where the document was found, after any redirects.
	address  string
	subject  mention
	contacts []contact
	notes    []error
}

func readProfile(address string, body []byte, options Options) (*profile, error) {
	text, err := textfile.Read(address, bytes.NewReader(body), options.MaxBytes)
	if err != nil {
		return nil, err
	}
	doc, err := foaf.Statements(address, text, address)
	if err != nil {
		return nil, err
	}
	found, seeAlso := foaf.ReadAt(address, doc)
	if found.Subject == book.Nobody {
		return nil, errors.New("the document is about no one person: it needs a foaf:primaryTopic")
	}
	subject := found.People[found.Subject]
	p := &profile{address: address, subject: newMention(subject, seeAlso[found.Subject])}
	if len(subject.Contacts) > options.MaxLinks {
		p.notes = append(p.notes, textfile.Errorf(address, 0, "kept the first %d of %d contacts, the limit of --max-links", options.MaxLinks, len(subject.Contacts)))
		subject.Contacts = subject.Contacts[:options.MaxLinks]
	}
	if len(found.Skipped) > 0 {
		p.notes = append(p.notes, summary(found.Skipped))
	}
	groups := map[int][]string{}
	for _, group := range subject.Groups {
		for _, member := range group.Members {
			groups[member] = append(groups[member], group.Name)
		}
	}
	for _, c := range subject.Contacts {
		m := newMention(found.People[c.Person], seeAlso[c.Person])
		m.addresses = slices.DeleteFunc(m.addresses, func(link string) bool { return link == address })
		// A subject's rdfs:seeAlso often lists a friend's profile, and the friend must not speak for them.
		p.subject.addresses = slices.DeleteFunc(p.subject.addresses, func(link string) bool { return slices.Contains(m.addresses, link) })
		p.contacts = append(p.contacts, contact{m, c.Ratings, groups[c.Person]})
	}
	return p, nil
}

func summary(skipped []error) error {
	if len(skipped) == 1 {
		return skipped[0]
	}
	return fmt.Errorf("%w (and %d more in this document)", skipped[0], len(skipped)-1)
}

func newMention(person book.Person, seeAlso []string) mention {
	m := mention{name: person.Name, ids: person.IDs}
	for _, iri := range append(m.texts("url"), seeAlso...) {
		if address := canonical(iri); address != "" && len(m.addresses) < maxAddresses && !slices.Contains(m.addresses, address) {
			m.addresses = append(m.addresses, address)
		}
	}
	return m
}

// texts returns the IDs of one scheme.
func (m mention) texts(scheme string) []string {
	var texts []string
	for _, id := range m.ids {
		if text, ok := strings.CutPrefix(string(id), scheme+":"); ok {
			texts = append(texts, text)
		}
	}
	return texts
}

func (m mention) sharesID(other mention) bool {
	return slices.ContainsFunc(m.ids, func(id book.ID) bool { return slices.Contains(other.ids, id) })
}
