package ui

import (
	"os"
	"path/filepath"
	"testing"

	"mcadmin/internal/exchange"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
)

// pulledOnce holds the files of a county. Pulling it takes longer than most of the tests that start from it.
var pulledOnce struct{ server, workspace []byte }

// county returns a server with the example organisation, and a workspace that has pulled it some minutes ago at most.
func county(t testing.TB) (*fx.Server, *workspace.Workspace) {
	dir := t.TempDir()
	serverFile := filepath.Join(dir, "server.db")
	workspaceFile := filepath.Join(dir, "test.db")
	if pulledOnce.server == nil {
		storeCounty(t)
	}
	fx.Check(t, os.WriteFile(serverFile, pulledOnce.server, 0o600))
	fx.Check(t, os.WriteFile(workspaceFile, pulledOnce.workspace, 0o600))
	server := fx.Serve(t, practice.Options{File: serverFile})
	w := fx.Open(t, workspaceFile)
	fx.Check(t, w.Configure(t.Context(), map[workspace.Key]string{workspace.KeyCMS: server.Root}))
	return server, w
}

func storeCounty(t testing.TB) {
	file := filepath.Join(t.TempDir(), "server.db")
	server := fx.Serve(t, practice.Options{File: file}, fx.Example()...)
	w := pullAll(t, server)
	fx.Check(t, w.Close())
	fx.Check(t, server.Close())
	pulledOnce.server = fx.Must(os.ReadFile(file))
	pulledOnce.workspace = fx.Must(os.ReadFile(w.Path()))
}

// pullAll returns a workspace that has just pulled all that a server holds.
func pullAll(t testing.TB, server *fx.Server) *workspace.Workspace {
	w := fx.Workspace(t, "cms", server.Root)
	session := fx.Must(exchange.Connect(t.Context(), w, nil))
	defer session.Close()
	fx.Must(session.Pull(t.Context(), fx.Must(session.Discover(t.Context(), "")), false))
	return w
}
