package privacy

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"slices"

	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/words"
	"github.com/kith-trust/kith/level"
)

// Item is an application's record: a JSON value for each field.
type Item = map[string]json.RawMessage

// Blur returns an item as the requester may see it, for an application or the
// owner. A field that the kind's ladder does not list is left out. "place" is
// text as people type it, and a list of {"text", "level"} is a hierarchy. The
// item's "place" and "tags" are also what conditions test.
func (s Questions) Blur(ctx context.Context, c Caller, q Question, item Item) (Answer, Item, error) {
	if err := c.may(ScopeAsk); err != nil {
		return Answer{}, nil, err
	}
	if c.app == "" && c.person != q.Owner {
		return Answer{}, nil, fault.New(fault.Denied, "only an application or the owner may have an item blurred")
	}
	if err := q.takeFrom(item); err != nil {
		return Answer{}, nil, err
	}
	network, err := s.network(ctx)
	if err != nil {
		return Answer{}, nil, err
	}
	p, err := s.pose(network, c, q)
	if err != nil {
		return Answer{}, nil, err
	}
	kind := cmp.Or(words.Fold(q.Kind), level.Event)
	ladder, ladderErr := network.Ladder(p.Owner, kind)
	places, placesErr := network.Ladder(p.Owner, level.Place)
	hierarchies, err := hierarchiesOf(item, ladder)
	if err := cmp.Or(ladderErr, placesErr, err); err != nil {
		return Answer{}, nil, err
	}

	answer, looks := p.decide(network, c, lookBlur, nil)
	s.recorder.note(looks...)
	shown := Item{}
	for field, raw := range item {
		isItsPlace := field == "place" && (kind == level.Place || kind == level.Position)
		if !ladder.Shows(field, answer.Value) && !isItsPlace {
			continue
		}
		if field == "place" {
			raw = encodeUnlessEmpty(p.where.Show(places, answer.Value))
		} else if h, ok := hierarchies[field]; ok {
			raw = encodeUnlessEmpty(ladder.Blur(h, answer.Value))
		}
		if raw != nil {
			shown[field] = raw
		}
	}
	return answer, shown, nil
}

func encodeUnlessEmpty[T string | level.Hierarchy](v T) json.RawMessage {
	if len(v) == 0 {
		return nil
	}
	raw, _ := json.Marshal(v) // texts always encode
	return raw
}

// takeFrom makes the item's own place and tags those of the question.
func (a *About) takeFrom(item Item) error {
	if raw, ok := item["place"]; ok {
		given := a.Place
		if a.Place = ""; json.Unmarshal(raw, &a.Place) != nil || given != "" && given != a.Place {
			return fault.New(fault.Invalid, "the item's place must be text, and the same as the context's if that has one")
		}
	}
	if raw, ok := item["tags"]; ok {
		var tags []string
		if json.Unmarshal(raw, &tags) != nil {
			return fault.New(fault.Invalid, "the item's tags must be a list of texts")
		}
		a.Tags = union(a.Tags, tags)
	}
	return nil
}

// hierarchiesOf finds the fields that are hierarchies. Half of one is refused:
// taken for a plain value, it would show whole.
func hierarchiesOf(item Item, ladder level.Ladder) (map[string]level.Hierarchy, error) {
	found := map[string]level.Hierarchy{}
	for _, field := range slices.Sorted(maps.Keys(item)) {
		var entries []any
		if json.Unmarshal(item[field], &entries) != nil || !slices.ContainsFunc(entries, hasLevel) {
			continue
		}
		var h level.Hierarchy
		decoder := json.NewDecoder(bytes.NewReader(item[field]))
		decoder.DisallowUnknownFields()
		if decoder.Decode(&h) != nil {
			return nil, fault.New(fault.Invalid, `the field %.40q looks like a hierarchy, but not every part is {"text", "level"}`, field)
		}
		for _, part := range h {
			// An unknown level would show at exact today, and sooner once someone inserted it.
			if _, err := ladder.Value(part.Level); err != nil {
				return nil, fault.New(fault.Invalid, "the field %.40q: %v", field, err)
			}
		}
		found[field] = h
	}
	return found, nil
}

func hasLevel(entry any) bool {
	object, _ := entry.(map[string]any)
	return object["level"] != nil
}
