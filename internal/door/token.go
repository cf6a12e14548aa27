package door

import (
	"net/http"
	"strings"
)

// BearerToken returns the token of the header Authorization, if its scheme is Bearer.
func BearerToken(r *http.Request) (token string, offered bool) {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return "", false
	}
	return strings.TrimSpace(token), true
}

// HeaderToken also takes the password of the scheme Basic, whatever the user name.
func HeaderToken(r *http.Request) (token string, offered bool) {
	if token, offered = BearerToken(r); offered {
		return token, true
	}
	_, token, offered = r.BasicAuth()
	return strings.TrimSpace(token), offered
}
