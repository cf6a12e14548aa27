package words

import (
	"strings"
	"unicode"
)

// Unprintable reports whether r would steer a terminal instead of showing on it:
// a control character, a line separator, or a change of writing direction.
func Unprintable(r rune) bool {
	return unicode.IsControl(r) || r >= '\u2028' && r <= '\u202e' || r >= '\u2066' && r <= '\u2069'
}

// Printable returns text as one line that is safe on a terminal. Line breaks
// and tabs become spaces, and what else is unprintable becomes U+FFFD.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case !Unprintable(r):
			return r
		case unicode.IsSpace(r):
			return ' '
		}
		return unicode.ReplacementChar
	}, text)
}

// Cell keeps a spreadsheet from reading a text as a formula.
func Cell(text string) string {
	if text != "" && strings.ContainsRune("=+-@＝＋－＠", []rune(text)[0]) {
		return "'" + text
	}
	return text
}
