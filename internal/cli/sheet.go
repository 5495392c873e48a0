package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"mcadmin/internal/files"
	"mcadmin/internal/fleet/sheets"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/sheet"
	"mcadmin/internal/workspace"
)

func (a *app) sheet() *cobra.Command {
	return parent("sheet", "Import and export spreadsheets", a.importSheet(), a.exportSheet(), a.sheetTemplate())
}

var sheetControls = sheets.Controls{
	Encoding: "--encoding", Tab: "--tab", Column: "--column 'HEADING=FIELD'", Domain: "--domain",
	RemoveOthers: "--remove-others", SkipHidden: "--skip-hidden", Replace: "--replace",
}

// sheetImport is the flags of `sheet import`.
type sheetImport struct {
	encoding, domain, prefer, problems string
	columns                            []string
	headingRow                         int
	dryRun, suspend, afresh            bool
	choices                            sheets.Choices
	options                            sheets.Options
}

func (a *app) importSheet() *cobra.Command {
	var in sheetImport
	c := a.command(spec{
		use: "import FILE", short: "Apply a roster (group, member, ...) or a user sheet (user, role, ...), wholly or not at all", access: creates,
		examples: "sheet import roster.xlsx --dry-run\nsheet import users.csv\n" +
			"sheet import staff.csv --column 'Login=user' --column 'Phone=skip' --domain example.org --complete 'County Fire'",
	}, func(args []string) error { return in.run(a, args[0]) })
	f := c.Flags()
	f.StringVar(&in.encoding, "encoding", "", "the `NAME` of a CSV file's encoding, such as windows-1250")
	f.StringArrayVar(&in.choices.Tabs, "tab", nil, "read the tab with this `NAME`, and not all that are visible; may be repeated")
	f.IntVar(&in.headingRow, "heading-row", 0, "the `NUMBER` of the row with the headings")
	f.StringArrayVar(&in.columns, "column", nil, "say what a column holds, as `HEADING=FIELD`, or HEADING=skip; may be repeated")
	f.StringVar(&in.domain, "domain", "", "complete bare names with this domain `NAME`, or numbers with tel:")
	f.BoolVar(&in.afresh, "afresh", false, "do not use the columns and the domain of the last file with these headings")
	f.BoolVar(&in.options.RemoveOthers, "remove-others", false, "take out the members that a roster lacks, and the items that a list cell lacks")
	f.BoolVar(&in.options.SkipHidden, "skip-hidden", false, "leave out hidden and filtered rows")
	f.BoolVar(&in.options.Replace, "replace", false, "apply every filled cell of an export, and not only those that were edited")
	f.StringVar(&in.prefer, "prefer", "", "settle cells that both sides have changed for this `SIDE`: sheet or workspace")
	f.StringVar(&in.options.CompleteFor, "complete", "", "the sheet lists all of this `ORGANISATION`: name those who are missing from it")
	f.BoolVar(&in.suspend, "suspend-missing", false, "suspend those whom --complete finds missing")
	f.StringVar(&in.problems, "problems", "", "if the sheet is refused, save it as this `FILE` with a column that says what is wrong")
	return dryRunFlag(c, &in.dryRun)
}

// check reads the flags that need more than copying.
func (in *sheetImport) check(path string) (err error) {
	in.choices.Controls = sheetControls
	in.choices.HeadingRows = map[string]int{"": in.headingRow}
	in.choices.SkipUnknown = in.columns != nil
	in.choices.Columns = map[string]string{}
	for _, column := range in.columns {
		at := strings.LastIndexByte(column, '=')
		if at < 0 {
			return fmt.Errorf("--column %q: write HEADING=FIELD, or HEADING=skip", column)
		}
		in.choices.Columns[column[:at]] = column[at+1:]
	}
	in.options.Prefer = sheets.Side(in.prefer)
	switch {
	case in.prefer != "" && in.options.Prefer != sheets.SheetSide && in.options.Prefer != sheets.WorkspaceSide:
		return fmt.Errorf("--prefer %q: write sheet or workspace", in.prefer)
	case in.suspend && in.options.CompleteFor == "":
		return errors.New("--suspend-missing needs --complete, with the organisation that the sheet lists")
	case in.problems != "" && sameFile(in.problems, path):
		return errors.New("--problems needs another file than the sheet itself")
	case in.problems != "":
		if _, err := sheet.FormatOf(in.problems, sheet.CSV, sheet.XLSX); err != nil {
			return err
		}
	}
	in.options.Suspend = func(string) bool { return in.suspend }
	in.choices.Domain, err = sheets.ParseDomain(in.domain)
	return err
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

func (in *sheetImport) understand(a *app, path string) (*sheets.Layout, error) {
	encoding, err := plaintext.EncodingNamed(in.encoding)
	if err = errors.Join(err, in.check(path)); err != nil {
		return nil, usageError{err}
	}
	book, err := sheet.Read(path, encoding)
	if errors.As(err, new(*plaintext.EncodingError)) {
		return nil, fmt.Errorf("%w, or name its encoding with --encoding", err)
	} else if err != nil {
		return nil, err
	}
	choices, recalled := in.choices, false
	if !in.afresh {
		if choices, recalled, err = sheets.Recall(a.ctx, a.w, book, choices); err != nil {
			return nil, err
		}
	}
	layout, err := sheets.Understand(path, book, choices)
	if err != nil {
		return nil, usageError{err}
	}
	for heading := range in.choices.Columns {
		if layout.Lacks(heading) {
			return nil, usagef("%s: no column is headed %q", path, heading)
		}
	}
	if recalled {
		a.note("As for the last file with these headings: %s. To start anew, use --afresh.", choices.Beyond(in.choices))
	}
	for _, line := range layout.Summary() {
		a.say("%s", line)
	}
	return layout, nil
}

func (in *sheetImport) run(a *app, path string) error {
	layout, err := in.understand(a, path)
	if err != nil {
		return err
	}
	in.options.Progress = a.progress()
	var result sheets.Result
	err = a.change("Import "+filepath.Base(path), in.dryRun, func(tx *workspace.Tx) (err error) {
		result, err = sheets.Import(tx, layout, in.options)
		return err
	})
	if refusal := (*sheets.Refusal)(nil); errors.As(err, &refusal) {
		return in.explain(a, layout, refusal)
	} else if err != nil {
		return err
	}
	in.nameMissing(a, result.Missing)
	if in.dryRun {
		return nil
	}
	return sheets.Remember(a.ctx, a.w, layout)
}

func (in *sheetImport) nameMissing(a *app, missing []sheets.Person) {
	if in.options.CompleteFor == "" {
		return
	}
	a.say("%d of %s missing from the sheet", len(missing), in.options.CompleteFor)
	for _, person := range missing {
		a.say("  %s  %s", person.ID, person.Name)
	}
	switch {
	case len(missing) == 0:
	case !in.suspend:
		a.say("They are left as they are. To suspend them, add --suspend-missing.")
	case !in.dryRun && in.options.Prefer != sheets.WorkspaceSide: // which may have spared some
		a.say("They are suspended once you push.")
	}
}

// explain adds to a refusal what may have caused it and what to do next.
func (in *sheetImport) explain(a *app, layout *sheets.Layout, refusal *sheets.Refusal) error {
	for _, warning := range layout.Warnings() {
		a.note("%s", warning)
	}
	var advice, saving error
	if len(refusal.Clashes()) > 0 {
		advice = errors.New("nothing was imported; to settle each clash, edit its cell, or add --prefer sheet or --prefer workspace")
	}
	if in.problems != "" && refusal.InRows() {
		saving = writeSheet(in.problems, refusal.Formats(), func(out sheet.Writer) error { return refusal.Write(out, in.options) })
		if saving == nil {
			a.say("%s says what is wrong in each row", in.problems)
		}
	}
	return errors.Join(refusal, advice, saving)
}

func writeSheet(path string, formats []sheet.Format, fill func(sheet.Writer) error) error {
	format, err := sheet.FormatOf(path, formats...)
	if err != nil {
		return usageError{err}
	}
	return files.Write(path, func(file io.Writer) error { return sheet.Write(file, format, fill) })
}
