package cli

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
	"golang.org/x/text/width"

	"github.com/kith-trust/kith/internal/words"
)

const arrow = " → "

func warn(cmd *cobra.Command, format string, args ...any) {
	fmt.Fprintf(cmd.ErrOrStderr(), "kith: warning: %s\n", words.Printable(fmt.Sprintf(format, args...)))
}

func warnAll(cmd *cobra.Command, warnings []error) {
	for _, warning := range warnings {
		warn(cmd, "%v", warning)
	}
}

// page is text for people. Whatever it is given stays on its line and cannot
// steer the terminal. The first error of writing comes from Flush.
type page struct{ *bufio.Writer }

func newPage(cmd *cobra.Command) page { return page{bufio.NewWriter(cmd.OutOrStdout())} }

func (p page) line(format string, args ...any) {
	_, _ = p.WriteString(strings.TrimRight(words.Printable(fmt.Sprintf(format, args...)), " ") + "\n")
}

// note writes a line unless it is empty.
func (p page) note(text string) {
	if text != "" {
		p.line("%s", text)
	}
}

// table writes rows in columns.
func (p page) table(rows [][]string) {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], columns(cell))
		}
	}
	for _, row := range rows {
		var text strings.Builder
		for i, cell := range row {
			text.WriteString("  " + cell + strings.Repeat(" ", widths[i]-columns(cell)))
		}
		p.line("%s", text.String())
	}
}

// columns is how wide a terminal draws text.
func columns(text string) int {
	n := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		case !unicode.Is(unicode.Mn, r):
			n++
		}
	}
	return n
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// appendJSON appends v on one line. Beyond what JSON demands, it escapes all
// that could steer a terminal.
func appendJSON(out []byte, v any) ([]byte, error) {
	var encoded bytes.Buffer
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(v); err != nil {
		return nil, err
	}
	for _, r := range strings.TrimSuffix(encoded.String(), "\n") {
		if words.Unprintable(r) {
			out = fmt.Appendf(out, `\u%04x`, r)
		} else {
			out = append(out, string(r)...)
		}
	}
	return out, nil
}

func writeJSON(w io.Writer, v any) error {
	line, err := appendJSON(nil, v)
	if err == nil {
		_, err = w.Write(append(line, '\n'))
	}
	return err
}

// writeJSONList writes an array with one item to a line, each as encode shapes it.
func writeJSONList[T, J any](w io.Writer, items []T, encode func(T) J) error {
	out, separator, end := bufio.NewWriter(w), "[\n  ", "[]\n"
	for _, item := range items {
		line, err := appendJSON(append(out.AvailableBuffer(), separator...), encode(item))
		if err != nil {
			return err
		}
		_, _ = out.Write(line) // Flush reports it
		separator, end = ",\n  ", "\n]\n"
	}
	_, _ = out.WriteString(end)
	return out.Flush()
}
