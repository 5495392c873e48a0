// Package cli is the command line. It calls the same functions as the window.
package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"mcadmin/internal/connection"
	"mcadmin/internal/exchange"
	"mcadmin/internal/launch"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Program is what the commands need from outside.
type Program struct {
	Version  string
	In       io.Reader
	Out, Err io.Writer
	// Window runs the window until it is closed.
	Window func(context.Context, launch.Request) error
	// NoWindow says why there can be none, or is nil.
	NoWindow error
}

// The exit statuses.
const (
	exitDone    = 0
	exitRefused = 1
	exitUsage   = 2
)

// errReported ends a command that has itself said what is wrong.
var errReported = errors.New("reported")

// usageError is a mistake in how the program was called, or a reason why it could not run at all.
type usageError struct{ error }

func (u usageError) Unwrap() error { return u.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// app is one run of the program.
type app struct {
	Program
	ctx      context.Context
	out      *bufio.Writer
	path     string
	readOnly bool
	json     bool
	started  bool // the command line was understood
	// acceptMissing is the flag of pull and push.
	acceptMissing bool
	w             *workspace.Workspace
}

// Run runs a command line and returns its exit status.
func Run(ctx context.Context, program Program, args []string) int {
	a := &app{Program: program, ctx: ctx, out: bufio.NewWriter(program.Out)}
	root := a.root()
	root.SetArgs(append([]string{}, shieldSouthernPoint(args)...))
	err := work.Guard(root.Execute)
	if a.w != nil {
		err = errors.Join(err, a.w.Close())
	}
	if err = errors.Join(err, a.out.Flush()); err == nil {
		return exitDone
	}
	if !errors.Is(err, errReported) {
		a.note("mcadmin: %v", err)
	}
	switch {
	case !a.started:
		a.note("Try `mcadmin --help`.")
	case errors.As(err, new(usageError)), errors.As(err, new(*workspace.FileError)), errors.As(err, new(*model.FieldError)), errors.As(err, new(*fs.PathError)),
		errors.Is(err, workspace.ErrNotFound), errors.Is(err, connection.ErrNoServer), errors.Is(err, connection.ErrSignedOut), errors.Is(err, context.Canceled), exchange.Hopeless(err):
	default:
		return exitRefused
	}
	return exitUsage
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use: "mcadmin", Version: a.Version, SilenceErrors: true, SilenceUsage: true,
		Short: "Administer mission-critical push-to-talk: user profiles, groups and the service configuration",
		Long: `mcadmin edits 3GPP user profiles, groups and the service configuration, keeps drafts offline,
and synchronises them with a server over XCAP. With no command it opens the window.

DOC    is profile:ID, profile:ID#INDEX, group:ID, service, KIND:ID for another kind, or an XCAP document selector.
KIND   is profile, group, service, location, ue-init or ue, or mcvideo- or mcdata- before profile, service or ue.
FIELD  is element names joined by /, with @name for an attribute and entry[ID] for a list item.
       Leading steps may be left out: allow-regroup, adhoc-group-call/hang-time.

Exit status: 0 done; 1 errors found, a conflict, or something refused; 2 wrong usage or could not run.`,
		Example: "  mcadmin demo\n  mcadmin config cms https://cms.example.org/xcap-root\n  mcadmin pull " + exampleUser + "\n  mcadmin set " + exampleUser + " allow-emergency-group-call=true\n  mcadmin push",
		RunE: func(*cobra.Command, []string) error {
			a.started = true
			if a.NoWindow != nil {
				return usageError{a.NoWindow}
			}
			return a.Window(a.ctx, launch.Request{Version: a.Version, Path: cmp.Or(a.path, os.Getenv("MCADMIN_WORKSPACE")), ReadOnly: a.readOnly})
		},
	}
	root.PersistentFlags().StringVarP(&a.path, "workspace", "w", "",
		"the workspace `FILE` (default: $MCADMIN_WORKSPACE, else one in your data folder; the window prefers the one it had open last)")
	root.PersistentFlags().BoolVar(&a.readOnly, "read-only", false, "supervisor mode: nothing can be edited or pushed")
	root.SetOut(a.out)
	root.SetErr(a.Err)
	for _, group := range []struct {
		title    string
		commands []*cobra.Command
	}{
		{"Getting started", []*cobra.Command{a.demo(), a.serve(), a.config(), a.login(), a.logout(), a.test()}},
		{"Files", []*cobra.Command{a.importFiles(), a.export(), a.bundle(), a.validate(), a.sheet(), a.area(), a.team(), a.backup(), a.restore()}},
		{"Looking", []*cobra.Command{a.list(), a.status(), a.cat(), a.get(), a.diff(), a.plan(), a.log(), a.devices(), a.fields()}},
		{"Editing", []*cobra.Command{a.create(), a.rm(), a.set(), a.unset(), a.add(), a.remove(), a.fix(), a.revert(), a.step(workspace.Undo), a.step(workspace.Redo), a.bulk(), a.role(), a.place(), a.rename(), a.retire(), a.suspend(), a.resume()}},
		{"Synchronising", []*cobra.Command{a.pull(), a.push(), a.takeBack(), a.resolve()}},
		{"Reviewing", []*cobra.Command{a.members(), a.groups(), a.matrix(), a.review(), a.requests(), a.whoCan(), a.can(), a.report()}},
	} {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title + ":"})
		for _, command := range group.commands {
			command.GroupID = group.title
			root.AddCommand(command)
		}
	}
	return root
}

const (
	exampleID    = "sip:engine-4@example.org"
	exampleUser  = "profile:" + exampleID
	exampleGroup = "group:sip:fire-west@example.org"
)

// access is what a command needs of the workspace.
type access int

const (
	none    access = iota
	reads          // it must exist
	creates        // it is made if it is missing
)

// spec describes a command. Its arguments are counted from use, where [X] is optional and X... repeats.
type spec struct {
	use, short, examples string
	access               access
	lists                bool // it takes --json
}

func (a *app) command(s spec, run func(args []string) error) *cobra.Command {
	words := strings.Fields(s.use)[1:]
	least, most := 0, len(words)
	for _, word := range words {
		if !strings.HasPrefix(word, "[") {
			least++
		}
		if strings.Contains(word, "...") {
			most = 1 << 30
		}
	}
	c := &cobra.Command{
		Use: s.use, Short: s.short, Example: "  mcadmin " + strings.ReplaceAll(s.examples, "\n", "\n  mcadmin "),
		Args: func(c *cobra.Command, args []string) error {
			if len(args) < least || len(args) > most {
				return fmt.Errorf("usage: %s", c.UseLine())
			}
			return nil
		},
		ValidArgsFunction: a.completer(words),
		RunE: func(_ *cobra.Command, args []string) error {
			a.started = true
			if err := a.open(s.access); err != nil {
				return err
			}
			return run(args)
		},
	}
	if s.lists {
		c.Flags().BoolVar(&a.json, "json", false, "print JSON")
	}
	return c
}

// parent is a command that only holds others.
func parent(name, short string, commands ...*cobra.Command) *cobra.Command {
	c := &cobra.Command{Use: name, Short: short, RunE: func(c *cobra.Command, _ []string) error {
		return fmt.Errorf("%s needs one of its commands; see `%[1]s --help`", c.CommandPath())
	}}
	for _, command := range commands {
		c.Example = strings.TrimPrefix(c.Example+"\n"+command.Example, "\n")
		c.AddCommand(command)
	}
	return c
}

func (a *app) workspacePath() string { return cmp.Or(a.path, workspace.DefaultPath()) }

func (a *app) open(need access) (err error) {
	if need == none || a.w != nil {
		return nil
	}
	a.w, err = workspace.Open(a.ctx, a.workspacePath(), workspace.Options{Create: need == creates, ReadOnly: a.readOnly})
	if err == nil {
		a.w.OnWarnings(a.warn)
	}
	return err
}

// ref reads a DOC argument.
func (a *app) ref(text string) (model.Ref, error) {
	ref, err := model.ParseRef(text)
	if err != nil {
		return ref, usageError{err}
	}
	if ref, err = a.w.Resolve(a.ctx, ref); err != nil {
		return ref, usageError{err}
	}
	return ref, nil
}

func (a *app) refs(texts []string) (refs []model.Ref, err error) {
	refs = make([]model.Ref, len(texts))
	for i := 0; err == nil && i < len(texts); i++ {
		refs[i], err = a.ref(texts[i])
	}
	return refs, err
}

func (a *app) document(text string) (model.Ref, *model.Document, error) {
	ref, err := a.ref(text)
	if err != nil {
		return ref, nil, err
	}
	doc, err := a.w.Document(a.ctx, ref)
	return ref, doc, err
}

// bareID accepts an ID with or without its kind in front.
func bareID(text string) string {
	if ref, err := model.ParseRef(text); err == nil && (ref.Kind == model.KindProfile || ref.Kind == model.KindGroup) {
		return ref.ID
	}
	return text
}
