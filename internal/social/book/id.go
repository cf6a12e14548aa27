package book

import (
	"strings"
	"unicode"
)

const maxIDBytes = 512

// ID identifies a person in a form that compares exactly. The functions that
// make one return "" for text that identifies nobody.
type ID string

const (
	mailScheme  = "mailto:"
	phoneScheme = "tel:"
)

// Mail is the ID of an e-mail address, with or without mailto:.
func Mail(address string) ID {
	address = strings.TrimPrefix(strings.ToLower(strings.TrimSpace(address)), mailScheme)
	if user, host, _ := strings.Cut(address, "@"); user == "" || host == "" || strings.ContainsFunc(address, unicode.IsSpace) {
		return ""
	}
	return Key("mailto", address)
}

// Phone is the ID of a telephone number, however it is punctuated.
func Phone(number string) ID {
	number, _, _ = strings.Cut(strings.TrimPrefix(strings.ToLower(strings.TrimSpace(number)), phoneScheme), ";")
	digits := strings.Map(func(r rune) rune {
		if r < '0' || r > '9' {
			return -1
		}
		return r
	}, number)
	if len(digits) < 5 {
		return ""
	}
	if strings.HasPrefix(number, "+") {
		digits = "+" + digits
	}
	return Key("tel", digits)
}

// Key is an ID that a source gives to one person alone, such as
// Key("uid", uid), Key("acct", "ana@example.org") or Key("url", profile).
func Key(scheme, value string) ID {
	value = strings.TrimSpace(value)
	if value == "" || len(value) > maxIDBytes || strings.ContainsFunc(value, unicode.IsControl) {
		return ""
	}
	return ID(scheme + ":" + strings.ToValidUTF8(value, "\uFFFD"))
}

// Shareable reports whether several people may have the ID, as a family has one telephone.
func (id ID) Shareable() bool {
	return strings.HasPrefix(string(id), mailScheme) || strings.HasPrefix(string(id), phoneScheme)
}

// Text is the ID without its scheme.
func (id ID) Text() string {
	_, text, _ := strings.Cut(string(id), ":")
	return text
}
