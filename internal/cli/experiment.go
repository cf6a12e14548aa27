package cli

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kith-trust/kith/internal/experiment"
	"github.com/kith-trust/kith/internal/social"
	"github.com/kith-trust/kith/trust"
)

const (
	syntheticName = "synthetic network"
	syntheticFile = "synthetic-network.csv"
)

type experimentFlags struct {
	networkFlags
	out string
	experiment.Options
}

func experimentCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "experiment [--network FILE] --out DIR",
		Short: "Repeat the paper's experiments on a network",
		Long: `Repeat the paper's experiments on a network, for many owners and draws of the
weights, and write report.html with each figure as SVG and its numbers as CSV.
It prints the paper's claims, and whether each holds.

Without --network it uses a synthetic network in the shape of the paper's crawl.
The same seed gives the same bytes.`,
		Example: `  kith experiment --out report
  kith experiment --network friends.txt.gz --undirected --out report
  kith experiment --network examples/network.yaml --owner alice --category work --out report`,
		Args: cobra.NoArgs,
	}
	f := experimentFlags{Options: experiment.Options{Category: trust.General, Chosen: experiment.Setting{Hops: 2, Damping: 700_000}}}
	f.add(cmd)
	cmd.RunE = running(f.run)
	return cmd
}

func (f *experimentFlags) add(cmd *cobra.Command) {
	f.networkFlags.add(cmd)
	cmd.Flags().Lookup("owner").Usage = "the first owner, and without --owners the only one (default: drawn from the seed)"
	addFlag(cmd, "out", "DIR", "the folder for the report; made if need be", setFilled(&f.out))
	must(cmd.MarkFlagDirname("out"))
	addFlag(cmd, "owners", "N", "how many owners (default 20; 5 in a very large network, and 1 in the synthetic one)", setWithin(&f.Owners, 1, 1000))
	addFlag(cmd, "draws", "N", "how many draws of the weights (default 3, or 20 with one owner)", setWithin(&f.Draws, 1, 100))
	addFlag(cmd, "category", "NAME", "the category of the data (default general)", setFilled(&f.Category))
	// The experiment on the final word needs one hop to spare.
	addFlag(cmd, "hops", "N", "the hop limit where it is not varied (default 2)", setWithin(&f.Chosen.Hops, 0, trust.MaxHops-1))
	damping := &f.Chosen.Damping
	addFlag(cmd, "damping", "V", "the damping where it is not varied (default 0.7)", func(text string) error {
		err := setValue(&damping)(text)
		f.Chosen.Damping = *damping
		return err
	})
	f.sourceFlags.add(cmd)
	cmd.Flags().Lookup("seed").Usage = "pick the owners and draw the weights from seed `N`"
	require(cmd, "out")
}

func setWithin(target *int, least, most int) func(string) error {
	return func(text string) (err error) {
		if *target, err = strconv.Atoi(text); err != nil || *target < least || *target > most {
			return fmt.Errorf("give a whole number from %d to %d", least, most)
		}
		return nil
	}
}

func (f *experimentFlags) run(cmd *cobra.Command, _ []string) error {
	network, files, err := f.network(cmd)
	if err != nil {
		return err
	}
	if f.Owner != "" {
		f.Owners = cmp.Or(f.Owners, 1)
	}
	// Before the long run, and not after it.
	if err := os.MkdirAll(f.out, 0o777); err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	meter := newMeter(cmd)
	f.Progress = func(done, total int) {
		if meter.live || done*10/total != (done-1)*10/total {
			meter.show(fmt.Sprintf("%d of %d runs", done, total), "")
		}
	}
	result, err := experiment.Run(cmd.Context(), network, f.Options)
	if meter.clear(); err != nil {
		return fmt.Errorf("%s: %w", cmp.Or(f.path, syntheticName), err)
	}
	if caution := result.Caution(); caution != "" {
		warn(cmd, "%s", caution)
	}
	made, err := result.Files()
	if err != nil {
		return err
	}
	maps.Copy(files, made)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if err := os.WriteFile(filepath.Join(f.out, name), files[name], 0o666); err != nil {
			return err
		}
	}
	remark(cmd, "wrote %s", filepath.Join(f.out, experiment.ReportFile))
	return writeClaims(cmd, result)
}

// network also returns the files that go with it.
func (f *experimentFlags) network(cmd *cobra.Command) (network experiment.Network, files map[string][]byte, err error) {
	// A network file takes no seed, and the experiment does.
	if f.Seed = f.options.Edges.Seed; !f.options.Edges.Weight.IsRange() {
		f.options.Edges.Seed = 0
	}
	var source *social.Source
	network, files = experiment.Network{Name: filepath.Base(f.path)}, map[string][]byte{}
	if cmd.Flags().Changed("network") {
		f.options.Owner, f.options.NameOwner = f.owner, true
		source, err = f.read(cmd, f.path)
	} else {
		if slices.ContainsFunc([]string{"scale", "undirected", "level", "weight"}, cmd.Flags().Changed) {
			return network, nil, misuse{errors.New("--scale, --undirected, --level and --weight say how to read a file: give it with --network")}
		}
		list := experiment.Synthetic(f.Seed)
		network.Name, network.Synthetic, files[syntheticFile], f.owner = syntheticName, true, []byte(list), cmp.Or(f.owner, experiment.SyntheticOwner)
		source, err = social.Convert(syntheticName, strings.NewReader(list), social.Options{})
	}
	if err != nil {
		return network, nil, err
	}
	f.Owner, network.Groups, network.People = f.owner, source.Groups, source.People
	network.Undirected = f.options.Edges.Undirected || source.Undirected
	return network, files, nil
}

func writeClaims(cmd *cobra.Command, result *experiment.Result) error {
	out := newPage(cmd)
	out.line("%s", result.Summary())
	out.line("")
	rows := [][]string{{"claim", "verdict", "runs", "median", "measure and test"}}
	for _, c := range result.Claims() {
		rows = append(rows, []string{c.Says, c.Verdict, fmt.Sprintf("%d of %d", c.Held, c.Runs), cmp.Or(c.Median, "-"), c.Measure + ": " + c.Test})
	}
	out.table(rows)
	return out.Flush()
}
