package main

import (
	"fmt"
	"strings"
)

// query gives the value of the requester $2 for the owner $1, in millionths, with
// 2 hops and damping 0.7. People are integers, and every grant is transitive and
// has no condition, so the SQL has less to do than Kith.
type query struct {
	name     string
	postgres bool
	text     string
}

var queries = []query{
	{"recursive SQL on SQLite", false, forSQLite(finalWord(recursive))},
	{"recursive SQL on PostgreSQL", true, finalWord(recursive)},
	{"SQL join on SQLite", false, forSQLite(finalWord(fixedDepth(sqliteThreeLinks)))},
	{"SQL join on PostgreSQL", true, finalWord(fixedDepth(postgresThreeLinks))},
}

func forSQLite(text string) string {
	return strings.NewReplacer("least(", "min(", "greatest(", "max(", "$", "?").Replace(text)
}

// finalWord looks at chains only if the owner does not name the requester.
func finalWord(chains string) string {
	return `SELECT CASE WHEN CAST($1 AS integer) = CAST($2 AS integer) THEN 1000000 ELSE
		coalesce((SELECT value FROM bench_grants WHERE giver = $1 AND taker = $2), (` + chains + `), 0) END`
}

// recursive walks two links out from the owner, and joins the last from the requester's side.
const recursive = `WITH RECURSIVE reach (person, value, links) AS (
		SELECT taker, value, 1 FROM bench_grants WHERE giver = $1
		UNION ALL
		SELECT g.taker, least(r.value, g.value) * 7 / 10, r.links + 1
		FROM reach r JOIN bench_grants g ON g.giver = r.person WHERE r.links < 2)
	SELECT max(least(r.value, g.value)) * 7 / 10 FROM reach r CROSS JOIN bench_grants g
	WHERE g.giver = r.person AND g.taker = $2
		AND (r.links = 1 OR r.person NOT IN (SELECT taker FROM bench_grants WHERE giver = $1))`

// fixedDepth skips chains of three links where one of two gives the most that they could.
func fixedDepth(threeLinks string) string {
	return `SELECT CASE WHEN two >= 490000 THEN two ELSE greatest(two, coalesce((` + threeLinks + `), 0)) END
	FROM (SELECT coalesce(max(least(a.value, c.value)) * 7 / 10, 0) AS two
		FROM bench_grants a CROSS JOIN bench_grants c WHERE a.giver = $1 AND c.giver = a.taker AND c.taker = $2) AS shorter`
}

// The links of a chain are a, b and c. The second relay is nobody whom the owner names.
const (
	bestOfThree = `SELECT max(least(least(a.value, b.value) * 7 / 10, c.value)) * 7 / 10 FROM `
	ownersTaken = `(SELECT taker FROM bench_grants WHERE giver = $1)`
	chained     = ` WHERE a.giver = $1 AND c.taker = $2 AND b.giver = a.taker AND b.taker = c.giver AND c.giver NOT IN ` + ownersTaken
)

// sqliteThreeLinks meets in the middle in the cheapest of three ways: it probes for
// each pair of the two ends' contacts, or scans two links from one end. A plus
// keeps SQLite from using a term for an index.
const sqliteThreeLinks = `SELECT CASE
	WHEN 2 * o.out1 * r.in1 < least(o.out2, r.in2) THEN (` + bestOfThree + `bench_grants c CROSS JOIN bench_grants a CROSS JOIN bench_grants b` + chained + `)
	WHEN o.out2 < r.in2 THEN (` + bestOfThree + `bench_grants a CROSS JOIN bench_grants b CROSS JOIN bench_grants c` + chained + `
		AND +b.taker IN (SELECT giver FROM bench_grants WHERE taker = $2))
	ELSE (` + bestOfThree + `bench_grants c CROSS JOIN bench_grants b CROSS JOIN bench_grants a` + chained + `
		AND +b.giver IN ` + ownersTaken + `)
	END FROM bench_degrees o, bench_degrees r WHERE o.person = $1 AND r.person = $2`

// postgresThreeLinks tries the strong links alone first. They are far fewer, and make
// up every chain that gives 0.392 or more.
var postgresThreeLinks = `SELECT coalesce((` + hashJoin(800_000) + `), CASE WHEN two < 392000 THEN (` + hashJoin(0) + `) END)`

// hashJoin scans two links from the owner and hashes the last, for chains that are
// as good as one whose first two links have the given value. OFFSET fixes the plan.
func hashJoin(least int) string {
	return fmt.Sprintf(`SELECT max(least(b.value * 7 / 10, c.value)) * 7 / 10
	FROM (SELECT b.taker, least(a.value, b.value) AS value FROM bench_grants a JOIN bench_grants b ON b.giver = a.taker
		WHERE a.giver = $1 AND a.value >= %[1]d AND b.value >= %[1]d OFFSET 0) b
	JOIN (SELECT giver, value FROM bench_grants
		WHERE taker = $2 AND value >= %[1]d * 7 / 10 AND giver NOT IN `+ownersTaken+` OFFSET 0) c ON c.giver = b.taker`, least)
}
