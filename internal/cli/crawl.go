package cli

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/kith-trust/kith/internal/fetch"
	"github.com/kith-trust/kith/internal/server"
	"github.com/kith-trust/kith/internal/social"
	"github.com/kith-trust/kith/internal/social/crawl"
	"github.com/kith-trust/kith/trust/netfile"
)

type crawlFlags struct {
	sourceFlags
	crawl    crawl.Options
	maxBytes int
	allowed  []netip.Prefix
}

func (f *crawlFlags) add(cmd *cobra.Command) {
	addNumber := func(target *int, name, usage string, initial, least, most int) {
		*target = initial
		addFlag(cmd, name, "N", fmt.Sprintf("%s (default %d)", usage, initial), func(text string) (err error) {
			if *target, err = strconv.Atoi(text); err != nil || *target < least || *target > most {
				return fmt.Errorf("give a whole number from %d to %d", least, most)
			}
			return nil
		})
	}
	addNumber(&f.crawl.Depth, "depth", "read the profiles of people up to N steps away", 2, 0, 1000)
	f.sourceFlags.add(cmd)
	f.crawl.Interval = time.Second
	addFlag(cmd, "rate", "N", "at most N requests a second to each host (default 1)", func(text string) error {
		rate, err := strconv.ParseFloat(text, 64)
		if err != nil || !(rate >= 0.001 && rate <= 1000) {
			return errors.New("give a number from 0.001 to 1000")
		}
		f.crawl.Interval = time.Duration(float64(time.Second) / rate)
		return nil
	})
	addNumber(&f.crawl.MaxDocuments, "max-documents", "ask for at most N documents", 1000, 1, 1_000_000)
	addNumber(&f.maxBytes, "max-bytes", "skip a document of more than N bytes", 4<<20, 1, 256<<20)
	addNumber(&f.crawl.MaxLinks, "max-links", "keep at most N contacts of each document", 5000, 1, 1_000_000)
	addList(cmd, "allow-fetch", "CIDR", "also reach this private range", func(text string) error {
		allowed, err := server.ParseRange(text)
		f.allowed = append(f.allowed, allowed)
		return err
	})
}

func crawlCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "crawl ADDRESS",
		Short: "Follow the links of a FOAF profile, and write the network they make",
		Long: `Follow the links of a FOAF profile, and write the network they make on standard
output. Each document speaks for its own subject alone.

The crawl honours robots.txt, and reaches only the public internet unless
--allow-fetch says more. Contacts get no grant unless --level or --weight asks, or
a profile carries ratings. Ctrl-C writes what was read so far.`,
		Example: `  kith crawl https://example.org/foaf.rdf > network.yaml
  kith crawl --depth 3 --weight 0.5:1 --seed 7 https://example.org/foaf.rdf`,
		Args:              oneArgument("address"),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	cmd.Flags().SortFlags = false
	var flags crawlFlags
	format := addFormat(cmd, "yaml", "json")
	flags.add(cmd)

	cmd.RunE = running(func(cmd *cobra.Command, args []string) error {
		ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
		defer stop()
		context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once
		source, err := flags.run(ctx, cmd, args[0])
		if err != nil {
			return err
		}
		write := netfile.WriteYAML
		if *format == "json" {
			write = netfile.WriteJSON
		}
		if err := write(cmd.OutOrStdout(), source.Network()); err != nil || ctx.Err() == nil {
			return err
		}
		return errors.New("interrupted: the network holds what was read so far")
	})
	return cmd
}

func (f *crawlFlags) run(ctx context.Context, cmd *cobra.Command, address string) (*social.Source, error) {
	meter, last := newMeter(cmd), crawl.Progress{}
	f.crawl.Fetcher, f.crawl.MaxBytes = fetch.New(f.allowed), int64(f.maxBytes)
	f.crawl.Progress = func(p crawl.Progress) {
		last = p
		meter.show(fmt.Sprintf("depth %d: %d read, %d failed, %d waiting", p.Depth, p.Read, p.Failed, p.Waiting), ": "+p.Address)
	}
	found, err := crawl.Run(ctx, address, f.crawl)
	meter.clear()
	if err != nil {
		return nil, err
	}
	source, err := social.FromBook(found, f.options)
	if err != nil {
		return nil, err
	}
	warnAll(cmd, source.Warnings)
	remark(cmd, "read %s, and %d failed: %s, %s", count(last.Read, "document", "documents"), last.Failed,
		count(source.Counts.People, "person", "people"), count(source.Counts.Grants, "grant", "grants"))
	return source, nil
}
