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

// How surely an ID stands for one person.
const (
	surePhone = iota
	sureMail
	sureKey
)

// Mail is the ID of an e-mail address, alone, after mailto: or as in Ana <ana@example.org>.
func Mail(address string) ID {
	if _, inner, ok := strings.Cut(address, "<"); ok {
		address, _, _ = strings.Cut(inner, ">")
	}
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
	// A spreadsheet rounds many numbers to the same 4.91511E+12.
	if len(digits) < 5 || strings.Contains(number, "e+") {
		return ""
	}
	if strings.HasPrefix(strings.TrimLeftFunc(number, func(r rune) bool { return r != '+' && !unicode.IsDigit(r) }), "+") {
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
func (id ID) Shareable() bool { return id.sureness() < sureKey }

func (id ID) sureness() int {
	switch {
	case strings.HasPrefix(string(id), phoneScheme):
		return surePhone
	case strings.HasPrefix(string(id), mailScheme):
		return sureMail
	}
	return sureKey
}

// Text is the ID without its scheme.
func (id ID) Text() string {
	_, text, _ := strings.Cut(string(id), ":")
	return text
}
