package privacy

import (
	"cmp"
	"context"

	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/place"
	"github.com/kith-trust/kith/internal/words"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

// MaxBatch is the most questions in one call.
const MaxBatch = 1000

// Questions answers how far one person trusts another.
type Questions struct{ *core }

// Question asks about one pair. Without a Requester, it is the caller.
type Question struct {
	Owner, Requester string
	About
}

// Answer is a value and the level that it reaches.
type Answer struct {
	Value level.Value `json:"value"`
	Level string      `json:"level"`
}

// Check answers questions in order, all at one moment. An application may ask
// about any pair, and a person about a pair that they are in. An unknown owner
// gives 0, as a forbidden one does. If one question is refused, all are.
func (s Questions) Check(ctx context.Context, c Caller, questions ...Question) ([]Answer, error) {
	network, err := s.network(ctx)
	if err != nil {
		return nil, err
	}
	return s.check(ctx, network, c, questions)
}

// CheckWithToken is [Tokens.Authenticate] and [Questions.Check] on one catch-up.
func (s Questions) CheckWithToken(ctx context.Context, secret string, questions []Question) ([]Answer, error) {
	c, network, err := s.authenticate(ctx, secret)
	if err != nil {
		return nil, err
	}
	return s.check(ctx, network, c, questions)
}

func (s Questions) check(ctx context.Context, network *trust.Snapshot, c Caller, questions []Question) ([]Answer, error) {
	if err := c.may(ScopeAsk); err != nil {
		return nil, err
	}
	if len(questions) > MaxBatch {
		return nil, fault.New(fault.TooLarge, "a batch has at most %d questions", MaxBatch)
	}
	// The looks wait for the last question, since a batch that is refused shows nothing.
	answers, looks := make([]Answer, len(questions)), make([]look, 0, len(questions))
	for i := range questions {
		q, err := s.pose(network, c, questions[i])
		if err != nil && len(questions) > 1 {
			err = fault.New(fault.Of(err).Kind, "question %d: %s", i+1, fault.Of(err).Message)
		}
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		answers[i], looks = q.decide(network, c, lookCheck, looks)
	}
	s.recorder.note(looks...)
	return answers, nil
}

// posed is a question that the caller may ask.
type posed struct {
	Question
	ctx   trust.Context
	where place.Place
}

func (s Questions) pose(network *trust.Snapshot, c Caller, q Question) (p posed, err error) {
	p.Question = q
	if p.Requester = cmp.Or(q.Requester, c.person); p.Owner == "" || p.Requester == "" {
		return p, fault.New(fault.Invalid, "a question needs an owner and a requester")
	}
	if p.Owner, err = personName(p.Owner); err != nil {
		return p, err
	}
	if p.Requester, err = personName(p.Requester); err != nil {
		return p, err
	}
	switch {
	case c.app != "" || c.person == p.Requester:
	case c.person == p.Owner:
		// What others get is part of one's own data.
		if err := c.may(ScopeRead); err != nil {
			return p, err
		}
	default:
		return p, fault.New(fault.Denied, "a person may ask only as the owner or as the requester")
	}
	p.ctx, p.where, err = q.context(network, p.Owner, c, s.Now())
	return p, err
}

// decide also adds the look that the owner is to know of.
func (q *posed) decide(network *trust.Snapshot, c Caller, what string, looks []look) (Answer, []look) {
	answer := q.answer(network.Levels(), network.Check(q.Owner, q.Requester, q.ctx))
	if c.person == q.Owner {
		return answer, looks
	}
	categories := q.Categories
	if words.Fold(q.Kind) == level.Position {
		categories = union(categories, []string{level.Position})
	}
	return answer, append(looks, lookOf(q.Owner, q.Requester, what, categories, answer.Level, q.ctx.Request))
}
