package contactcsv

import (
	"regexp"
	"slices"
	"strings"

	"github.com/kith-trust/kith/internal/social/book"
)

var (
	follows = &source{kind: "Mastodon follows"}
	lists   = &source{kind: "Mastodon lists"}
	blocks  = &source{
		kind: "Mastodon blocks",
		doubt: "a bare list of addresses was read as Mastodon's blocked accounts: " +
			`if they are contacts, add a first line "Account address" for Mastodon, or "Email" for e-mail`,
	}
	mutes = &source{refusal: "this holds the accounts that you muted on Mastodon, which are neither contacts nor blocked: take following_accounts.csv"}
)

var accountAddress = regexp.MustCompile(`^@?[\pL\pN_.+'-]+@[\pL\pN_.-]+(:\d+)?$`)

func mastodonSource(h *header) *source {
	switch {
	case h.names("hidenotifications"):
		return mutes
	case h.has(group):
		return lists
	}
	return follows
}

// shapeOf returns the source whose rows look like r, or nil.
func shapeOf(r row) *source {
	switch first := accountAddress.MatchString(r.cells[0]); {
	case len(r.cells) == 1 && first:
		return blocks
	case len(r.cells) == 2 && !first && accountAddress.MatchString(r.cells[1]):
		return lists
	}
	return nil
}

// isTitle knows a row that neither Mastodon nor an edge list would write.
func isTitle(r row) bool {
	return len(r.cells) == 1 || strings.HasPrefix(r.cells[0], "#") || separatorHint.MatchString(r.text)
}

// headerlessSource needs every row but a few titles to agree, since one pair of
// another shape makes the file an edge list.
func headerlessSource(rows table) (found *source) {
	fitting, titles := 0, 0
	for {
		r, err := rows.next()
		if err != nil || len(r.cells) == 0 {
			break
		}
		switch shape := shapeOf(r); {
		case shape == nil && isTitle(r):
			titles++
		case shape == nil, found != nil && shape != found:
			return nil
		default:
			found = shape
			fitting++
		}
	}
	if titles > fitting+3 {
		return nil
	}
	return found
}

func (p *rowReader) readHeaderless(r row) {
	switch {
	case separatorHint.MatchString(r.text):
	case shapeOf(r) != p.source:
		p.Skip(r.line, "skipped a line that is no row of %s: %.40q", p.source.kind, r.text)
	case p.source == lists:
		p.addAccount(r, r.cells[1], r.cells[0])
	default:
		p.addAccount(r, r.cells[0], "")
	}
}

// doubtLists speaks up where the rows may as well be names and e-mail addresses.
func (p *rowReader) doubtLists() {
	groups := p.Book().People[0].Groups
	if p.source == lists && p.header.line == 0 && !slices.ContainsFunc(groups, func(g book.Group) bool { return len(g.Members) > 1 }) {
		p.Skip(0, `the rows were read as Mastodon's lists, of one account each: if they are names and e-mail addresses, add a first line "Name%cEmail"`, p.separator)
	}
}

func (p *rowReader) addAccount(r row, address, list string) {
	if !accountAddress.MatchString(address) {
		p.Skip(r.line, "skipped %.40q, which is no address such as ana@example.org", address)
		return
	}
	id := book.Key("acct", strings.ToLower(strings.TrimPrefix(address, "@")))
	p.Add(book.Entry{Line: r.line, IDs: []book.ID{id}, Groups: []string{list}, Blocked: p.source == blocks})
}
