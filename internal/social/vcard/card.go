package vcard

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kith-trust/kith/internal/social/book"
)

// maxNameBytes is far more than a name keeps.
const maxNameBytes = 2048

// card is what is kept of a vCard.
type card struct {
	line int
	// damage is the first line that is no property.
	damage                               int
	version, kind                        string
	formatted, structured, nick, company string
	uid, appleUID                        book.ID
	mails, phones                        []book.ID
	categories                           []string // as they stand in the file
	members                              []member
}

type member struct {
	uri  string
	line int
}

func isRead(name string) bool {
	switch name {
	case "VERSION", "KIND", "X-ADDRESSBOOKSERVER-KIND", "MEMBER", "X-ADDRESSBOOKSERVER-MEMBER",
		"FN", "N", "NICKNAME", "ORG", "UID", "X-ABUID", "EMAIL", "TEL", "CATEGORIES":
		return true
	}
	return false
}

func (c *card) set(name, value string, line int) {
	switch text := unescape(value); name {
	case "VERSION":
		c.version = text
	case "KIND", "X-ADDRESSBOOKSERVER-KIND":
		c.kind = text
	case "MEMBER", "X-ADDRESSBOOKSERVER-MEMBER":
		c.members = append(c.members, member{text, line})
	case "FN":
		c.formatted = cmp.Or(c.formatted, book.CleanName(text))
	case "N":
		c.structured = cmp.Or(c.structured, spokenName(value))
	case "NICKNAME":
		c.nick = cmp.Or(c.nick, firstPart(value, ","))
	case "ORG":
		c.company = cmp.Or(c.company, firstPart(value, ";"))
	case "UID":
		c.uid = cmp.Or(c.uid, uid(text))
	case "X-ABUID":
		c.appleUID = cmp.Or(c.appleUID, uid(strings.TrimSuffix(text, ":ABPerson")))
	case "EMAIL":
		c.mails = append(c.mails, book.Mail(text))
	case "TEL":
		c.phones = append(c.phones, book.Phone(text))
	case "CATEGORIES":
		c.categories = append(c.categories, value)
	}
}

func (c *card) isGroup() bool {
	return strings.EqualFold(c.kind, "group") || c.kind == "" && len(c.members) > 0
}

func (c *card) name() string { return cmp.Or(c.formatted, c.structured, c.nick, c.company) }

func (c *card) entry() book.Entry {
	entry := book.Entry{Line: c.line, Name: c.name()}
	entry.IDs = slices.DeleteFunc(slices.Concat(c.mails, c.phones), func(id book.ID) bool { return id == "" })
	if entry.Name == "" && len(entry.IDs) > 0 {
		entry.Name = entry.IDs[0].Text()
	}
	if entry.Name != "" { // a UID is no name
		entry.IDs = slices.Insert(entry.IDs, 0, cmp.Or(c.uid, c.appleUID))
	}
	return entry
}

func (p *parser) addPerson(c *card) {
	person, separators := p.Add(c.entry()), ","
	if person == book.Nobody {
		return
	}
	if c.version == "2.1" {
		separators = ",;"
	}
	for _, list := range c.categories {
		for category := range split(list, separators) {
			p.Group(book.Label(unescape(category)), person)
		}
	}
}

// spokenName turns N, which is family;given;middle;prefix;suffix, into "given middle family".
func spokenName(value string) string {
	parts := append(slices.Collect(split(value[:min(len(value), maxNameBytes)], ";")), "", "")
	names := slices.Collect(split(parts[1]+" "+parts[2]+" "+parts[0], ","))
	return book.CleanName(unescape(strings.Join(names, " ")))
}

func firstPart(value, separator string) string {
	for part := range split(value, separator) {
		if name := book.CleanName(unescape(part)); name != "" {
			return name
		}
	}
	return ""
}

// uid is the same for a card's UID and for the MEMBER that refers to it.
func uid(text string) book.ID {
	lower, isURN := strings.CutPrefix(strings.ToLower(text), "urn:uuid:")
	switch {
	case len(lower) == 36 && strings.Count(lower, "-") == 4: // only a UUID has no letter case
		text = lower
	case isURN:
		text = text[strings.IndexByte(text, ':')+len(":uuid:"):]
	}
	return book.Key("uid", text)
}
