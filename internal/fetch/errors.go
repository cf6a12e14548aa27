package fetch

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"time"
)

var (
	errNoAddress = errors.New("give a whole address that begins with https://, http:// or webcal://")
	// ErrOutOfBounds is one sentence for both causes, or it would tell which names exist on the operator's network.
	ErrOutOfBounds = errors.New("the host does not exist, or is on a private network, which only this server's operator can allow")
	errUnreachable = errors.New("the host cannot be reached, or does not answer as a web server")
	errCertificate = errors.New("the host's certificate cannot be trusted")
	errTooSlow     = errors.New("the host took too long to answer")
	errCutShort    = errors.New("the answer was cut short or damaged on the way")
	errBadRedirect = errors.New("the host redirects to something that is no web address")
	errDowngrade   = errors.New("the host redirects from https to http, which is not encrypted")
	// ErrRedirects ends a chain of more than [MaxRedirects].
	ErrRedirects = fmt.Errorf("the host redirects more than %d times", MaxRedirects)
)

// plain replaces an error of the network, which may quote the address or the answer.
func plain(ctx context.Context, err, otherwise error) error {
	_, unknown := errors.AsType[*net.DNSError](err)
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	switch {
	case unknown || errors.Is(err, ErrOutOfBounds):
		return ErrOutOfBounds
	case untrusted:
		return errCertificate
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return errTooSlow
	}
	return otherwise
}

// StatusError is an answer that is not the file.
type StatusError struct {
	Status     int
	retryAfter string
}

func (e *StatusError) Error() string {
	meaning := "the host did not send the file"
	switch {
	case e.Status == http.StatusUnauthorized || e.Status == http.StatusForbidden:
		meaning = "the host does not let this address in"
	case e.Status == http.StatusNotFound || e.Status == http.StatusGone:
		meaning = "there is nothing at this address; it may have been reset"
	case e.Status == http.StatusTooManyRequests:
		meaning = "the host asks for fewer requests"
	case e.Status >= http.StatusInternalServerError:
		meaning = "the host has a problem of its own"
	}
	return fmt.Sprintf("%s (status %d)", meaning, e.Status)
}

// RetryAfter returns how long from now the host asked to be left alone, or 0.
func (e *StatusError) RetryAfter(now time.Time) time.Duration {
	if seconds, err := strconv.ParseUint(e.retryAfter, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	if until, err := http.ParseTime(e.retryAfter); err == nil {
		return max(until.Sub(now), 0)
	}
	return 0
}
