package privacy

import (
	"context"
	"crypto/sha256"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/trust"
)

// SessionLife is how long a sign-in lasts.
const SessionLife = 30 * 24 * time.Hour

const (
	tokenPrefix = "kith_"
	maxTokens   = 200 // of each person, and as many sessions
)

// Tokens issues and checks credentials. Only their hashes are stored.
type Tokens struct{ *core }

// Token describes a credential.
type Token struct {
	ID      string    `json:"id"`
	Name    string    `json:"name"`
	Scopes  []Scope   `json:"scopes"`
	Session bool      `json:"session"`
	Created time.Time `json:"created"`
	Expires time.Time `json:"expires,omitzero"`
	// Current marks the token of this request.
	Current bool `json:"current"`
	// Secret is set only when the token is made.
	Secret string `json:"secret,omitempty"`
}

// TokenRequest asks for a token. With no Scopes it gets all that it may have,
// and with no Expires it lasts until it is revoked.
type TokenRequest struct {
	Name    string
	Scopes  []Scope
	Expires time.Time
}

// Authenticate returns whose secret this is.
func (s Tokens) Authenticate(ctx context.Context, secret string) (Caller, error) {
	c, _, err := s.authenticate(ctx, secret)
	return c, err
}

// authenticate also returns the trust network, as of the same catch-up.
func (c *core) authenticate(ctx context.Context, secret string) (Caller, *trust.Snapshot, error) {
	if !strings.HasPrefix(secret, tokenPrefix) {
		return Caller{}, nil, errNoCaller
	}
	v, err := c.catchUp(ctx)
	if err != nil {
		return Caller{}, nil, err
	}
	sum := sha256.Sum256([]byte(secret))
	if caller, known := c.graph.tokens.get(sum); known && (caller.expires.IsZero() || c.Now().Before(caller.expires)) {
		return caller, v.network, nil
	}
	t, err := c.store.Direct(ctx).TokenByHash(hashOf(secret), c.Now())
	if errors.Is(err, store.ErrNotFound) {
		return Caller{}, nil, errNoCaller
	}
	if err != nil {
		return Caller{}, nil, public(err)
	}
	caller := Caller{person: t.Person, app: t.App, scopes: describeToken(t).Scopes, admin: t.Admin, tokenID: t.ID, tokenHash: hashOf(secret), session: t.Session, expires: t.Expires}
	c.graph.tokens.put(sum, caller, v.head)
	return caller, v.network, nil
}

// List returns the caller's tokens and sessions.
func (s Tokens) List(ctx context.Context, c Caller) ([]Token, error) {
	return readAs(ctx, s.core, c, ScopeAccount, func(tx *store.Tx) ([]Token, error) { return s.listTokens(tx, c.person, c.tokenID) })
}

// Create makes a token for the caller. One token cannot make another that may do
// more, or that lasts longer.
func (s Tokens) Create(ctx context.Context, c Caller, r TokenRequest) (t Token, err error) {
	if !c.session && !c.expires.IsZero() && (r.Expires.IsZero() || r.Expires.After(c.expires)) {
		r.Expires = c.expires
	}
	err = s.writeAs(ctx, c, ScopeAccount, func(tx *store.Tx, _ *trust.Snapshot) error {
		t, err = s.issue(tx, store.Token{Person: c.person}, r, c.scopes)
		return err
	})
	return t, err
}

// Revoke ends one of the caller's tokens or sessions.
func (s Tokens) Revoke(ctx context.Context, c Caller, id string) error {
	return s.writeAs(ctx, c, ScopeAccount, func(tx *store.Tx, _ *trust.Snapshot) error { return s.revoke(tx, c.person, id) })
}

// SignOut ends the token of this request, whoever's it is.
func (s Tokens) SignOut(ctx context.Context, c Caller) error {
	if err := c.may(); err != nil {
		return err
	}
	return s.write(ctx, func(tx *store.Tx) error { return tx.DeleteToken(c.tokenID) })
}

func (c *core) revoke(tx *store.Tx, person, id string) error {
	tokens, err := tx.Tokens(person, c.Now())
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(tokens, func(t store.Token) bool { return t.ID == id }) {
		return errNotFound
	}
	return tx.DeleteToken(id)
}

func (c *core) listTokens(tx *store.Tx, person, currentID string) ([]Token, error) {
	stored, err := tx.Tokens(person, c.Now())
	tokens := make([]Token, len(stored))
	for i, t := range stored {
		tokens[i] = describeToken(t)
		tokens[i].Current = t.ID == currentID
	}
	return tokens, err
}

// startSession signs a person in. client says in a few words from where.
func (c *core) startSession(tx *store.Tx, person, client string) (Token, error) {
	if _, err := label("", client); err != nil {
		client = "Sign-in"
	}
	return c.issue(tx, store.Token{Person: person, Session: true}, TokenRequest{Name: client, Expires: c.Now().Add(SessionLife)}, PersonScopes)
}

// issue completes and stores a token whose holder is set.
func (c *core) issue(tx *store.Tx, t store.Token, r TokenRequest, allowed []Scope) (_ Token, err error) {
	if t.Name, err = label("a token's name", r.Name); err != nil {
		return Token{}, err
	}
	if t.Scopes, err = grantScopes(r.Scopes, allowed); err != nil {
		return Token{}, err
	}
	t.ID, t.Created, t.Expires = newID(), c.Now().UTC().Truncate(time.Second), r.Expires.UTC().Truncate(time.Second)
	if !r.Expires.IsZero() && (!t.Expires.After(t.Created) || t.Expires.Year() > 9998) {
		return Token{}, fault.New(fault.Invalid, "a token must expire in the future, and before the year 9999")
	}
	if err := c.makeRoomFor(tx, t); err != nil {
		return Token{}, err
	}
	made := describeToken(t)
	made.Secret = tokenPrefix + newSecret()
	return made, tx.AddToken(hashOf(made.Secret), t)
}

// makeRoomFor ends the oldest session of too many, but never a token.
func (c *core) makeRoomFor(tx *store.Tx, t store.Token) error {
	alike, err := tx.Tokens(t.Person, c.Now())
	alike = slices.DeleteFunc(alike, func(other store.Token) bool { return other.Session != t.Session })
	switch {
	case err != nil || len(alike) < maxTokens:
		return err
	case t.Session:
		return tx.DeleteToken(alike[0].ID)
	}
	return fault.New(fault.Conflict, "there are %d tokens already: revoke one first", maxTokens)
}

func grantScopes(wanted, allowed []Scope) (string, error) {
	if wanted == nil {
		wanted = allowed
	}
	var names []string
	for _, scope := range wanted {
		if !slices.Contains(allowed, scope) {
			return "", fault.New(fault.Invalid, "the token cannot have the scope %.40q: choose from %v", scope, allowed)
		}
		names = append(names, string(scope))
	}
	if names == nil {
		return "", fault.New(fault.Invalid, "a token needs at least one scope")
	}
	return strings.Join(union(names), " "), nil
}

func describeToken(t store.Token) Token {
	token := Token{ID: t.ID, Name: t.Name, Session: t.Session, Created: t.Created, Expires: t.Expires}
	for scope := range strings.FieldsSeq(t.Scopes) {
		token.Scopes = append(token.Scopes, Scope(scope))
	}
	return token
}
