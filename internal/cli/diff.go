package cli

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"mcadmin/internal/exchange"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func (a *app) diff() *cobra.Command {
	var from, to int64
	var with string
	c := a.command(spec{use: "diff [DOC...]", short: "Show what drafts change, or compare versions or documents", access: reads, lists: true,
		examples: "diff\ndiff " + exampleUser + " --from 12 --to 40\ndiff " + exampleUser + " --with profile:sip:engine-5@example.org"}, func(args []string) error {
		if from != 0 || to != 0 || with != "" {
			return a.compare(args, workspace.Version(from), workspace.Version(to), with)
		}
		if len(args) == 0 {
			return a.printAllDrafts()
		}
		records, err := a.pending(args)
		if err != nil {
			return err
		}
		return a.printDrafts(records, func(exchange.Draft) {})
	})
	c.Flags().Int64Var(&from, "from", 0, "the earlier version's `NUMBER`, from the log (default: the server's)")
	c.Flags().Int64Var(&to, "to", 0, "the later version's `NUMBER` (default: the present one)")
	c.Flags().StringVar(&with, "with", "", "another `DOC` to compare with")
	return c
}

func (a *app) pending(args []string) ([]workspace.Record, error) {
	refs, err := a.refs(args)
	if err != nil {
		return nil, err
	}
	return exchange.Pending(a.ctx, a.w, refs)
}

func (a *app) compare(args []string, from, to workspace.Version, with string) error {
	if len(args) != 1 {
		return usagef("name one document to compare")
	}
	record, err := a.record(args[0])
	if err == nil && with != "" {
		var other workspace.Record
		if other, err = a.record(with); err == nil && (other.Head == 0 || record.Head == 0) {
			err = fmt.Errorf("%s or %s: %w", args[0], with, workspace.ErrNotFound)
		}
		from, to = record.Head, other.Head
	}
	if err != nil {
		return err
	}
	changes, err := a.w.Compare(a.ctx, cmp.Or(from, record.Reference()), cmp.Or(to, record.Head))
	if errors.Is(err, workspace.ErrStale) {
		return usagef("there is no such version; `mcadmin log` lists them")
	}
	return errors.Join(err, table(a, changes, func(c model.Change) []string { return []string{c.String()} }))
}

// printDrafts prints each draft as soon as it is described, and then calls after with it.
func (a *app) printDrafts(records []workspace.Record, after func(exchange.Draft)) error {
	printer := draftPrinter{a, jsonArray[exchange.Draft]{out: a.out}}
	defer printer.end()
	return exchange.DescribeEach(a.ctx, a.w, records, func(draft exchange.Draft) error {
		defer after(draft)
		return printer.add(draft)
	})
}

// printAllDrafts takes the same memory however many drafts there are.
func (a *app) printAllDrafts() error {
	printer := draftPrinter{a, jsonArray[exchange.Draft]{out: a.out}}
	defer printer.end()
	return a.w.RecordsInParts(a.ctx, workspace.Filter{Pending: true}, func(records []workspace.Record) error {
		return exchange.DescribeEach(a.ctx, a.w, records, printer.add)
	})
}

// draftPrinter prints drafts as text, or as one JSON array.
type draftPrinter struct {
	app   *app
	array jsonArray[exchange.Draft]
}

func (p *draftPrinter) add(draft exchange.Draft) error {
	if p.app.json {
		return p.array.add(draft)
	}
	p.app.printChanges(draft.Ref, draft.Name, string(draft.State), draft.Changes)
	return nil
}

func (p *draftPrinter) end() {
	if p.app.json {
		p.array.end()
	}
}

// jsonArray writes what emit would for a slice, an item at a time. A write that fails is reported when the output is flushed.
type jsonArray[T any] struct {
	out   *bufio.Writer
	items int
}

func (j *jsonArray[T]) add(item T) error {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("  ", "  ")
	if err := encoder.Encode(item); err != nil {
		return err
	}
	lead := ",\n  "
	if j.items == 0 {
		lead = "[\n  "
	}
	j.items++
	_, _ = j.out.WriteString(lead + strings.TrimSuffix(text.String(), "\n"))
	return nil
}

func (j *jsonArray[T]) end() {
	if j.items == 0 {
		_, _ = j.out.WriteString("[]\n")
	} else {
		_, _ = j.out.WriteString("\n]\n")
	}
}
