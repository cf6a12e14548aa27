package cli

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/kith-trust/kith/internal/social"
	"github.com/kith-trust/kith/internal/social/foaf/profile"
	"github.com/kith-trust/kith/trust/netfile"
)

func convertCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "convert FILE",
		Short: "Write contacts, a graph or a network file as a network file",
		Long: `Write contacts, a graph or a network file as a network file, on standard output.

The kind of file is told by its content: vCard, a CSV from Google, Outlook,
Thunderbird, LinkedIn or Mastodon, Facebook's export, FOAF, GraphML, SNAP's
circles, an edge list or a network file. An export may be in its zip or tar.

A personal export needs --owner. Knowing someone is not trusting them, so contacts
get no grant unless --level or --weight asks, or the file carries ratings. What was
skipped goes to standard error.

--format turtle or rdfxml writes the owner's block as a FOAF profile.`,
		Example: `  kith convert --format json examples/network.yaml
  kith convert --owner alice --level busy contacts.vcf > network.yaml
  kith convert --scale 10 ratings.csv > network.yaml
  kith convert --owner alice --format turtle examples/network.yaml`,
		Args: oneArgument("file"),
	}
	cmd.Flags().SortFlags = false
	var flags networkFlags
	format := addFormat(cmd, "yaml", "json", "turtle", "rdfxml")
	flags.addPerson(cmd, &flags.options.Owner, "owner", "whose export it is, or a person whom the file must have")
	flags.sourceFlags.add(cmd)

	cmd.RunE = running(func(cmd *cobra.Command, args []string) error {
		writeProfile := profileWriters[*format]
		if writeProfile != nil && flags.options.Owner == "" {
			return misuse{errors.New("a FOAF profile is one person's: say whose with --owner")}
		}
		source, err := flags.read(cmd, args[0])
		if err != nil {
			return err
		}
		if err := checkOwner(source, args[0]); err != nil {
			return err
		}
		network := source.Network()
		switch {
		case writeProfile != nil:
			return writeProfile(cmd.OutOrStdout(), profile.Profile{Name: source.Owner, Block: network.People[source.Owner]})
		case *format == "json":
			return netfile.WriteJSON(cmd.OutOrStdout(), network)
		}
		return netfile.WriteYAML(cmd.OutOrStdout(), network)
	})
	return cmd
}

var profileWriters = map[string]func(io.Writer, profile.Profile) error{"turtle": profile.WriteTurtle, "rdfxml": profile.WriteRDFXML}

// checkOwner is for a network file or an edge list. Other readers find the owner themselves.
func checkOwner(source *social.Source, path string) error {
	if source.Owner == "" || source.Kind != "" {
		return nil
	}
	network, err := source.Snapshot()
	if err != nil {
		return err
	}
	return findOwner(network, path, source.Owner)
}
