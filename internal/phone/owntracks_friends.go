package phone

import (
	"cmp"
	"encoding/hex"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/kith-trust/kith/internal/privacy"
)

// OwnTracksMessage is a friend's card or location.
type OwnTracksMessage struct {
	Type  string   `json:"_type" enum:"card,location"`
	TID   string   `json:"tid"`
	Topic string   `json:"topic"`
	Name  string   `json:"name,omitempty"`
	Lat   *float64 `json:"lat,omitempty"`
	Lon   *float64 `json:"lon,omitempty"`
	Acc   int      `json:"acc,omitempty"`
	Tst   int64    `json:"tst,omitempty"`
}

// OwnTracksFriends gives a card and a location for each friend who can be put on a map.
func OwnTracksFriends(friends []privacy.Friend) []OwnTracksMessage {
	messages, uses := []OwnTracksMessage{}, map[string]int{}
	for _, friend := range friends {
		view, name := friend.Position, cmp.Or(friend.DisplayName, friend.Person)
		if view.Point == nil {
			continue
		}
		// Android tells friends apart by tid alone. Initials have no digit, so a number makes them unique.
		tid := initials(name)
		if uses[tid]++; uses[tid] > 1 {
			tid += strconv.Itoa(uses[tid])
		}
		topic := "owntracks/kith/" + hex.EncodeToString([]byte(friend.Person))
		messages = append(messages,
			OwnTracksMessage{Type: "card", TID: tid, Topic: topic, Name: name},
			OwnTracksMessage{
				Type: "location", TID: tid, Topic: topic,
				Lat: &view.Latitude, Lon: &view.Longitude, Acc: int(math.Ceil(view.Radius)), Tst: view.Time.Unix(),
			})
	}
	return messages
}

// initials are those of the first and last words, or the first two letters of the only one.
func initials(name string) string {
	words := strings.FieldsFunc(strings.ToUpper(name), func(r rune) bool { return !unicode.IsLetter(r) })
	if len(words) == 0 {
		return "X"
	}
	letters := []rune(words[0])
	if len(words) > 1 {
		letters = []rune{letters[0], []rune(words[len(words)-1])[0]}
	}
	return string(letters[:min(2, len(letters))])
}
