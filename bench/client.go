package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"time"
)

// patience is the longest that an answer may take.
const patience = 2 * time.Minute

// client is one kept-alive connection. It shares the cores with the server, so it
// sends bytes that were made before, and reads no more than it must.
type client struct {
	conn   net.Conn
	reader *bufio.Reader
	body   []byte
	detach func() bool
}

// dial connects to a server on loopback, for work that takes the given time.
func dial(ctx context.Context, address netip.AddrPort, work time.Duration) (*client, error) {
	if !address.Addr().IsLoopback() {
		return nil, fmt.Errorf("%v is not on loopback", address)
	}
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", address.String())
	if err != nil {
		return nil, err
	}
	if err := conn.SetDeadline(time.Now().Add(work + patience)); err != nil {
		return nil, errors.Join(err, conn.Close())
	}
	return &client{conn: conn, reader: bufio.NewReaderSize(conn, 16<<10), detach: context.AfterFunc(ctx, func() { conn.Close() })}, nil
}

func (c *client) close() {
	c.detach()
	c.conn.Close()
}

// request builds one from a line such as "GET /healthz".
func request(line, token string, body []byte) []byte {
	head := line + " HTTP/1.1\r\nHost: 127.0.0.1\r\n"
	if token != "" {
		head += "Authorization: Bearer " + token + "\r\n"
	}
	if body != nil {
		head += "Content-Type: application/json\r\nContent-Length: " + strconv.Itoa(len(body)) + "\r\n"
	}
	return append([]byte(head+"\r\n"), body...)
}

// do returns the answer's body, which lasts until the next call. Any status but 200 is an error.
func (c *client) do(request []byte) ([]byte, error) {
	if _, err := c.conn.Write(request); err != nil {
		return nil, err
	}
	line, err := c.line()
	if err != nil {
		return nil, err
	}
	var refusal string
	if !bytes.HasPrefix(line, []byte("HTTP/1.1 200 ")) {
		refusal = strconv.Quote(string(line))
	}
	if err := c.readRest(); err != nil {
		return nil, err
	}
	if refusal != "" {
		asked, _, _ := bytes.Cut(request, []byte(" HTTP/"))
		return nil, fmt.Errorf("%s got %s: %s", asked, refusal, bytes.TrimSpace(c.body))
	}
	return c.body, nil
}

// readRest reads the headers and the body. Go's server sends a length or chunks.
func (c *client) readRest() error {
	c.body = c.body[:0]
	length := -1
	for {
		line, err := c.line()
		if err != nil {
			return err
		}
		if len(line) == 0 {
			break
		}
		if digits, found := bytes.CutPrefix(line, []byte("Content-Length: ")); found {
			if length, err = strconv.Atoi(string(digits)); err != nil {
				return err
			}
		}
	}
	if length >= 0 {
		return c.read(length)
	}
	for {
		line, err := c.line()
		if err != nil {
			return err
		}
		size, err := strconv.ParseUint(string(line), 16, 31)
		if err != nil {
			return err
		}
		if err := c.read(int(size)); err != nil {
			return err
		}
		if _, err := c.line(); err != nil || size == 0 {
			return err
		}
	}
}

func (c *client) line() ([]byte, error) {
	line, err := c.reader.ReadSlice('\n')
	return bytes.TrimSuffix(line, []byte("\r\n")), err
}

func (c *client) read(n int) error {
	from := len(c.body)
	c.body = slices.Grow(c.body, n)[:from+n]
	_, err := io.ReadFull(c.reader, c.body[from:])
	return err
}
