package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"mcadmin/internal/files"
	"mcadmin/internal/fleet/checks"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func (a *app) importFiles() *cobra.Command {
	var options files.ImportOptions
	s := spec{use: "import PATH...", short: "Read documents from files, folders or zip archives", access: creates}
	s.examples = "import profiles/ groups.zip service.xml\nimport --replace service.xml"
	c := a.command(s, func(args []string) error {
		options.Progress = a.progress()
		result, err := files.Import(a.ctx, a.w, expandOnWindows(args), options)
		if err != nil {
			return err
		}
		for _, problem := range result.Refused {
			a.note("%s: %s", problem.Place(), problem.Message)
		}
		a.say("%s", result)
		return refuseIf(len(result.Refused)+result.Conflicts > 0)
	})
	c.Flags().BoolVar(&options.Replace, "replace", false, "take each file whole, also where its document has changed since it was exported")
	return c
}

func (a *app) export() *cobra.Command {
	var drafts bool
	c := a.command(spec{use: "export DIR [DOC...]", short: "Write documents as they are now, one file each", access: reads, examples: "export out/\nexport out/ --drafts"}, func(args []string) error {
		refs, err := a.refs(args[1:])
		if err != nil {
			return err
		}
		entries, err := a.w.List(a.ctx, workspace.Filter{Pending: drafts})
		if len(refs) > 0 {
			entries = slices.DeleteFunc(entries, func(e workspace.Entry) bool { return !slices.Contains(refs, e.Ref) })
		}
		if err != nil {
			return err
		}
		written, err := files.Export(a.ctx, a.w, args[0], entries, a.progress())
		a.say("%d written to %s", written, args[0])
		return err
	})
	c.Flags().BoolVar(&drafts, "drafts", false, "only documents with drafts")
	return c
}

func (a *app) validate() *cobra.Command {
	var release int
	c := a.command(spec{use: "validate [PATH...]", short: "Check files, or the whole workspace", lists: true, examples: "validate\nvalidate profiles/ --json"}, func(args []string) error {
		problems, err := a.problems(expandOnWindows(args), model.Release(release))
		if err != nil {
			return err
		}
		counts := map[model.Severity]int{}
		unchecked := 0
		for _, p := range problems {
			severity := p.Severity
			switch p.Rule {
			case checks.RuleNotLoaded:
				severity = "note"
			case schema.RuleNotChecked:
				severity = "note"
				unchecked++
			}
			counts[severity]++
			if !a.json {
				a.say("%s: %s: %s", p.Place(), severity, harmless(p.Message, ""))
			}
		}
		if a.json {
			err = emit(a, append([]workspace.Problem{}, problems...))
		}
		summary := fmt.Sprintf("errors: %d, warnings: %d", counts[model.Error], counts[model.Warning])
		if unchecked > 0 {
			summary += fmt.Sprintf(", not checked: %d", unchecked)
		}
		a.note("%s", summary)
		return errors.Join(err, refuseIf(counts[model.Error] > 0))
	})
	c.Flags().IntVar(&release, "release", 0, "check files against Release `18` or 19 (default: the workspace's)")
	return c
}

func (a *app) problems(paths []string, release model.Release) ([]workspace.Problem, error) {
	if len(paths) == 0 {
		if err := a.open(reads); err != nil {
			return nil, err
		}
		return checks.Validate(a.ctx, a.w)
	}
	if release == 0 {
		settings, err := a.settingsIfAny()
		release = settings.Release()
		if err != nil {
			return nil, err
		}
	}
	if release != model.Release18 && release != model.Release19 {
		return nil, usagef("the release is 18 or 19, not %d", release)
	}
	return files.Validate(a.ctx, paths, release)
}

func dryRunFlag(c *cobra.Command, dryRun *bool) *cobra.Command {
	c.Flags().BoolVar(dryRun, "dry-run", false, "show what would change, and change nothing")
	return c
}
