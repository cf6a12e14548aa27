package profile_test

import (
	"strings"
	"testing"

	"github.com/kith-trust/kith/internal/social/foaf/profile"
	"github.com/kith-trust/kith/internal/social/rdf/turtle"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

const (
	prefixes = `@prefix : <https://github.com/kith-trust/kith/ns#>. @prefix foaf: <http://xmlns.com/foaf/0.1/>. ` +
		`@prefix x: <http://www.w3.org/2001/XMLSchema#>. @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>. `
	header = prefixes + `<> foaf:primaryTopic <#me>. `
)

func block(properties string) string { return header + "<#me> :preferences [" + properties + "]." }

func grant(properties string) string {
	return block(`:grants ([:to "bob"; :value 0.5;` + "\n" + properties + "])")
}

func TestReadingFailsClosed(t *testing.T) {
	for text, want := range map[string]string{
		grant(`:catgories ("work")`):        `f:2: unknown property "catgories" (nearest: "categories")`,
		header + "\n<#me> :preferances [].": `f:2: unknown property "preferances" (nearest: "preferences")`,
		grant(`foaf:tags ("a")`):            `f:2: the property "http://xmlns.com/foaf/0.1/tags" has no meaning`,
		grant(`:value 1`):                   "f:2: kith:value is repeated",
		block("], \n["):                     "f:2: kith:preferences is repeated",
		grant(`:tags ()`):                   "f:2: kith:tags is empty",
		grant(`:if " "`):                    "f:2: kith:if is empty",
		grant(`:valid []`):                  "f:2: kith:valid is empty",
		grant(`:valid "2030"`):              "f:2: kith:valid takes a node",
		grant(`:tags "a"`):                  "f:2: kith:tags takes a list",
		grant(`:tags [rdf:first "a"]`):      "f:2: kith:tags takes a list",
		grant(`:tags (1)`):                  "f:2: kith:tags takes plain text",
		grant(`:transitive "false"`):        "f:2: kith:transitive takes an xsd:boolean",
		grant(`:vouch "no"`):                "f:2: kith:vouch takes true, false or",
		grant(`:valid [:until "2030-01-01T00:00:00"^^x:dateTime]`):                                               "f:2: kith:until takes an xsd:dateTime with a time zone",
		grant(`:valid [:until "0001-01-01T00:00:00Z"^^x:dateTime]`):                                              "f:2: kith:until takes an xsd:dateTime",
		grant(`:purposes ("curent")`):                                                                            "f:2: grants.0.purposes",
		block(":grants (\n[:to 'bob'])"):                                                                         "f:2: kith:value is missing",
		block(":grants ([:to 'bob';\n:value 1.5])"):                                                              "f:2: kith:value takes an xsd:decimal from 0 to 1",
		block(":grants ([:value 1;\n:group 'choir'])"):                                                           "f:2: grants.0.group",
		block(":spread [:category 'a';\n:hops 99]"):                                                              "f:2: spread.a.hops",
		block(":privateGroup [:name 'a'],\n[:name 'a']"):                                                         `f:2: kith:privateGroup is repeated for "a"`,
		block("\n:block _:l") + "_:l rdf:first 'a'; rdf:rest _:l.":                                               "f:2: kith:block uses a node that is used elsewhere",
		block("") + "\n_:lost :tags ('a').":                                                                      `f:2: "kith:tags" is said of something that is part of nobody's`,
		block("") + "\n<> foaf:primaryTopic <#you>.":                                                             "f:2: there is a second foaf:primaryTopic",
		prefixes + "\n<#me> :preferences [].":                                                                    "f:2: it is unclear whose preferences these are",
		strings.Replace(string(written(t, "rdfxml", profile.Profile{})), "<kith:pref", "<kit:if/><kith:pref", 1): "f:11: preferences are read only from an undamaged file",
	} {
		_, found, err := profile.Read("f", parsed(t, []byte(text)), level.Directory{}, []string{})
		if found || err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.300s\ngot %v, want %s", strings.TrimPrefix(text, prefixes), err, want)
		}
	}
}

func TestOnlyTheSubjectsPreferencesCount(t *testing.T) {
	others := `<#me> foaf:knows <#bob>. <#bob> :preferences [:block ("carl")]. <bob.ttl> a foaf:PersonalProfileDocument; foaf:primaryTopic <#bob>.`
	expectProfile(t, parsed(t, []byte(block(`:block ("eve")`)+others)), profile.Profile{Block: trust.Person{Block: []string{"eve"}}})
	for _, text := range []string{header, prefixes, header + others} {
		if _, found, err := profile.Read("f", parsed(t, []byte(text)), level.Directory{}, nil); found || err != nil {
			t.Errorf("%s: got %v, %v", text, found, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(written(f, "turtle", everything()))
	f.Fuzz(func(t *testing.T, text []byte) {
		doc, err := turtle.Parse("f", text, "")
		if err != nil {
			return
		}
		if p, found, err := profile.Read("f", doc, level.Directory{}, nil); found && err == nil {
			expectProfile(t, parsed(t, written(t, "turtle", p)), p)
		}
	})
}
