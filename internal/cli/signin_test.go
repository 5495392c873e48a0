package cli

import (
	"net/http"
	"strings"
	"testing"

	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
)

func TestDetectedPathsAreStoredOnlyWhenAsked(t *testing.T) {
	s, server := newSession(t), fx.Serve(t, practice.Options{}, fx.New(fx.Group("Fire West")))
	server.Behave(func(w http.ResponseWriter, r *http.Request) {
		if !strings.Contains(r.URL.Path, "/byGroup/") {
			http.NotFound(w, r)
			return
		}
		r.URL = fx.Must(r.URL.Parse(strings.Replace(r.RequestURI, "/byGroup/", "/byGroupID/", 1)))
		server.ServeHTTP(w, r)
	})
	s.run("--read-only config cms "+server.Root, 0, "")
	s.run("--read-only config read-only false", 1, "read-only")
	s.run("test-connection", 1, "no document was found")
	s.run("test-connection G --detect-paths --json", 1, `"path-group": "global/byGroup/{id}"`)
	s.run("config path-group", 0, "global/byGroupID/{id}")
	s.run("test-connection G --save-paths", 0, "Stored path-group = global/byGroup/{id}")
	s.run("pull G", 0, "1 fetched")
	s.run("test-connection", 0, "read "+exampleGroup)
}
