package turtle

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/social/rdf/internal/syntax"
)

var numberPattern = regexp.MustCompile(`^[+-]?(?:(?:\d+\.?\d*|\.\d+)[eE][+-]?\d+|\d*\.\d+|\d+)`)

// reference takes an IRI in angle brackets.
func (s *scanner) reference() string {
	s.expect('<')
	var iri strings.Builder
	for {
		switch c := s.peek(); c {
		case '>':
			s.take()
			return iri.String()
		case end, '\n', '\r':
			s.fail(`an IRI has no closing ">"`)
			return ""
		default:
			if s.take() == '\\' {
				c = s.codePoint()
			}
			if syntax.BarredFromIRI(c) {
				s.fail("an IRI cannot hold %q", c)
			}
			iri.WriteRune(c)
		}
	}
}

// codePoint takes what follows the backslash of a numeric escape.
func (s *scanner) codePoint() rune {
	digits := 4
	if s.peek() == 'U' {
		digits = 8
	}
	if rest := s.rest(); len(rest) > digits && rest[0]|0x20 == 'u' {
		n, err := strconv.ParseUint(string(rest[1:1+digits]), 16, 31)
		if err == nil && utf8.ValidRune(rune(n)) {
			s.pos += 1 + digits
			return rune(n)
		}
	}
	s.unexpected("a valid escape after the backslash")
	return end
}

// localName takes what follows a prefix's colon.
func (s *scanner) localName() string {
	var name []byte
	dots := 0
	for {
		c := s.peek()
		switch {
		case c == '\\':
			if s.take(); !strings.ContainsRune("_~.-!$&'()*+,;=/?#@%", s.peek()) {
				s.unexpected("punctuation after the backslash")
			}
		case c == '%':
			if !isHex(s.peekAt(1)) || !isHex(s.peekAt(2)) {
				s.unexpected(`two hex digits after "%"`)
			}
		case c == ':', syntax.StartsName(c), syntax.IsDigit(c):
		case len(name) > 0 && (c == '.' || syntax.InName(c)):
		default:
			s.pos -= dots
			return string(name[:len(name)-dots])
		}
		if dots++; c != '.' {
			dots = 0
		}
		name = utf8.AppendRune(name, s.take())
	}
}

func isHex(c rune) bool { return strings.ContainsRune("0123456789abcdefABCDEF", c) }

// quoted takes a string in any of the four kinds of quotes.
func (s *scanner) quoted() string {
	line := s.line
	quote := bytes.Repeat(s.rest()[:1], 3)
	if !bytes.HasPrefix(s.rest(), quote) {
		quote = quote[:1]
	}
	s.pos += len(quote)
	var text strings.Builder
	for !bytes.HasPrefix(s.rest(), quote) {
		c := s.take()
		if c == end || len(quote) == 1 && (c == '\n' || c == '\r') {
			s.line = line
			s.fail("a string has no closing %s", quote)
			return ""
		}
		if c == '\\' {
			c = s.escape()
		}
		text.WriteRune(c)
	}
	s.pos += len(quote)
	return text.String()
}

func (s *scanner) escape() rune {
	if i := strings.IndexRune(`tbnrf"'\`, s.peek()); i >= 0 {
		s.take()
		return rune("\t\b\n\r\f\"'\\"[i])
	}
	return s.codePoint()
}

func (s *scanner) language() string {
	tag := s.takeWhile(func(c rune) bool { return syntax.IsLetter(c) || syntax.IsDigit(c) || c == '-' })
	if !syntax.LanguageTag.MatchString(tag) {
		s.fail("%.40q is not a language tag", tag)
	}
	return tag
}

func (s *scanner) number() rdf.Term {
	text := string(numberPattern.Find(s.rest()))
	s.pos += len(text)
	switch {
	case text == "":
		s.unexpected("a value")
	case strings.ContainsAny(text, "eE"):
		return rdf.NewLiteral(text, rdf.XSD+"double")
	case strings.Contains(text, "."):
		return rdf.NewLiteral(text, rdf.XSD+"decimal")
	}
	return rdf.NewLiteral(text, rdf.XSD+"integer")
}
