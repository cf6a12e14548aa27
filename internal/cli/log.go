package cli

import (
	"io"
	"sync"
	"time"
)

const (
	logDelay = 50 * time.Millisecond
	logBytes = 64 << 10
)

// gatheredLog writes the lines of a short while at once, since a system call for each
// would add a tenth to the cost of a check.
type gatheredLog struct {
	out io.Writer

	mu    sync.Mutex
	lines []byte
}

func (g *gatheredLog) Write(line []byte) (int, error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if len(g.lines) == 0 {
		time.AfterFunc(logDelay, g.flush)
	}
	if g.lines = append(g.lines, line...); len(g.lines) > logBytes {
		g.write()
	}
	return len(line), nil
}

func (g *gatheredLog) flush() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.write()
}

// write tries again with the next lines, so that a disk that was full does not end the log.
func (g *gatheredLog) write() {
	if len(g.lines) > 0 {
		_, _ = g.out.Write(g.lines) // there is nowhere left to report it
		g.lines = g.lines[:0]
	}
}
