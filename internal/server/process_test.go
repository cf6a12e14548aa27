package server_test

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"net/http"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"github.com/kith-trust/kith/internal/door"
)

// process is a running `kith serve`.
type process struct {
	site
	url    string
	cmd    *exec.Cmd
	stdout *bufio.Reader
	log    *bytes.Buffer // to be read once it has ended
}

// command is killed at the end of the test.
func (s site) command(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(s.Context(), "kith", append(args, s.flag())...)
	cmd.Env = append(cmd.Environ(), "GORACE=atexit_sleep_ms=0 halt_on_error=1")
	return cmd
}

func (s site) serve(args ...string) *process {
	s.Helper()
	return s.start(s.command(append([]string{"serve", "--listen=127.0.0.1:0"}, args...)...))
}

// start returns when the server is ready.
func (s site) start(cmd *exec.Cmd) *process {
	s.Helper()
	p := s.launch(cmd)
	p.awaitReady()
	return p
}

func (s site) launch(cmd *exec.Cmd) *process {
	s.Helper()
	p := &process{site: s, cmd: cmd, log: new(bytes.Buffer)}
	p.cmd.Stderr = p.log
	stdout, err := p.cmd.StdoutPipe()
	s.ok(err)
	s.ok(p.cmd.Start())
	s.Cleanup(p.kill)
	p.stdout = bufio.NewReader(stdout)
	return p
}

func (p *process) awaitReady() {
	p.Helper()
	first, err := p.stdout.ReadString('\n')
	if err != nil {
		p.Fatal(p.cmd.Wait(), p.log)
	}
	p.url = strings.TrimSpace(strings.TrimPrefix(first, "Kith is listening on "))
}

func (p *process) kill() {
	// Both fail if it has ended already, and Wait also because it was killed.
	_ = p.cmd.Process.Kill()
	_ = p.cmd.Wait()
}

// stop ends the server in order, and returns the rest of its standard output.
func (p *process) stop() string {
	p.Helper()
	p.ok(p.cmd.Process.Signal(syscall.SIGTERM))
	rest, err := io.ReadAll(p.stdout)
	p.ok(err)
	if err := p.cmd.Wait(); err != nil {
		p.Fatal(err, p.log)
	}
	return string(rest)
}

type answer struct {
	status     int
	etag, body string
}

// try sends a request such as "GET /healthz". The token may be a cookie.
func (p *process) try(token, request, body string) (answer, error) {
	method, path, _ := strings.Cut(request, " ")
	r, err := http.NewRequestWithContext(context.Background(), method, p.url+path, strings.NewReader(body))
	if err != nil {
		return answer{}, err
	}
	if strings.HasPrefix(token, door.SessionCookie+"=") {
		r.Header.Set("Cookie", token)
	} else {
		r.Header.Set("Authorization", "Bearer "+token)
	}
	r.Header.Set("Depth", "0") // for CalDAV
	response, err := http.DefaultClient.Do(r)
	if err != nil {
		return answer{}, err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	return answer{response.StatusCode, response.Header.Get("ETag"), string(text)}, err
}

func (p *process) status(token, request string) int {
	p.Helper()
	a, err := p.try(token, request, "")
	p.ok(err)
	return a.status
}

// call sends a request that must succeed.
func (p *process) call(token, request, body string) answer {
	p.Helper()
	a, err := p.try(token, request, body)
	if p.ok(err); a.status != http.StatusOK {
		p.Fatalf("%s: %+v", request, a)
	}
	return a
}

func waitUntil(happened func() bool) {
	for !happened() {
		time.Sleep(2 * time.Millisecond)
	}
}
