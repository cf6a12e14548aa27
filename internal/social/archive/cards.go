package archive

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"sort"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/social/vcard"
	"github.com/kith-trust/kith/internal/textfile"
)

var (
	cardOpen = []byte("BEGIN:VCARD")
	cardEnd  = []byte("END:VCARD")
)

// deck joins vCard files into one, since a group's card may name those of other files.
type deck struct {
	text []byte
	// files have the number of lines above each.
	files []deckFile
	lines int
	// holder is the first file that had each card.
	holder map[[sha256.Size]byte]int
}

type deckFile struct {
	name  string
	above int
}

func parseCards(archive string, members []member) (*book.Book, error) {
	d := deck{holder: map[[sha256.Size]byte]int{}}
	var skipped []error
	size := 0
	for _, m := range members {
		size += len(m.text) + 1
	}
	d.text = make([]byte, 0, size)
	for _, m := range members {
		if vcard.Is(m.text) {
			d.add(m)
		} else {
			skipped = append(skipped, textfile.Errorf(m.name, 0, "skipped a file that is not vCard"))
		}
	}
	if len(d.files) == 0 {
		return nil, textfile.Errorf(archive, 0, "%w (%s is not vCard)", ErrNoContacts, members[0].name)
	}
	b, err := vcard.Parse(archive, d.text)
	if err != nil {
		d.relocate(err)
		return nil, err
	}
	for _, note := range b.Skipped {
		d.relocate(note)
	}
	b.Skipped = append(b.Skipped, skipped...)
	return b, nil
}

// add blanks each card that an earlier file has too: Google Takeout repeats a
// contact in the file of each of its labels.
func (d *deck) add(m member) {
	d.files = append(d.files, deckFile{m.name, d.lines})
	text := m.text
	if !bytes.Contains(text, []byte("\n")) {
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	start, startLine, depth := 0, 0, 0
	for line := range bytes.Lines(text) {
		line = bytes.TrimRight(line, "\r\n")
		word := bytes.TrimRight(line, " \t")
		if bytes.EqualFold(word, cardOpen) {
			if depth++; depth == 1 {
				start, startLine = len(d.text), d.lines
			}
		}
		d.text, d.lines = append(append(d.text, line...), '\n'), d.lines+1
		if !bytes.EqualFold(word, cardEnd) || depth == 0 {
			continue
		}
		if depth--; depth > 0 {
			continue
		}
		sum := sha256.Sum256(d.text[start:])
		if file, seen := d.holder[sum]; !seen {
			d.holder[sum] = len(d.files)
		} else if file != len(d.files) {
			d.text = append(d.text[:start], bytes.Repeat([]byte("\n"), d.lines-startLine)...)
		}
	}
}

// relocate points a message about the joined text at the file that it came from.
func (d *deck) relocate(err error) {
	if located, ok := errors.AsType[*textfile.Error](err); ok && located.Line > 0 {
		file := d.files[sort.Search(len(d.files), func(i int) bool { return d.files[i].above >= located.Line })-1]
		located.File, located.Line = file.name, located.Line-file.above
	}
}
