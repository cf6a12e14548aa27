package api

import (
	"unicode/utf8"

	"github.com/kith-trust/kith/internal/privacy"
)

// plainReader reads the JSON that nearly every check is: known keys, each at most once,
// with texts that are not empty and have no escapes. It gives up on anything else, right or wrong.
type plainReader struct{ rest []byte }

func readPlainQuestions(body []byte, isBatch bool) (questions []privacy.Question, plain bool) {
	p := plainReader{body}
	one := func() bool {
		q, read := p.question()
		question, err := q.read()
		questions = append(questions, question)
		return read && err == nil
	}
	if isBatch {
		const shortest = len(`{"owner":"a","requester":"b"},`)
		questions = make([]privacy.Question, 0, min(len(body)/shortest/2+1, privacy.MaxBatch))
		plain = p.object(func(key []byte) bool {
			return string(key) == "checks" && len(questions) == 0 && p.take('[') && p.several(one) && p.take(']')
		})
	} else {
		plain = one()
	}
	p.skipSpace()
	return questions, plain && len(p.rest) == 0 && utf8.Valid(body)
}

func (p *plainReader) question() (q Question, read bool) {
	hasContext := false
	read = p.object(func(key []byte) bool {
		switch string(key) {
		case "owner":
			return p.field(&q.Owner)
		case "requester":
			return p.field(&q.Requester)
		case "context":
			hasContext = !hasContext
			return hasContext && p.context(&q.Context)
		}
		return false
	})
	return q, read && q.Owner != ""
}

func (p *plainReader) context(c *contextJSON) bool {
	return p.object(func(key []byte) bool {
		switch string(key) {
		case "category":
			return p.field(&c.Category)
		case "kind":
			return p.field(&c.Kind)
		case "item_time":
			return p.field(&c.ItemTime)
		case "place":
			return p.field(&c.Place)
		case "purpose":
			return p.field(&c.Purpose)
		case "recipient":
			return p.field(&c.Recipient)
		case "retention":
			return p.field(&c.Retention)
		}
		return false
	})
}

// object reads one with at least one key.
func (p *plainReader) object(value func(key []byte) bool) bool {
	return p.take('{') && p.several(func() bool {
		key := p.text()
		return p.take(':') && value(key)
	}) && p.take('}')
}

func (p *plainReader) several(one func() bool) bool {
	for one() {
		if !p.take(',') {
			return true
		}
	}
	return false
}

// field copies its text, since a look keeps a name for longer than the body should live.
func (p *plainReader) field(target *string) bool {
	first := *target == ""
	*target = string(p.text())
	return first && *target != ""
}

// text is empty where there is no plain one.
func (p *plainReader) text() (text []byte) {
	if !p.take('"') {
		return nil
	}
	for i, b := range p.rest {
		if b == '"' {
			text, p.rest = p.rest[:i], p.rest[i+1:]
			break
		}
		if b < ' ' || b == '\\' {
			break
		}
	}
	return text
}

func (p *plainReader) take(sign byte) bool {
	if p.skipSpace(); len(p.rest) == 0 || p.rest[0] != sign {
		return false
	}
	p.rest = p.rest[1:]
	return true
}

func (p *plainReader) skipSpace() {
	for len(p.rest) > 0 && (p.rest[0] == ' ' || p.rest[0] == '\n' || p.rest[0] == '\r' || p.rest[0] == '\t') {
		p.rest = p.rest[1:]
	}
}
