package main

import (
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

func TestLoadStopsAtItsCount(t *testing.T) {
	var received atomic.Int64
	address := listen(t, func(http.ResponseWriter, *http.Request) { received.Add(1) })
	r, err := load{clients: 4, duration: time.Hour, maxRequests: 200}.run(t.Context(), address, [][]byte{request("GET /", "", nil)})
	if err != nil || r.sent != 220 || received.Load() != 220 {
		t.Errorf("sent %d, and %d arrived, want 200 after a warm-up of 20: %v", r.sent, received.Load(), err)
	}
}

func TestLoadFailsOnARefusal(t *testing.T) {
	address := listen(t, func(w http.ResponseWriter, _ *http.Request) { http.Error(w, "slow down", http.StatusTooManyRequests) })
	_, err := load{clients: 2, duration: time.Hour, maxRequests: 200}.run(t.Context(), address, [][]byte{request("GET /x", "", nil)})
	if want := `GET /x got "HTTP/1.1 429 Too Many Requests": slow down`; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestClientReadsLengthsAndChunks(t *testing.T) {
	c, err := dial(t.Context(), listen(t, func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		_, _ = w.Write(body)
	}), 0)
	if err != nil {
		t.Fatal(err)
	}
	defer c.close()
	for _, lines := range []int{1, 30_000, 0, 2} {
		want := strings.Repeat("0\r\n", lines)
		if got, err := c.do(request("POST /", "", []byte(want))); err != nil || string(got) != want {
			t.Fatalf("got %d bytes, want %d: %v", len(got), len(want), err)
		}
	}
}
