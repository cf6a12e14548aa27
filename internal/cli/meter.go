package cli

import (
	"fmt"
	"io"
	"os"

	"github.com/mattn/go-isatty"
	"github.com/spf13/cobra"

	"github.com/kith-trust/kith/internal/words"
)

// meter shows progress. On a terminal it is live, and rewrites one line.
type meter struct {
	w    io.Writer
	live bool
}

func newMeter(cmd *cobra.Command) meter {
	file, isFile := cmd.ErrOrStderr().(*os.File)
	return meter{cmd.ErrOrStderr(), isFile && isatty.IsTerminal(file.Fd())}
}

// show leaves the detail out of a live line, which must not wrap.
func (m meter) show(state, detail string) {
	m.clear()
	if fmt.Fprint(m.w, "kith: ", state); !m.live {
		fmt.Fprintln(m.w, words.Printable(detail))
	}
}

func (m meter) clear() {
	if m.live {
		fmt.Fprint(m.w, "\r\x1b[K")
	}
}
