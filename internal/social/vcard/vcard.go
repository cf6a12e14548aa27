// Package vcard reads an address book of vCards, versions 2.1, 3.0 and 4.0.
//
// It splits lines itself. github.com/emersion/go-vcard knows no line numbers,
// loses the value after a bare parameter, and unescapes a comma before a list
// can be split. An iCalendar reader knows no soft breaks or item1. prefixes.
package vcard

import (
	"regexp"
	"strings"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/textfile"
)

const headBytes = 4096

// The first BEGIN may follow a title, and be indented like the rest.
var opening = regexp.MustCompile(`(?i)(?:^|[\r\n])([ \t]*)BEGIN[ \t]*:[ \t]*VCARD[ \t]*(?:[\r\n]|$)`)

// Is reports whether text starts as a vCard does.
func Is(text []byte) bool { return opening.Match(text[:min(len(text), headBytes)]) }

type parser struct {
	*book.Export
	directory
	// card is nil between cards.
	card *card
	// agents counts the open cards inside card.
	agents int
	// previous is the name of the last property, or "" after text between cards.
	previous string
	whole    int // cards that were read
	guessed  bool
}

// Parse reads the cards in text, which is as [textfile.Read] returns it. A
// damaged card is skipped, and it is an error if none is left.
func Parse(name string, text []byte) (*book.Book, error) {
	p := parser{Export: book.NewExport(name, "vCard"), previous: "END"}
	lines := newScanner(text)
	for line, number, ok := lines.next(); ok; line, number, ok = lines.next() {
		if p.read(line, number); p.Err() != nil {
			return nil, p.Err()
		}
	}
	if p.card != nil {
		p.Skip(p.card.line, "the file is cut short: skipped this card, which has no END:VCARD")
	}
	if p.whole == 0 {
		if skipped := p.Book().Skipped; len(skipped) > 0 {
			return nil, skipped[len(skipped)-1]
		}
		return nil, textfile.Errorf(name, 0, "there is no BEGIN:VCARD")
	}
	if err := p.fillGroups(name, len(text)); err != nil {
		return nil, err
	}
	return p.Book(), nil
}

func (p *parser) read(line string, number int) {
	prop, ok := parseProperty(line)
	bracket := ok && strings.EqualFold(strings.TrimSpace(prop.value), "VCARD")
	switch {
	case bracket && prop.name == "BEGIN":
		p.begin(number)
	case p.card == nil:
		if p.previous != "" {
			p.Skip(number, "skipped text that is outside any card: %.40q", line)
		}
		prop.name = ""
	case bracket && prop.name == "END":
		p.end()
	case !ok:
		if p.card.damage == 0 && p.agents == 0 && !spills(p.previous) {
			p.card.damage = number
		}
		return
	case p.agents == 0 && isRead(prop.name):
		value, guessed := prop.decode()
		if guessed && !p.guessed {
			p.guessed = true
			p.Skip(number, "text that is not UTF-8 was read as Windows-1252")
		}
		p.card.set(prop.name, value, number)
	}
	p.previous = prop.name
	if prop.name == "AGENT" && strings.TrimSpace(prop.value) != "" {
		p.previous = "NOTE" // it holds its card as text, so none follows
	}
}

func (p *parser) begin(line int) {
	switch {
	case p.card != nil && p.previous == "AGENT":
		if p.agents++; p.agents == 1 {
			p.Skip(line, "skipped the card of a contact's agent")
		}
		return
	case p.card != nil:
		p.Skip(p.card.line, "skipped a damaged card: it has no END:VCARD before the next, at line %d", line)
	}
	p.card, p.agents = &card{line: line}, 0
}

func (p *parser) end() {
	if p.agents > 0 {
		p.agents--
		return
	}
	c := p.card
	p.card = nil
	if c.damage != 0 {
		p.Skip(c.damage, "skipped the damaged card that starts at line %d: this line is not NAME:value", c.line)
		return
	}
	p.whole++
	if c.isGroup() {
		p.addGroup(c)
	} else {
		p.addPerson(c)
	}
}

// spills reports whether programs go on with a property's value on lines that
// they do not indent, as with notes and with photos in version 2.1.
func spills(name string) bool { return name != "BEGIN" && !isRead(name) }
