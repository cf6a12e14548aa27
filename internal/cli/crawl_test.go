package cli_test

import (
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/kith-trust/kith/internal/cli"
)

// serveChain serves /0, who knows /1, who knows /2, and so on.
func serveChain(t *testing.T, before func(*http.Request)) string {
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		before(r)
		var n int
		if _, err := fmt.Sscanf(r.URL.Path, "/%d", &n); err != nil {
			http.NotFound(w, r)
			return
		}
		fmt.Fprintf(w, `@prefix : <http://xmlns.com/foaf/0.1/> . <#me> :name "p%d"; :knows <%d#me>. <%[2]d#me> :name "p%[2]d".`, n, n+1)
	}))
	t.Cleanup(site.Close)
	return site.URL + "/0"
}

var crawlOnLoopback = []string{"crawl", "--allow-fetch", "127.0.0.1/32", "--rate", "1000"}

func TestCrawlWritesANetworkThatPassesTrustOn(t *testing.T) {
	address := serveChain(t, func(*http.Request) {})
	for _, format := range []string{"yaml", "json"} {
		network, progress := kith(t, "", append(crawlOnLoopback, "--depth", "1", "--weight", "0.9", "--format", format, address)...)
		if !strings.Contains(progress, "kith: depth 1: 2 read, 0 failed, 0 waiting: http") || !strings.HasSuffix(progress, "3 people, 2 grants\n") {
			t.Error(progress)
		}
		if answer, _ := kith(t, network, "check", "--network", "-", "--owner", "p0", "--requester", "p2"); !strings.Contains(answer, "p0 → p1 → p2") {
			t.Error(network, answer)
		}
	}
	if network, _ := kith(t, "", append(crawlOnLoopback, address)...); strings.Contains(network, "grants") || !strings.Contains(network, "p3") {
		t.Error(network)
	}
}

func TestCrawlKeepsOffPrivateAddresses(t *testing.T) {
	var requests atomic.Int32
	address := serveChain(t, func(*http.Request) { requests.Add(1) })
	var out, errs bytes.Buffer
	if code := cli.Run([]string{"crawl", address}, nil, &out, &errs); code != 1 || out.Len() > 0 || requests.Load() > 0 || !strings.Contains(errs.String(), "--allow-fetch") {
		t.Errorf("exit %d after %d requests: %s%s", code, requests.Load(), &out, &errs)
	}
}

func TestCrawlWritesWhatItHasOnInterrupt(t *testing.T) {
	reached := make(chan struct{})
	address := serveChain(t, func(r *http.Request) {
		if r.URL.Path == "/2" {
			close(reached)
			<-r.Context().Done()
		}
	})
	var out, errs bytes.Buffer
	process := exec.CommandContext(t.Context(), "kith", append(crawlOnLoopback, "--depth", "9", address)...)
	process.Stdout, process.Stderr = &out, &errs
	if err := process.Start(); err != nil {
		t.Fatal(err)
	}
	ended := make(chan error, 1)
	go func() { ended <- process.Wait() }()
	select {
	case err := <-ended:
		t.Fatal(err, &errs)
	case <-reached:
	}
	if err := process.Process.Signal(os.Interrupt); err != nil {
		t.Skip("this system cannot send an interrupt")
	}
	err := <-ended
	if network := out.String(); process.ProcessState.ExitCode() != 1 || !strings.Contains(network, "p2") || strings.Contains(network, "p3") || !strings.Contains(errs.String(), "interrupted") {
		t.Errorf("%v: %s%s", err, network, &errs)
	}
}
