package book

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kith-trust/kith/internal/words"
)

// maxNameBytes leaves room, within the limit of a name in a network, for what tells namesakes apart.
const maxNameBytes = 120

// CleanName makes text from a file fit to name a person or a group: one line,
// single spaces, composed accents and a bounded length. It may return "".
func CleanName(text string) string {
	text = strings.Map(func(r rune) rune {
		if words.Unprintable(r) || r == '\uFEFF' {
			return ' '
		}
		return r
	}, text[:min(len(text), 16*maxNameBytes)])
	text = norm.NFC.String(strings.Join(strings.Fields(text), " "))
	if len(text) > maxNameBytes {
		text = strings.TrimSpace(strings.ToValidUTF8(text[:maxNameBytes], ""))
	}
	return text
}

// GroupName is [CleanName] for a source's group, which cannot be called [Everyone].
func GroupName(text string) string {
	name := CleanName(text)
	if words.Fold(name) == Everyone {
		return name + " (label)"
	}
	return name
}

// Label is the group that an address book's label stands for. It is "" for
// those that Google gives by itself, which reach other programs' exports too.
// Google's "* Family" is the group Family.
func Label(text string) string {
	text = strings.TrimPrefix(CleanName(text), "* ")
	switch words.Fold(text) {
	case "mycontacts", "my contacts", "starred", "starred in android":
		return ""
	}
	return text
}
