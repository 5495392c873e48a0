package sheetfiles

import (
	"context"
	"errors"
	"path/filepath"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/sheets"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/sheet"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/store"
)

// The labels of the import dialog's controls.
const (
	encodingLabel     = "Encoding"
	domainLabel       = "Domain for bare names"
	readTabLabel      = "Read this tab"
	removeOthersLabel = "Remove unlisted memberships"
	skipHiddenLabel   = "Leave out hidden rows"
	replaceLabel      = "Apply unedited cells too"
)

var controls = sheets.Controls{
	Encoding: quoted(encodingLabel), Tab: quoted(readTabLabel), Column: "the button under its heading", Domain: quoted(domainLabel),
	RemoveOthers: quoted(removeOthersLabel), SkipHidden: quoted(skipHiddenLabel), Replace: quoted(replaceLabel),
}

func quoted(text string) string { return "“" + text + "”" }

// file is a spreadsheet that has been read.
type file struct {
	path          string
	book          *sheet.Book
	choices       sheets.Choices
	recalled      bool
	organisations []string
	usualDomain   sheets.Domain
}

func (f file) name() string { return filepath.Base(f.path) }

// Import reads a roster or a user sheet, shows what was understood of it, and applies it after a preview.
func (s *Sheets) Import(path string) { s.open(path, plaintext.Encoding{}) }

func (s *Sheets) open(path string, encoding plaintext.Encoding) {
	s.read(path, encoding, func(f file, err error) {
		if errors.As(err, new(*plaintext.EncodingError)) {
			s.askEncoding(path, err)
		} else if !s.Screen.Failed("The sheet cannot be read", err) {
			newImportDialog(s, f).show()
		}
	})
}

func (s *Sheets) read(path string, encoding plaintext.Encoding, done func(file, error)) {
	f, w := file{path: path}, s.Store.Workspace
	store.Task(s.Store, "Reading "+f.name(), func(ctx context.Context, _ work.Progress) (_ file, err error) {
		if f.book, err = sheet.Read(path, encoding); err != nil {
			return f, err
		}
		if f.organisations, _, err = w.FilterChoices(ctx); err != nil {
			return f, err
		}
		if f.usualDomain, err = sheets.UsualDomain(ctx, w); err != nil {
			return f, err
		}
		f.choices, f.recalled, err = sheets.Recall(ctx, w, f.book, sheets.Choices{SkipUnknown: true, Controls: controls})
		return f, err
	}, done)
}

func (s *Sheets) askEncoding(path string, cause error) {
	choice := newEncodingChoice(nil)
	s.Screen.Ask("Which encoding is "+filepath.Base(path)+" in?", "Read it", func() error {
		if choice.SelectedIndex() < 0 {
			return errors.New("choose an encoding")
		}
		s.Jobs.Later(func() { s.open(path, plaintext.Encodings()[choice.SelectedIndex()]) })
		return nil
	}, look.Body(cause.Error()+", or choose its encoding here."),
		parts.Labelled(encodingLabel, choice, "You will see the first rows before anything changes."))
}

// newEncodingChoice lists the encodings in the order of plaintext.Encodings.
func newEncodingChoice(changed func(string)) *look.Select {
	var names []string
	for _, encoding := range plaintext.Encodings() {
		names = append(names, encoding.String())
	}
	return look.NewSelect(encodingLabel, names, changed)
}

// attempt is an import whose choices have been made.
type attempt struct {
	*Sheets
	dialog  *importDialog
	layout  *sheets.Layout
	options sheets.Options
}

func (a attempt) change(tx *workspace.Tx, progress work.Progress) (sheets.Result, error) {
	a.options.Progress = progress
	return sheets.Import(tx, a.layout, a.options)
}

// start leads to the preview, by way of whatever has to be asked first.
func (a attempt) start() {
	a.dialog.makeWay()
	if a.options.CompleteFor == "" {
		a.preview()
		return
	}
	w := a.Store.Workspace
	store.Task(a.Store, "Checking "+a.layout.File, func(ctx context.Context, progress work.Progress) (result sheets.Result, err error) {
		_, err = w.DryRun(ctx, 0, func(tx *workspace.Tx) (err error) {
			result, err = a.change(tx, progress)
			return err
		})
		return result, err
	}, func(result sheets.Result, err error) {
		switch {
		case a.refused(err):
		case len(result.Missing) > 0:
			a.askAboutLeavers(result.Missing)
		default:
			a.preview()
		}
	})
}

// refused shows why an attempt has failed, over the dialog, and reports whether it has.
func (a attempt) refused(err error) bool {
	if err == nil {
		return false
	}
	a.dialog.show()
	var refusal *sheets.Refusal
	switch {
	case !errors.As(err, &refusal):
		a.Screen.Failed("Nothing was changed", err)
	case len(refusal.Clashes()) == len(refusal.Problems):
		a.askAboutClashes(refusal.Problems)
	default:
		a.showProblems(refusal)
	}
	return true
}

func (a attempt) preview() {
	previewer := *a.Preview
	previewer.Refused = a.refused
	previewer.Show("Import "+a.layout.File, func(tx *workspace.Tx, progress work.Progress) error {
		_, err := a.change(tx, progress)
		return err
	}, a.finish)
}

func (a attempt) finish() {
	a.dialog.hide()
	w := a.Store.Workspace
	a.Jobs.Do(func(ctx context.Context) error { return sheets.Remember(ctx, w, a.layout) }, func(err error) {
		a.Screen.Failed("The sheet went in, but its columns will not be remembered", err)
	})
}
