package turtle

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/kith-trust/kith/internal/social/rdf/internal/syntax"
	"github.com/kith-trust/kith/internal/textfile"
)

// end stands for the end of the text.
const end = -1

// scanner walks the text. Its first fault sticks and ends the text, so that
// callers need not check at every step.
type scanner struct {
	name      string
	text      []byte
	pos, line int
	err       error
}

func (s *scanner) fail(format string, args ...any) {
	if s.err == nil {
		s.err = textfile.Errorf(s.name, s.line, format, args...)
	}
	s.text = nil
}

func (s *scanner) unexpected(wanted string) {
	found := "the end of the file"
	if rest := s.rest(); len(rest) > 0 {
		line, _, _ := bytes.Cut(rest[:min(len(rest), 80)], []byte("\n"))
		found = fmt.Sprintf("%.20q", line)
	}
	s.fail("expected %s, found %s", wanted, found)
}

func (s *scanner) rest() []byte { return s.text[min(s.pos, len(s.text)):] }

func (s *scanner) peek() rune { return s.peekAt(0) }

// peekAt returns the character that begins offset bytes ahead.
func (s *scanner) peekAt(offset int) rune {
	if s.pos+offset >= len(s.text) {
		return end
	}
	c, _ := utf8.DecodeRune(s.text[s.pos+offset:])
	return c
}

func (s *scanner) take() rune {
	c, size := utf8.DecodeRune(s.rest())
	if size == 0 {
		return end
	}
	s.pos += size
	if c == '\n' || c == '\r' && s.peek() != '\n' {
		s.line++
	}
	return c
}

func (s *scanner) takeWhile(wanted func(rune) bool) string {
	rest, start := s.rest(), s.pos
	for c := s.peek(); c != end && wanted(c); c = s.peek() {
		s.take()
	}
	return string(rest[:s.pos-start])
}

// skipSpace passes white space and comments.
func (s *scanner) skipSpace() {
	for inComment := false; ; s.take() {
		switch c := s.peek(); {
		case c == '\n', c == '\r':
			inComment = false
		case c == '#':
			inComment = true
		case c == end, !inComment && c != ' ' && c != '\t':
			return
		}
	}
}

// next returns the first character of the next token.
func (s *scanner) next() rune {
	s.skipSpace()
	return s.peek()
}

func (s *scanner) accept(c rune) bool {
	if s.next() != c {
		return false
	}
	s.take()
	return true
}

func (s *scanner) expect(c rune) {
	if !s.accept(c) {
		s.unexpected(fmt.Sprintf("%q", string(c)))
	}
}

// word takes a prefix, keyword or label, in which dots may come but not last.
func (s *scanner) word() string {
	rest := s.rest()
	taken := s.takeWhile(func(c rune) bool { return syntax.InName(c) || c == '.' })
	word := bytes.TrimRight(rest[:len(taken)], ".")
	s.pos -= len(taken) - len(word)
	return taken[:len(word)]
}

// keyword takes the next word if it is a keyword that matches, not a prefix.
func (s *scanner) keyword(matches func(string) bool) bool {
	s.skipSpace()
	start := s.pos
	if matches(s.word()) && s.peek() != ':' {
		return true
	}
	s.pos = start
	return false
}
