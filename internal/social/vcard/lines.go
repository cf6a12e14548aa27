package vcard

import "strings"

// scanner yields lines with their folds and soft breaks undone.
type scanner struct {
	rest   string
	number int // of the last physical line taken
	// margin is the indentation of the whole file, as when pasted from a page.
	margin string
	buffer []byte
}

func newScanner(text []byte) *scanner {
	s := &scanner{rest: string(text)}
	if parts := opening.FindSubmatch(text[:min(len(text), headBytes)]); parts != nil {
		s.margin = string(parts[1])
	}
	return s
}

func (s *scanner) next() (line string, number int, ok bool) {
	for strings.TrimSpace(line) == "" {
		if s.rest == "" {
			return "", 0, false
		}
		// Files that were joined end to end have a byte-order mark in the middle.
		line = strings.TrimLeft(s.take(), "\uFEFF\x1a \t")
	}
	number = s.number
	if isBracket(line) {
		return line, number, true
	}
	s.buffer = append(s.buffer[:0], line...)
	prop, inValue := parseProperty(line)
	for s.rest != "" {
		ahead := *s
		piece := ahead.take()
		switch soft := prop.quotedPrintable && s.buffer[len(s.buffer)-1] == '='; {
		case soft && !isBracket(piece):
			s.buffer = append(s.buffer[:len(s.buffer)-1], piece...)
		case piece == "":
		case piece[0] != ' ' && piece[0] != '\t', isBracket(piece):
			return s.joined(line), number, true
		default:
			s.buffer = append(s.buffer, piece[1:]...)
			if !inValue && strings.Contains(piece, ":") { // the fold was among the parameters
				prop, _ = parseProperty(string(s.buffer))
				inValue = true
			}
		}
		s.rest, s.number = ahead.rest, ahead.number
	}
	return s.joined(line), number, true
}

// joined spares a copy of the many lines that are not folded.
func (s *scanner) joined(first string) string {
	if string(s.buffer) == first {
		return first
	}
	return string(s.buffer)
}

// take returns a physical line, which ends in CRLF, LF or CR.
func (s *scanner) take() string {
	s.rest = strings.TrimPrefix(s.rest, s.margin)
	// Joining files that lack a last line break gives END:VCARDBEGIN:VCARD.
	if rest, ok := strings.CutPrefix(s.rest, "END:VCARD"); ok && strings.HasPrefix(strings.TrimPrefix(rest, "\uFEFF"), "BEGIN:") {
		s.rest = rest
		return "END:VCARD"
	}
	end := 0
	for end < len(s.rest) && s.rest[end] != '\n' && s.rest[end] != '\r' {
		end++
	}
	line := s.rest[:end]
	s.rest = s.rest[end:]
	s.number++
	for _, ending := range []string{"\r\n", "\r\r\n", "\n", "\r"} { // the second is CRLF converted once more
		if rest, ok := strings.CutPrefix(s.rest, ending); ok {
			s.rest = rest
			break
		}
	}
	return line
}

func isBracket(line string) bool {
	line = strings.TrimSpace(line)
	return strings.EqualFold(line, "BEGIN:VCARD") || strings.EqualFold(line, "END:VCARD")
}
