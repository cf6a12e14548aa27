package cli

import (
	"encoding/csv"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kith-trust/kith/internal/words"
)

type memberJSON struct {
	Person string `json:"person"`
	accessJSON
}

func audienceCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "audience --network FILE --owner A",
		Short: "List everyone who sees something of an owner's data",
		Long:  "List everyone but the owner whose value for an item is above 0, the highest first.",
		Example: `  kith audience --network examples/network.yaml --owner alice --category work
  kith audience --network ratings.csv --scale 10 --owner 1 --hops 1 --format csv
  kith audience --network friends.txt.gz --undirected --weight 0.6:1 --seed 7 --owner 0`,
		Args: cobra.NoArgs,
	}
	var question questionFlags
	question.add(cmd)
	format := addFormat(cmd, "text", "csv", "json")
	question.addContext(cmd)

	cmd.RunE = running(func(cmd *cobra.Command, _ []string) error {
		network, ctx, err := question.load(cmd)
		if err != nil {
			return err
		}
		var members []memberJSON
		for _, a := range network.Audience(question.owner, ctx) {
			chain := slices.Concat([]string{question.owner}, a.Relays, []string{a.Person})
			members = append(members, memberJSON{a.Person, accessOf(network, a.Value, chain)})
		}
		switch *format {
		case "json":
			return writeJSONList(cmd.OutOrStdout(), members, func(m memberJSON) memberJSON { return m })
		case "csv":
			return csv.NewWriter(cmd.OutOrStdout()).WriteAll(audienceRows(members, "via", words.Cell, func(chain []string) string {
				return strings.Join(chain[1:len(chain)-1], " > ")
			}))
		}
		out := newPage(cmd)
		if len(members) == 0 {
			out.line("Nobody else sees %s.", question.subject())
			question.writeHints(cmd, out, network)
			return out.Flush()
		}
		out.line("%s %s", count(len(members), "person sees", "people see"), question.subject())
		out.line("")
		out.table(audienceRows(members, "chain", strings.Clone, func(chain []string) string { return strings.Join(chain, arrow) }))
		return out.Flush()
	})
	return cmd
}

// audienceRows makes a table with a header. quote is applied to all that holds names.
func audienceRows(members []memberJSON, chainHeader string, quote func(string) string, draw func([]string) string) [][]string {
	rows := [][]string{{"person", "value", "level", "hops", chainHeader}}
	for _, m := range members {
		rows = append(rows, []string{quote(m.Person), m.Value.String(), m.Level, strconv.Itoa(m.Hops), quote(draw(m.Chain))})
	}
	return rows
}
