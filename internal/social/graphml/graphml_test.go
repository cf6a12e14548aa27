package graphml_test

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/kith-trust/kith/internal/social/edgelist"
	"github.com/kith-trust/kith/internal/social/graphml"
	"github.com/kith-trust/kith/internal/textfile"
	"github.com/kith-trust/kith/level"
)

const (
	weightKey = `<key id="w" for="edge" attr.name="weight"/>`
	nodes     = `<node id="a"/><node id="b"/><node id="c"/>`
)

func document(keys, edgeDefault, content string) string {
	return fmt.Sprintf("<graphml>%s\n<graph edgedefault=%q>\n%s</graph></graphml>", keys, edgeDefault, content)
}

func weighted(from, to, weight string) string {
	return fmt.Sprintf("<edge source=%q target=%q><data key='w'>%s</data></edge>\n", from, to, weight)
}

// sketch writes people as "a>b=0.5>c", then groups as "g:a,b".
func sketch(g *graphml.Graph) string {
	var parts []string
	for _, person := range g.Book.People {
		text := person.Name
		for _, contact := range person.Contacts {
			text += ">" + g.Book.People[contact.Person].Name
			for _, rating := range contact.Ratings {
				text += "=" + rating.Value.String()
			}
		}
		parts = append(parts, text)
	}
	for _, group := range g.Book.Groups {
		var members []string
		for _, member := range group.Members {
			members = append(members, g.Book.People[member].Name)
		}
		parts = append(parts, group.Name+":"+strings.Join(members, ","))
	}
	return strings.Join(parts, " ")
}

var readings = map[string]struct {
	text, want, note string
	options          edgelist.Options
}{
	"directions": {
		text: document("", "directed", nodes+`<edge source="a" target="b"/><edge source="b" target="c" directed="false"/>`), want: "a>b b>c c>b"},
	"one directed edge": {
		text: document("", "undirected", nodes+`<edge source="a" target="b"/><edge source="b" target="c" directed="true"/>`), want: "a>b b>a>c c"},
	"the name beats the label": {
		text: document(`<key id="n" for="node" attr.name="Name"/><key id="l" for="node" attr.name="label"/>`, "directed",
			`<node id="0"><data key="n"> Ana </data><data key="l">A</data></node><node id="1"><data key="n"/><data key="l">B &amp; C</data></node>`),
		want: "Ana B & C"},
	"a default weight": {
		text: document(`<key id="w" attr.name="weight"><default>0.2</default></key>`, "directed", nodes+`<edge source="a" target="b"/>`+weighted("a", "c", "-3")),
		want: "a>b=0.2>c=0 b c"},
	"NetworkX's key for each type": {
		text: document(weightKey+`<key id="d1" for="edge" attr.name="weight" attr.type="long"/>`, "directed",
			nodes+weighted("a", "b", "0.5")+`<edge source="a" target="c"><data key="d1">1</data></edge>`),
		want: "a>b=0.5>c=1 b c"},
	"a lesser key never stands in for the weight": {
		text: document(weightKey+`<key id="v" for="edge" attr.name="value"/>`, "directed",
			nodes+weighted("a", "b", "0.5")+`<edge source="a" target="c"><data key="v">1</data></edge>`),
		want: "a>b=0.5>c b c", note: "1 of the 2 edges have no weight"},
	"the largest repeat counts": {
		text: document(weightKey, "directed", nodes+weighted("a", "b", "0.1")+weighted("a", "b", "0.7")+weighted("a", "b", "0.3")), want: "a>b=0.7 b c"},
	"igraph's missing weight": {text: document(weightKey, "directed", nodes+weighted("a", "b", "NaN")), want: "a>b b c"},
	"counts without a scale": {
		text: document(weightKey, "directed", nodes+weighted("a", "b", "1")+weighted("a", "c", "8")),
		want: "a>b>c b c", note: "f:4: the weight 8 is above 1: --scale 8 fits"},
	"counts with a scale": {
		text:    document(weightKey, "directed", nodes+weighted("a", "b", "1")+weighted("a", "c", "8")),
		options: edgelist.Options{Scale: 8}, want: "a>b=0.125>c=1 b c"},
	"counts with a weight": {
		text:    document(weightKey, "directed", nodes+weighted("a", "b", "0")+weighted("a", "c", "8")),
		options: edgelist.Options{Weight: edgelist.Fixed(level.One)}, want: "a>b=0>c=1 b c"},
	"yEd": {
		text: `<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
			<key for="node" id="d6" yfiles.type="nodegraphics"/><graph edgedefault="directed">
			<node id="n0" yfiles.foldertype="group"><data key="d6"><y:GroupNode><y:NodeLabel>Choir</y:NodeLabel><y:NodeLabel>Folder</y:NodeLabel></y:GroupNode></data>
			<graph><node id="n0::n0"><data key="d6"><y:ShapeNode><y:NodeLabel hasText="false"/><y:NodeLabel>Ana<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>
			<node id="altos"><graph><node id="Bo"/></graph></node></graph></node>
			<edge source="n0::n0" target="Bo"/></graph></graphml>`,
		want: "Ana>Bo Bo Choir:Ana,Bo altos:Bo"},
	"a hyperedge":        {text: document("", "directed", nodes+`<hyperedge><endpoint node="a"/></hyperedge>`), want: "a b c", note: "f:3: skipped a hyperedge"},
	"a loop":             {text: document("", "directed", `<edge source="a" target="a"/><node id="a"/>`), want: "a", note: "to itself"},
	"an undeclared node": {text: document("", "directed", `<node id="a"/><edge source="a" target="z"/>`), want: "a>z z", note: `"z", which is no node`},
	"an unknown number":  {text: document(`<key id="s" for="edge" attr.name="strength" attr.type="int"/>`, "directed", nodes), want: "a b c", note: `"strength" is ignored`},
	"a declared encoding": {
		text: "<?xml version='1.0' encoding='ISO-8859-2'?><!-- old --><!DOCTYPE graphml SYSTEM 'graphml.dtd'>" + document("", "directed", "<node id='\xa3ucja'/>"), want: "Łucja"},
	"a stale declaration": {text: "<?xml version='1.0' encoding='UTF-16'?>" + document("", "directed", "<node id='Zoë'/>"), want: "Zoë"},
}

func TestReadings(t *testing.T) {
	for name, c := range readings {
		graph, err := graphml.Parse("f", []byte(c.text), c.options)
		if err != nil || !graphml.Is([]byte(c.text)) {
			t.Errorf("%s: not read: %v", name, err)
			continue
		}
		if got := sketch(graph); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
		if notes := errors.Join(graph.Book.Skipped...); (notes == nil) != (c.note == "") || !strings.Contains(fmt.Sprint(notes), c.note) {
			t.Errorf("%s: noted %v, want %q", name, notes, c.note)
		}
	}
}

func TestRefusals(t *testing.T) {
	whole := document("", "directed", nodes)
	for text, want := range map[string]string{
		whole[:len(whole)-12]:                                                                "f:3: not valid XML: unexpected EOF",
		whole + whole:                                                                        "one <graphml>",
		document("", "both", nodes):                                                          "f:2: edgedefault is",
		document("", "directed", ""):                                                         "there are no nodes",
		document("", "directed", nodes+"\n"+nodes):                                           `f:4: the node "a" is already declared at line 3`,
		document("", "directed", `<edge source="a"/>`):                                       "has no target",
		document("", "directed", `<node id="&x;"/>`):                                         "not valid XML",
		document(weightKey, "directed", weighted("c", "b", "high")):                          `f:3: the weight "high" is not a number`,
		document(weightKey, "directed", weighted("a", "b", "11")):                            "the weight 11 is above 10: --scale 11",
		`<graphml><graph>` + weighted("a", "b", "0") + `</graph>` + weightKey + `</graphml>`: "comes after the edges",
	} {
		_, err := graphml.Parse("f", []byte(text), edgelist.Options{Scale: 10})
		if _, ok := errors.AsType[*textfile.Error](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", text, err, want)
		}
	}
}

func TestBombsTakeLittleMemory(t *testing.T) {
	entities := `<!DOCTYPE graphml [<!ENTITY e0 "ha">`
	for i := range 30 {
		entities += fmt.Sprintf(`<!ENTITY e%d "&e%d;&e%[2]d;">`, i+1, i)
	}
	for want, text := range map[string]string{
		"declares XML entities": entities + "]>" + document("", "directed", `<node id="&e30;"/>`),
		"nested more than":      "<graphml>" + strings.Repeat("<a>", 1<<20),
		"attributes":            "<graphml " + strings.Repeat(`a="" `, 1<<20) + "/>",
	} {
		data := []byte(text)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := graphml.Parse("f", data, edgelist.Options{})
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; !strings.Contains(fmt.Sprint(err), want) || used > 1<<20 {
			t.Errorf("got %v after %d bytes, want %q", err, used, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range readings {
		f.Add([]byte(c.text))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		graph, err := graphml.Parse("f", text, edgelist.Options{})
		if err != nil {
			if _, ok := errors.AsType[*textfile.Error](err); !ok {
				t.Fatalf("no file in %v", err)
			}
			return
		}
		for i, person := range graph.Book.People {
			seen := []int{i}
			for _, contact := range person.Contacts {
				if slices.Contains(seen, contact.Person) || contact.Person >= len(graph.Book.People) {
					t.Fatalf("bad contacts in %s", sketch(graph))
				}
				seen = append(seen, contact.Person)
			}
		}
	})
}
