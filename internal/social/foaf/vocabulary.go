package foaf

import "strings"

const (
	foafNS  = "http://xmlns.com/foaf/0.1/"
	rdfsNS  = "http://www.w3.org/2000/01/rdf-schema#"
	trustNS = "http://trust.mindswap.org/ont/trust.owl#"

	rdfType = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
	sameAs  = "http://www.w3.org/2002/07/owl#sameAs"

	advogatoNS = "http://www.advogato.org/ns/trust#"
)

// relationshipGroups say what the object of a relationship is to its subject.
var relationshipGroups = map[string]string{
	"friendOf": "friends", "closeFriendOf": "close friends",
	"acquaintanceOf": "acquaintances", "hasMet": "acquaintances", "knowsInPassing": "acquaintances",
	"colleagueOf": "colleagues", "worksWith": "colleagues", "collaboratesWith": "collaborators",
	"employedBy": "employers", "employerOf": "employees", "apprenticeTo": "mentors", "mentorOf": "mentees",
	"spouseOf": "partners", "lifePartnerOf": "partners", "engagedTo": "partners",
	"siblingOf": "siblings", "childOf": "parents", "parentOf": "children",
	"grandchildOf": "grandparents", "grandparentOf": "grandchildren",
	"descendantOf": "ancestors", "ancestorOf": "descendants",
	"livesWith": "household", "neighborOf": "neighbours",
}

// relationship returns a predicate's name in the relationship vocabulary, which has had two addresses.
func relationship(predicate string) (string, bool) {
	if name, ok := strings.CutPrefix(predicate, "http://purl.org/vocab/relationship/"); ok {
		return name, true
	}
	return strings.CutPrefix(predicate, "http://www.perceive.net/schemas/relationship/")
}

// The parts of a name, in the order of preference.
const (
	fullName = iota
	givenName
	familyName
	cardName
	nickname
	label
	nameParts
)

var nameProperties = map[string]int{
	foafNS + "name":      fullName,
	foafNS + "givenName": givenName, foafNS + "givenname": givenName, foafNS + "firstName": givenName,
	foafNS + "familyName": familyName, foafNS + "family_name": familyName, foafNS + "surname": familyName, foafNS + "lastName": familyName,
	"http://www.w3.org/2006/vcard/ns#fn": cardName, "http://www.w3.org/2001/vcard-rdf/3.0#FN": cardName,
	foafNS + "nick":  nickname,
	rdfsNS + "label": label, "http://purl.org/dc/elements/1.1/title": label, "http://purl.org/dc/terms/title": label,
}
