package turtle

import (
	"strings"

	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/social/rdf/internal/syntax"
)

// parser follows the grammar of the Turtle recommendation, section 6.5.
type parser struct {
	scanner
	out      *syntax.Builder
	base     string
	prefixes map[string]string
	depth    int
}

func (p *parser) checkLimits() {
	if p.out.Err != nil {
		p.fail("%w", p.out.Err)
	}
}

func (p *parser) add(subject rdf.Term, predicate string, object rdf.Term, line int) {
	p.out.Add(subject, predicate, object, line)
	p.checkLimits()
}

func (p *parser) statement() {
	switch {
	case p.accept('@'):
		switch word := p.takeWhile(syntax.IsLetter); word {
		case "prefix":
			p.declarePrefix()
		case "base":
			p.base = p.resolved()
		default:
			p.fail("@%.20s is not a directive: Turtle has @prefix and @base", word)
		}
		p.expect('.')
	case p.keyword(func(word string) bool { return strings.EqualFold(word, "prefix") }):
		p.declarePrefix()
	case p.keyword(func(word string) bool { return strings.EqualFold(word, "base") }):
		p.base = p.resolved()
	default:
		p.triples()
		p.expect('.')
	}
}

func (p *parser) declarePrefix() {
	prefix := p.prefix("a prefix and its colon")
	p.prefixes[prefix] = p.resolved()
}

func (p *parser) triples() {
	var subject rdf.Term
	switch p.next() {
	case '[':
		subject = p.out.Fresh()
		if described := p.brackets(subject); described && p.next() == '.' {
			return
		}
	case '(':
		subject = p.collection(func(rdf.Term) {})
	default:
		subject = p.node("a subject")
	}
	p.properties(subject)
}

func (p *parser) properties(subject rdf.Term) {
	for {
		predicate := rdf.Type
		if !p.keyword(func(word string) bool { return word == "a" }) {
			predicate = p.iri("a property")
		}
		for more := true; more; more = p.accept(',') {
			p.object(subject, predicate)
		}
		if p.next() != ';' {
			return
		}
		for p.next() == ';' {
			p.take()
		}
		if c := p.peek(); c == '.' || c == ']' {
			return
		}
	}
}

// object states its triple before any that are nested in it.
func (p *parser) object(subject rdf.Term, predicate string) {
	c, line := p.next(), p.line
	state := func(object rdf.Term) { p.add(subject, predicate, object, line) }
	switch {
	case c == '[':
		node := p.out.Fresh()
		state(node)
		p.brackets(node)
	case c == '(':
		p.collection(state)
	case c == '"', c == '\'':
		state(p.literal())
	case syntax.IsDigit(c), c == '+', c == '-', c == '.':
		state(p.number())
	case c == 't' && p.keyword(func(word string) bool { return word == "true" }):
		state(rdf.NewLiteral("true", rdf.XSD+"boolean"))
	case c == 'f' && p.keyword(func(word string) bool { return word == "false" }):
		state(rdf.NewLiteral("false", rdf.XSD+"boolean"))
	default:
		state(p.node("a value"))
	}
}

func (p *parser) open(bracket rune) {
	p.expect(bracket)
	if p.depth++; p.depth > rdf.MaxDepth {
		p.fail("%w", syntax.ErrTooDeep)
	}
}

// brackets reads node's properties, and reports whether there were any.
func (p *parser) brackets(node rdf.Term) bool {
	p.open('[')
	described := p.next() != ']'
	if described {
		p.properties(node)
	}
	p.expect(']')
	p.depth--
	return described
}

// collection passes its head to state before it reads the items.
func (p *parser) collection(state func(head rdf.Term)) rdf.Term {
	p.open('(')
	cell := p.cell()
	head := cell
	state(head)
	for cell.Kind == rdf.Blank {
		p.object(cell, rdf.First)
		rest := p.cell()
		p.add(cell, rdf.Rest, rest, p.line)
		cell = rest
	}
	p.expect(')')
	p.depth--
	return head
}

func (p *parser) cell() rdf.Term {
	if c := p.next(); c == ')' || c == end {
		return rdf.NewIRI(rdf.Nil)
	}
	return p.out.Fresh()
}

func (p *parser) literal() rdf.Term {
	text := p.quoted()
	switch {
	case p.accept('@'):
		return rdf.Term{Kind: rdf.Literal, Value: text, Language: p.language()}
	case p.peek() == '^' && p.peekAt(1) == '^':
		p.pos += 2
		return rdf.NewLiteral(text, p.iri("a datatype"))
	}
	return rdf.NewLiteral(text, "")
}

func (p *parser) node(wanted string) rdf.Term {
	if p.next() != '_' || p.peekAt(1) != ':' {
		return rdf.NewIRI(p.iri(wanted))
	}
	p.pos += 2
	if c := p.peek(); !syntax.StartsName(c) && !syntax.IsDigit(c) {
		p.unexpected("a blank node's label")
	}
	return syntax.Labelled(p.word())
}

func (p *parser) iri(wanted string) string {
	if p.next() == '<' {
		return p.resolved()
	}
	prefix := p.prefix(wanted)
	namespace, declared := p.prefixes[prefix]
	if !declared {
		p.fail("the prefix %.40q is not declared", prefix+":")
	}
	p.out.Spend(len(namespace))
	p.checkLimits()
	return namespace + p.localName()
}

func (p *parser) resolved() string {
	iri := p.out.Resolve(p.base, p.reference())
	p.checkLimits()
	return iri
}

func (p *parser) prefix(wanted string) (prefix string) {
	c, start := p.next(), p.pos
	if syntax.StartsName(c) && c != '_' {
		prefix = p.word()
	}
	if p.peek() != ':' {
		p.pos = start
		p.unexpected(wanted)
	}
	p.take()
	return prefix
}
