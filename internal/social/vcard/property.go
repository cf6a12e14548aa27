package vcard

import (
	"encoding/base64"
	"encoding/hex"
	"iter"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/kith-trust/kith/internal/textfile"
)

type property struct {
	name                    string // in upper case, without its item1. prefix
	value                   string // as it stands in the file
	charset                 string
	quotedPrintable, base64 bool
}

// parseProperty is false for a line that has no name or no colon.
func parseProperty(line string) (p property, ok bool) {
	end := strings.IndexAny(line, ";:")
	if end < 0 {
		return property{}, false
	}
	name := strings.TrimSpace(line[strings.LastIndexByte(line[:end], '.')+1 : end])
	if name == "" {
		return property{}, false
	}
	p.name = strings.ToUpper(name)
	start, quoted := end+1, false
	for i := end; i < len(line); i++ {
		switch c := line[i]; {
		case c == '"':
			quoted = !quoted
		case !quoted && (c == ';' || c == ':'):
			if i > start {
				p.setParameter(line[start:i])
			}
			if start = i + 1; c == ':' {
				p.value = line[start:]
				return p, true
			}
		}
	}
	return property{}, false
}

// setParameter also takes a bare value, which version 2.1 allows.
func (p *property) setParameter(text string) {
	name, value, named := strings.Cut(text, "=")
	if !named {
		name, value = "ENCODING", name
	}
	name, value = strings.TrimSpace(name), strings.Trim(value, "\" \t")
	switch {
	case strings.EqualFold(name, "CHARSET"):
		p.charset = value
	case !strings.EqualFold(name, "ENCODING"):
	case strings.EqualFold(value, "QUOTED-PRINTABLE"):
		p.quotedPrintable = true
	case strings.EqualFold(value, "BASE64"), strings.EqualFold(value, "B"):
		p.base64 = true
	}
}

// decode returns the value in UTF-8, with its backslashes, and says whether it
// had to guess the character set.
func (p *property) decode() (text string, guessed bool) {
	data := []byte(p.value)
	switch {
	case p.quotedPrintable:
		data = unquote(data)
	case p.base64:
		if decoded, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(p.value), "")); err == nil {
			data = decoded
		}
	case utf8.Valid(data) && !strings.Contains(p.value, "\x1b"):
		// An editor that saves as UTF-8 leaves CHARSET as it was. The escape is ISO-2022-JP's.
		return p.value, false
	}
	if charset, err := htmlindex.Get(p.charset); err == nil {
		if name, _ := htmlindex.Name(charset); name != "utf-8" {
			if decoded, err := charset.NewDecoder().Bytes(data); err == nil {
				return string(decoded), false
			}
		} else if p.quotedPrintable {
			return strings.ToValidUTF8(string(data), ""), false // phones cut text in the middle of a letter
		}
	}
	data, guessed = textfile.Legacy(data)
	return string(data), guessed
}

// unquote undoes quoted-printable in place. Unlike mime/quotedprintable, it
// takes lines of any length and any byte.
func unquote(data []byte) []byte {
	plain := data[:0]
	for i := 0; i < len(data); i++ {
		c := [1]byte{data[i]}
		if c[0] == '=' && i+2 < len(data) {
			if _, err := hex.Decode(c[:], data[i+1:i+3]); err == nil {
				i += 2
			}
		} else if c[0] == '=' && i+1 == len(data) {
			break
		}
		plain = append(plain, c[0])
	}
	return plain
}

var unescaper = strings.NewReplacer(`\\`, `\`, `\,`, ",", `\;`, ";", `\:`, ":", `\"`, `"`, `\n`, " ", `\N`, " ")

func unescape(value string) string {
	if strings.Contains(value, `\`) {
		value = unescaper.Replace(value)
	}
	return strings.TrimSpace(value)
}

// split cuts a value at the separators that no backslash escapes.
func split(value, separators string) iter.Seq[string] {
	return func(yield func(string) bool) {
		start := 0
		for i := 0; i < len(value); i++ {
			if value[i] == '\\' {
				i++
			} else if strings.IndexByte(separators, value[i]) >= 0 {
				if !yield(value[start:i]) {
					return
				}
				start = i + 1
			}
		}
		yield(value[start:])
	}
}
