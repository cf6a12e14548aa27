// Package demo fills an empty server with the paper's people, and events around today.
package demo

import (
	"cmp"
	"context"
	_ "embed"
	"maps"
	"strings"
	"text/template"
	"time"

	"github.com/kith-trust/kith/internal/door"
	"github.com/kith-trust/kith/internal/privacy"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust/netfile"
)

// The story is set in Hong Kong.
const zoneName = "Asia/Hong_Kong"

//go:embed network.yaml
var networkTemplate string

// People are those whom a visitor can be.
var People = []door.DemoPerson{
	{Name: "alice", DisplayName: "Alice", Role: "It is her calendar. Start here."},
	{Name: "karen", DisplayName: "Karen", Role: "Her sister sees family events in full, the rest as busy, and just where she is."},
	{Name: "bob", DisplayName: "Bob", Role: "Her colleague sees work events and where she is to a kilometre, and may pass both on."},
	{Name: "carl", DisplayName: "Carl", Role: "Bob’s friend sees her work events and her city, though she never named him."},
	{Name: "donald", DisplayName: "Donald", Role: "Her travel agent sees this week’s family trip, and which country she is in."},
	{Name: "edward", DisplayName: "Edward", Role: "He rents cars to Donald’s clients, and sees only the city."},
}

// Fill stores the demo. The gate's database must be a throwaway one.
func Fill(ctx context.Context, gate *privacy.Gate) error {
	zone, err := privacy.LoadZone(zoneName)
	if err != nil {
		return err
	}
	year, month, day := gate.Now().In(zone).Date()
	today := time.Date(year, month, day, 0, 0, 0, 0, zone)
	if err := importNetwork(ctx, gate, today); err != nil {
		return err
	}
	callers := map[string]privacy.Caller{}
	for _, person := range People {
		if callers[person.Name], err = addAccount(ctx, gate, person); err != nil {
			return err
		}
		if err := cmp.Or(addEvents(ctx, gate, callers[person.Name], today), addPosition(ctx, gate, callers[person.Name])); err != nil {
			return err
		}
	}
	if err := gate.Operator.MakeAdmin(ctx, People[0].Name); err != nil {
		return err
	}
	// Everyone has looked once, so that the record has something to show.
	for _, caller := range callers {
		if _, err := gate.Views.Of(ctx, caller, People[0].Name, privacy.Window{From: today, Until: today.AddDate(0, 0, 7)}, privacy.Declared{}); err != nil {
			return err
		}
		if _, err := gate.Positions.Friends(ctx, caller, ""); err != nil {
			return err
		}
		if err := gate.Tokens.SignOut(ctx, caller); err != nil {
			return err
		}
	}
	return nil
}

func importNetwork(ctx context.Context, gate *privacy.Gate, today time.Time) error {
	day := func(n int) string { return today.AddDate(0, 0, n).Format(time.RFC3339) }
	var file strings.Builder
	if err := template.Must(template.New("").Funcs(template.FuncMap{"day": day}).Parse(networkTemplate)).Execute(&file, nil); err != nil {
		return err
	}
	network, _, err := netfile.Read("the demo's network", strings.NewReader(file.String()), level.Directory{})
	if err == nil {
		_, err = gate.Operator.ImportNetwork(ctx, network.Groups, maps.All(network.People))
	}
	return err
}

func addAccount(ctx context.Context, gate *privacy.Gate, person door.DemoPerson) (privacy.Caller, error) {
	session, err := gate.Operator.Session(ctx, person.Name)
	if err != nil {
		return privacy.Caller{}, err
	}
	caller, err := gate.Tokens.Authenticate(ctx, session.Secret)
	if err == nil {
		_, err = gate.Accounts.Update(ctx, caller, privacy.Profile{DisplayName: &person.DisplayName, Zone: new(zoneName)})
	}
	return caller, err
}
