package connection_test

import (
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"mcadmin/internal/connection"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

var engine, west, east = fx.User("Engine 4"), fx.Group("Fire West"), fx.Group("Fire East")

// documents are a server's, by a pattern for the end of their paths.
type documents map[string][]byte

// serveOnly returns the root of a server that has nothing else, and fails the test if it is written to.
func serveOnly(t *testing.T, etag string, docs documents) string {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet {
			t.Errorf("the test sent a %s", r.Method)
		}
		for pattern, body := range docs {
			if regexp.MustCompile(pattern + "$").MatchString(r.URL.Path) {
				w.Header().Set("ETag", etag)
				_, _ = w.Write(body)
				return
			}
		}
		w.WriteHeader(http.StatusNotFound)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func try(t *testing.T, w *workspace.Workspace, trial connection.Trial) connection.Report {
	return fx.Must(connection.Test(t.Context(), w, fx.Must(w.Settings(t.Context())), trial))
}

// summary is the first step that failed or warns, or else "".
func summary(report connection.Report) string {
	for _, step := range report {
		if !step.OK {
			return "failed: " + step.Name + ": " + step.Detail
		} else if step.Warning {
			return "warning: " + step.Name + ": " + step.Detail
		}
	}
	return ""
}

func TestGreenNeedsTheDocumentThatWasAskedFor(t *testing.T) {
	profile, group, service := fx.New(engine).Bytes(), fx.New(west).Bytes(), fx.New(fx.Service).Bytes()
	for name, c := range map[string]struct {
		docs  documents
		etag  string
		known []model.Ref
		ids   string
		want  string
	}{
		"404 to everything":    {want: "^failed: Reading a document: .*no document was found"},
		"capabilities alone":   {docs: documents{"index": []byte("<xcap-caps/>")}, want: "^failed: Reading"},
		"another kind":         {docs: documents{"": group}, want: "^failed: Reading.*not a Service configuration"},
		"a portal":             {docs: documents{"": []byte("<!doctype html><title>Guest</title>")}, want: "^failed: Reading.*web page.*Guest"},
		"a known user":         {docs: documents{"profile-1.xml": profile}, etag: `"1"`, known: []model.Ref{engine}, want: "^$"},
		"a given user":         {docs: documents{"profile-1.xml": profile}, etag: `"1"`, ids: "SIP:engine-4@EXAMPLE.org", want: "^$"},
		"a given group":        {docs: documents{"byGroupID/.*": group}, etag: `"1"`, ids: west.ID, want: "^$"},
		"a given ID is absent": {docs: documents{"config.xml": service}, ids: west.ID, want: "^failed: Reading.*fire-west.*no such document"},
		"one group for all": {docs: documents{"byGroupID/.*": group}, known: []model.Ref{west, east},
			want: "^failed: Reading.*fire-east.*another document, group:sip:fire-west"},
		"one profile for all numbers": {docs: documents{`profile-\d+.xml`: profile}, ids: engine.ID, want: "^warning: Reading.*every profile number"},
		"no ETag":                     {docs: documents{"config.xml": service}, want: "^warning: Conditional writes: no,"},
		"a weak ETag":                 {docs: documents{"config.xml": service}, etag: `W/"1"`, want: "^warning: Conditional writes: only if"},
	} {
		w := fx.Workspace(t, "cms", serveOnly(t, c.etag, c.docs))
		for _, ref := range c.known {
			fx.Put(t, w, fx.New(ref))
		}
		if got := summary(try(t, w, connection.Trial{IDs: strings.Fields(c.ids)})); !regexp.MustCompile(c.want).MatchString(got) {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func TestTheDirectoryAndAProfileLeadToDocuments(t *testing.T) {
	cms := fx.Serve(t, practice.Options{}, fx.New(engine, "OnNetwork/MCPTTGroupInfo+="+west.ID))
	gms := serveOnly(t, `"1"`, documents{"byGroupID/" + west.ID: fx.New(west).Bytes()})
	report := try(t, fx.Workspace(t, "cms", cms.Root, "gms", gms), connection.Trial{})
	if got := fmt.Sprint(report); summary(report) != "" || !strings.Contains(got, "read "+engine.String()) || !strings.Contains(got, "read "+west.String()) {
		t.Error(got)
	}
}

func TestARefusalOfEverythingIsTheSignIns(t *testing.T) {
	server := serve(t, practice.Options{})
	server.Behave(func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(http.StatusForbidden)
		_, _ = io.WriteString(w, "<html/>")
	})
	endsAt(t, settingsOf(t, "cms", server.Root), "Sign-in", false, "(403)")
}

func TestDetectingPaths(t *testing.T) {
	profile := fx.New(engine, "OnNetwork/MCPTTGroupInfo+="+west.ID, "MissionCriticalOrganization=County Fire").Bytes()
	group, service := fx.New(west, "list+="+engine.ID).Bytes(), fx.New(fx.Service).Bytes()
	elsewhere := documents{
		engine.ID + "/user-profile": profile, "byGroupID/.*": fx.New(east).Bytes(), "byGroup/" + west.ID: group,
		"global/County Fire/service-config.xml": service,
	}
	found := map[workspace.Key]string{
		"path-profile": "users/{id}/user-profile", "path-group": "global/byGroup/{id}", "path-service": "global/County%20Fire/service-config.xml",
	}
	listing := `<xcap-directory><folder><entry uri="org.3gpp.mcptt.user-profile/users/` + engine.ID + `/p1.xml"/></folder></xcap-directory>`
	for name, c := range map[string]struct {
		docs  documents
		trial connection.Trial
		want  map[workspace.Key]string
	}{
		"from a user":  {elsewhere, connection.Trial{IDs: []string{engine.ID}}, found},
		"from a group": {elsewhere, connection.Trial{IDs: []string{west.ID}}, found},
		"every number is the same profile": {documents{engine.ID + "/.*": profile}, connection.Trial{IDs: []string{engine.ID}},
			map[workspace.Key]string{"path-profile": "users/{id}/user-profile"}},
		"from the directory": {documents{"directory.xml": []byte(listing), "/p1.xml": profile}, connection.Trial{},
			map[workspace.Key]string{"path-profile": "users/{id}/p{index}.xml"}},
		"a given organisation": {documents{"global/rail/service-config.xml": service}, connection.Trial{Organisation: "rail"},
			map[workspace.Key]string{"path-service": "global/rail/service-config.xml"}},
		"the usual ones": {documents{"global/service-config.xml": service}, connection.Trial{}, nil},
	} {
		w := fx.Workspace(t, "cms", serveOnly(t, `"1"`, c.docs))
		if report := try(t, w, c.trial); report.Paths() != nil || (summary(report) == "") != (c.want == nil) {
			t.Errorf("%s, before detecting: %+v", name, report)
		}
		c.trial.DetectPaths = true
		report := try(t, w, c.trial)
		if !maps.Equal(report.Paths(), c.want) {
			t.Errorf("%s: %+v", name, report)
		}
		fx.Check(t, w.Configure(t.Context(), report.Paths()))
		c.trial.DetectPaths = false
		if got := summary(try(t, w, c.trial)); got != "" {
			t.Errorf("%s, with the paths stored: %s", name, got)
		}
	}
}
