package privacy

import (
	"slices"
	"time"

	"github.com/kith-trust/kith/internal/fault"
)

// Scope is something that a token may do.
type Scope string

// The scopes of a person's token. An application's can have ScopeAsk and ScopeLevels.
const (
	ScopeAsk     Scope = "ask"     // check, blur, and see others' calendars
	ScopeRead    Scope = "read"    // read one's own data
	ScopeWrite   Scope = "write"   // change one's own data
	ScopeReport  Scope = "report"  // post one's own position
	ScopeLocate  Scope = "locate"  // see positions; with read and write, manage one's own
	ScopeLevels  Scope = "levels"  // add to the directory of levels
	ScopeAccount Scope = "account" // manage one's own account and tokens
	ScopeAdmin   Scope = "admin"   // manage all accounts, if one is an administrator
)

// PersonScopes and AppScopes are all that each kind of token can have.
var (
	PersonScopes = []Scope{ScopeAsk, ScopeRead, ScopeWrite, ScopeReport, ScopeLocate, ScopeLevels, ScopeAccount, ScopeAdmin}
	AppScopes    = []Scope{ScopeAsk, ScopeLevels}
)

// Caller is who asks. Only [Tokens.Authenticate] makes one; the zero Caller is nobody.
type Caller struct {
	person, app        string
	scopes             []Scope
	admin              bool
	tokenID, tokenHash string
	session            bool
	expires            time.Time
}

// Person is the caller's name, or "" for an application.
func (c Caller) Person() string { return c.person }

// App is the application's name, or "" for a person.
func (c Caller) App() string { return c.app }

// Has reports whether the caller's token has a scope.
func (c Caller) Has(scope Scope) bool { return c.may(scope) == nil }

// IsSession reports whether the caller signed in, rather than showing a token.
func (c Caller) IsSession() bool { return c.session }

var errNoCaller = fault.New(fault.Unauthenticated, "the token is missing, wrong, expired or revoked")

// may checks that the caller, a person or an application, has the scopes.
func (c Caller) may(scopes ...Scope) error {
	if c.tokenID == "" {
		return errNoCaller
	}
	for _, scope := range scopes {
		if !slices.Contains(c.scopes, scope) {
			return fault.New(fault.Denied, "the token lacks the scope %q", scope)
		}
	}
	return nil
}

// mayAsPerson is may for what no application may do.
func (c Caller) mayAsPerson(scopes ...Scope) error {
	if c.app != "" {
		return fault.New(fault.Denied, "this takes a person's token, not an application's")
	}
	return c.may(scopes...)
}

func (c Caller) mayAdminister() error {
	if err := c.mayAsPerson(ScopeAdmin); err != nil || c.admin {
		return err
	}
	return fault.New(fault.Denied, "this is for administrators")
}
