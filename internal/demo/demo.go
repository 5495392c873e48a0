// Package demo sets up a practice server and a workspace of its own, filled with the example organisation.
package demo

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strconv"

	"mcadmin/internal/exchange"
	"mcadmin/internal/practice"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Demo is a running demonstration. Nothing of it outlasts Close.
type Demo struct {
	Workspace *workspace.Workspace
	Server    *practice.Server

	dir string
}

// Start starts the server, and pulls everything on it into a temporary workspace.
func Start(ctx context.Context) (*Demo, error) {
	d := &Demo{}
	if err := d.start(ctx); err != nil {
		return nil, errors.Join(err, d.Close())
	}
	return d, nil
}

func (d *Demo) start(ctx context.Context) (err error) {
	if d.dir, err = os.MkdirTemp("", "mcadmin-demo-"); err != nil {
		return err
	}
	if d.Server, err = practice.Open(ctx, practice.Options{}); err != nil {
		return err
	}
	root, err := d.Server.Listen(ctx, "127.0.0.1:0")
	if err = errors.Join(err, d.Server.SeedExample(ctx)); err != nil {
		return err
	}
	if d.Workspace, err = workspace.Open(ctx, filepath.Join(d.dir, "demo.db"), workspace.Options{Create: true}); err != nil {
		return err
	}
	if err := d.Workspace.Configure(ctx, map[workspace.Key]string{workspace.KeyCMS: root, workspace.KeyAuthor: "Demo"}); err != nil {
		return err
	}
	session, err := exchange.Connect(ctx, d.Workspace, nil)
	if err != nil {
		return err
	}
	defer session.Close()
	refs, err := session.Discover(ctx, "")
	if err == nil {
		_, err = session.Pull(ctx, refs, false)
	}
	if err != nil {
		return err
	}
	return d.addRoles(ctx)
}

// Clash changes one user here and, as a colleague would, differently on the server, and pulls. It returns the user.
func (d *Demo) Clash(ctx context.Context) (model.Ref, error) {
	ref, table := practice.ExampleUser("Engine 2"), model.TableOf(model.KindProfile)
	doc, err := d.Workspace.Document(ctx, ref)
	if err != nil {
		return ref, err
	}
	priority := table.MustField("Priority")
	now, _ := strconv.Atoi(doc.Get(priority).Text)
	set := func(path, value string) model.Edit { return model.Set{Field: table.MustField(path), Value: value} }
	mine := model.Batch{What: "Raise the priority of Engine 2", Edits: []model.Edit{set("Priority", strconv.Itoa((now+20)%256)), set("allow-adhoc-group-call", "true")}}
	if _, err := d.Workspace.Edit(ctx, ref, mine); err != nil {
		return ref, err
	}
	if err := d.Server.Edit(ctx, ref, set("Priority", strconv.Itoa((now+45)%256)), set("MaxAffiliationsN2", "12")); err != nil {
		return ref, err
	}
	session, err := exchange.Connect(ctx, d.Workspace, nil)
	if err != nil {
		return ref, err
	}
	defer session.Close()
	_, err = session.Pull(ctx, []model.Ref{ref}, false)
	return ref, err
}

// Close stops the server and removes the workspace.
func (d *Demo) Close() (err error) {
	if d.Workspace != nil {
		err = d.Workspace.Close()
	}
	if d.Server != nil {
		err = errors.Join(err, d.Server.Close())
	}
	return errors.Join(err, os.RemoveAll(d.dir))
}
