package whereabouts

import (
	"github.com/kith-trust/kith/internal/privacy"
	"github.com/kith-trust/kith/internal/web/page"
)

var watchersPage = parse("watchers.html")

func showWatchers(v *page.Visit, refusal error) error {
	watchers, err := v.Gate.Positions.Watchers(v.Context(), v.Caller)
	if err != nil {
		return err
	}
	days := min(privacy.WatchedDays, max(1, int(v.Gate.Looks.Kept().Hours()/24)))
	return show(v, watchersPage, struct {
		wording
		Watchers []privacy.Watcher
		Often    []string
		Days     int
	}{wording{v.Zone}, watchers, often(watchers), days}, refusal)
}

// often returns who looks far more often than others, and is not stopped yet.
func often(watchers []privacy.Watcher) (names []string) {
	for _, w := range watchers {
		if w.Often && !w.Stopped {
			names = append(names, w.Person)
		}
	}
	return names
}

// stop takes one click. The field "blocks" is what the button promised.
func stop(v *page.Visit) error {
	person := v.Field("person")
	blocked, err := v.Gate.Positions.Stop(v.Context(), v.Caller, person)
	if err != nil {
		return err
	}
	notice := person + " no longer sees your position. What else you share with them stays."
	if blocked {
		notice = person + " is blocked, and sees neither your position nor your calendar. You can lift that under Sharing, then Blocks."
	}
	switch promised := v.Field("blocks") != ""; {
	case blocked && !promised:
		notice = "This took more than the page said, since a group now gives them your position. " + notice
	case promised && !blocked:
		notice = "No block was needed, since no group gives them your position any more. " + notice
	}
	return v.Redirect(watchersPath, notice)
}
