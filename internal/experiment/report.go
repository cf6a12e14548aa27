package experiment

import (
	"bytes"
	_ "embed"
	"encoding/csv"
	"fmt"
	"html/template"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/kith-trust/kith/internal/experiment/chart"
	"github.com/kith-trust/kith/internal/words"
)

// ReportFile is the page that holds everything.
const ReportFile = "report.html"

// mostRowsShown keeps the page small. The CSV has all.
const mostRowsShown = 250

//go:embed report.html
var reportTemplate string

var reportPage = template.Must(template.New("").Parse(reportTemplate))

// section is one experiment: a figure, and its numbers.
type section struct {
	Name, Title, Text string
	Header            []string
	Rows              [][]string
	// Open shows the numbers without a click.
	Open bool
	SVG  template.HTML

	note   string
	legend chart.Legend
	panels []chart.Panel
}

var rangeHeader = []string{"first_run", "median", "p10", "p90"}

// add measures each run, and notes the result as a row after some labels.
func (s *section) add(runs []*run, measure func(*run) float64, labels ...string) chart.Range {
	first, all := math.NaN(), over(runs, measure)
	if len(runs) > 0 {
		first = over(runs[:1], measure).Median
	}
	s.Rows = append(s.Rows, append(labels, number(first), number(all.Median), number(all.Low), number(all.High)))
	return all
}

// Shown returns the rows that stand in the page.
func (s section) Shown() [][]string { return s.Rows[:min(len(s.Rows), mostRowsShown)] }

func (r *Result) claimsTable() section {
	s := section{Name: "claims", Header: []string{"claim", "measure", "test", "first_run", "median", "p10_to_p90", "runs_that_hold", "runs", "verdict"}}
	for _, c := range r.Claims() {
		s.Rows = append(s.Rows, []string{c.Says, c.Measure, c.Test, c.First, c.Median, c.Spread, strconv.Itoa(c.Held), strconv.Itoa(c.Runs), c.Verdict})
	}
	return s
}

// Summary says in a line what was run.
func (r *Result) Summary() string {
	count := func(n int, what string) string {
		return fmt.Sprint(n, " ", what, strings.Repeat("s", min(1, max(n-1, 1-n))))
	}
	return fmt.Sprintf("%.40s: %d people, %s; %s and %s from seed %d", words.Printable(r.network.Name), r.people,
		count(r.grants, "grant"), count(len(r.owners), "owner"), count(r.options.Draws, "draw"), r.options.Seed)
}

// Caution is empty unless no chain can form in the category, which would otherwise pass for a finding.
func (r *Result) Caution() string {
	if slices.Contains(r.categories, words.Fold(r.options.Category)) {
		return ""
	}
	caution := fmt.Sprintf("no grant names the category %q, so nobody passes its data on", r.options.Category)
	if len(r.categories) > 0 {
		caution += "; try --category with one of: " + strings.Join(r.categories[:min(len(r.categories), 10)], ", ")
	}
	return caution
}

// Files returns the report, and each figure and table, by name.
func (r *Result) Files() (map[string][]byte, error) {
	files := map[string][]byte{}
	sections := []section{
		r.figure6(), r.figure7a(), r.figure7b(), r.heatMap(), r.finalWord(), r.algorithm1(), r.critical(), r.alternatives(), r.cost(), r.fakes(),
	}
	for i, s := range sections {
		if s.panels != nil {
			svg := chart.Figure{Title: s.Title, Note: words.Printable(r.Summary() + ". " + s.note), Legend: s.legend, Panels: s.panels}.SVG()
			files[s.Name+".svg"], sections[i].SVG = svg, template.HTML(svg)
		}
	}
	for _, s := range append([]section{r.claimsTable(), r.everyRun()}, sections...) {
		rows := [][]string{append([]string{"network"}, s.Header...)}
		for _, row := range s.Rows {
			rows = append(rows, append([]string{words.Cell(r.network.Name)}, row...))
		}
		var table bytes.Buffer
		if err := csv.NewWriter(&table).WriteAll(rows); err != nil {
			return nil, err
		}
		files[s.Name+".csv"] = table.Bytes()
	}
	var page bytes.Buffer
	err := reportPage.Execute(&page, map[string]any{
		"Network": r.network, "Summary": r.Summary(), "Claims": r.Claims(), "Sections": sections, "Owners": r.owners, "Category": r.options.Category,
		"Caution": r.Caution(),
	})
	files[ReportFile] = page.Bytes()
	return files, err
}
