package formattest

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"time"

	"github.com/kith-trust/kith/internal/addressbook"
	"github.com/kith-trust/kith/internal/demo"
	"github.com/kith-trust/kith/internal/place/position"
	"github.com/kith-trust/kith/internal/privacy"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

const (
	password = "correct hörse 🐎"
	zoe      = "Zoë 李"
	oddText  = "مرحبا 👩‍👩‍👧 e\u0301 \u2028 \uFFFD \"'<&> %s $1 ?"
)

// secrets are what the people of an installation hold.
type secrets struct {
	Tokens                                           map[string]string
	App, Revoked, Session, Feed, Guest, Link, Import string
}

func (s secrets) caller(gate *privacy.Gate, name string) privacy.Caller {
	return must(gate.Tokens.Authenticate(ctx, s.Tokens[name]))
}

// fill makes an installation that uses every table.
func fill(gate *privacy.Gate) secrets {
	ok(demo.Fill(ctx, gate))
	s := secrets{Tokens: map[string]string{}}
	for _, name := range []string{"alice", "karen", "bob", "carl", "donald", "edward", zoe} {
		token, _, err := gate.Operator.PersonToken(ctx, name, privacy.TokenRequest{Name: "everything", Scopes: slices.DeleteFunc(
			slices.Clone(privacy.PersonScopes), func(s privacy.Scope) bool { return s == privacy.ScopeAdmin })})
		s.Tokens[name] = must(token, err).Secret
	}
	alice := s.caller(gate, "alice")
	s.addCredentials(gate)
	s.addShares(gate)
	addCalendars(gate, alice)
	addPositions(gate, alice)
	must(gate.Sync.Token(ctx, s.caller(gate, "bob"), "~alice"))
	must(gate.Accounts.Export(ctx, alice)) // which writes the looks
	return s
}

func (s *secrets) addCredentials(gate *privacy.Gate) {
	from := privacy.Client{Address: "192.0.2.1", Name: "a browser"}
	_, session, err := gate.Invitations.Join(ctx, must(gate.Operator.Invite(ctx, "michelle", false)).Secret, privacy.Newcomer{Name: "michelle", Password: password}, from)
	s.Session = must(session, err).Secret
	if _, err := gate.Accounts.SignIn(ctx, "bob", "not his password", from); err == nil {
		panic("a wrong password works")
	}
	s.App = must(gate.Operator.AppToken(ctx, privacy.TokenRequest{Name: "planner", Scopes: privacy.AppScopes, Expires: now.AddDate(1, 0, 0)})).Secret
	revoked := must(gate.Operator.AppToken(ctx, privacy.TokenRequest{Name: "old planner", Scopes: privacy.AppScopes}))
	ok(gate.Operator.Revoke(ctx, revoked.ID))
	s.Revoked = revoked.Secret
	s.Feed = must(gate.Feeds.Create(ctx, s.caller(gate, "carl"), "alice")).Secret
	s.Link = must(gate.Invitations.Create(ctx, s.caller(gate, "alice"), "")).Secret
}

func (s *secrets) addShares(gate *privacy.Gate) {
	alice, z := s.caller(gate, "alice"), s.caller(gate, zoe)
	must(gate.Accounts.Update(ctx, z, privacy.Profile{DisplayName: new("Zoë \"'<&> 🐎"), WeekStart: new(time.Sunday)}))
	must(gate.Levels.Insert(ctx, alice, "event", "district", "city"))
	must(gate.Levels.Add(ctx, alice, "health", []level.Level{{Name: "summary", From: level.One / 2}, {Name: "all", From: level.One, Fields: []string{"diagnosis"}}}))
	group := must(gate.Groups.Create(ctx, alice, "Wanderer", []string{zoe, "edward"}))
	ok(gate.Groups.Join(ctx, z, group.Name))
	must(gate.Preferences.Update(ctx, alice, "", func(d *privacy.Draft) error {
		d.Grants = append(d.Grants,
			trust.Grant{To: zoe, Value: level.One, Categories: []string{"family"}, Transitive: true},
			trust.Grant{Group: group.Name, Value: level.One, Categories: []string{"church"}})
		return nil
	}))
	must(gate.Preferences.Update(ctx, z, "", func(d *privacy.Draft) error {
		d.Grants = append(d.Grants, trust.Grant{To: "carl", Value: level.One / 2, Categories: []string{"family"}})
		return nil
	}))
	ok(gate.Shares.Accept(ctx, z, "alice", []string{"family"}))
	ok(gate.Shares.Decline(ctx, s.caller(gate, "bob"), "carl"))
	s.Guest = must(gate.Guests.Create(ctx, alice, "", trust.Grant{
		To: "Agent (guest)", Value: level.One / 2, Categories: []string{"work"}, Valid: &trust.Window{Until: now.AddDate(0, 0, 5)},
	})).Secret

	sheet := "Name,Email,Group\nSøren,soren@example.org,Rowing\n陳大文,chan@example.org,Rowing\n"
	upload := must(gate.AddressBook.Upload(ctx, alice, "contacts.csv", strings.NewReader(sheet), int64(len(sheet))))
	ok(gate.AddressBook.Apply(ctx, alice, "", privacy.ImportUpload(upload, addressbook.Choices{
		Grants: []trust.Grant{{Group: "Rowing", Value: level.One, Categories: []string{"sport"}}},
	})))
	_, imports, err := gate.AddressBook.List(ctx, alice)
	s.Import = must(imports, err)[0].ID
}

func object(component, uid, title string) string {
	return fmt.Sprintf("BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//Kith//Test//EN\r\nBEGIN:%[1]s\r\nUID:%s\r\nDTSTAMP:20270301T000000Z\r\n"+
		"DTSTART:20270304T100000Z\r\nDURATION:PT1H\r\nSUMMARY:%s\r\nLOCATION:Harbour City\\, Hong Kong\r\nEND:%[1]s\r\nEND:VCALENDAR\r\n", component, uid, title)
}

func put(gate *privacy.Gate, c privacy.Caller, component, uid string) {
	_, _, err := gate.Sync.Put(ctx, c, "home", uid+".ics", object(component, uid, oddText), privacy.Precondition{})
	ok(err)
}

func addCalendars(gate *privacy.Gate, alice privacy.Caller) {
	ok(gate.Sync.MakeCollection(ctx, alice, privacy.Collection{Path: "home", Name: "Zuhause", Category: "family", Props: map[string]string{"colour": "#ff0080"}}))
	put(gate, alice, "VEVENT", "odd")
	put(gate, alice, "VTODO", "chore")
	home := must(gate.Calendars.List(ctx, alice))
	id := home[slices.IndexFunc(home, func(c privacy.Calendar) bool { return c.Name == "Zuhause" })].ID
	must(gate.Events.Create(ctx, alice, privacy.EventChange{Calendar: id, Cap: new("district"), ICalendar: object("VEVENT", "capped", "Capped")}))
	gone := must(gate.Events.Create(ctx, alice, privacy.EventChange{Calendar: id, Cap: new("busy"), ICalendar: object("VEVENT", "gone", "Gone")}))
	ok(gate.Events.Delete(ctx, alice, gone.ID, privacy.EventChange{}))

	source := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, object("VEVENT", "fetched", "From elsewhere"))
	}))
	defer source.Close()
	must(gate.Subscriptions.Create(ctx, alice, source.URL+"/secret.ics", "Elsewhere", "work"))
}

func addPositions(gate *privacy.Gate, alice privacy.Caller) {
	ok(gate.Positions.KeepHistory(ctx, alice, 30))
	must(gate.Positions.PutZone(ctx, alice, "Home", "city", position.Point{Latitude: 22.28, Longitude: 114.15}, false))
	ok(gate.Positions.Report(ctx, alice,
		position.Fix{Point: position.Point{Latitude: 22.336410000000004, Longitude: 114.26547}, Accuracy: 1.0 / 3, Time: now.Add(-2 * time.Minute)},
		position.Fix{Point: position.Point{Latitude: 22.337, Longitude: 114.266}, Accuracy: 12, Time: now.Add(-time.Minute)}))
}
