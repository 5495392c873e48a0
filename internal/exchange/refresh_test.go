package exchange_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"

	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/model"
)

func TestRefreshAsksOnlyForWhatTheDirectoryShowsAsChanged(t *testing.T) {
	var docs []*model.Document
	for n := range 20 {
		docs = append(docs, fx.New(fx.User(fmt.Sprint("Engine ", n+1))))
	}
	server := fx.Serve(t, practice.Options{}, docs...)
	a, b := newAdmin(t, server.Root), newAdmin(t, server.Root)
	a.pull("20 fetched", fx.Must(a.session().Discover(t.Context(), ""))...)
	b.pull("1 fetched", engine)
	b.edit(engine, "Priority=7")
	b.push("1 pushed")

	var asked atomic.Int64
	var withoutETags atomic.Bool
	server.Behave(func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasSuffix(r.URL.Path, "directory.xml") {
			asked.Add(1)
		} else if withoutETags.Load() {
			reply := httptest.NewRecorder()
			server.ServeHTTP(reply, r)
			_, _ = w.Write(regexp.MustCompile(` etag="[^"]*"`).ReplaceAll(reply.Body.Bytes(), nil))
			return
		}
		server.ServeHTTP(w, r)
	})
	refresh := func(want string, requests int64) {
		t.Helper()
		a.pull(want)
		if got := asked.Swap(0); got != requests {
			t.Errorf("%s: %d documents were asked for, want %d", want, got, requests)
		}
	}
	refresh("19 unchanged, 1 changed by others", 1)
	fx.Want(t, a.w, engine, "Priority", "7")
	refresh("20 unchanged", 0)
	withoutETags.Store(true)
	refresh("20 unchanged", 20)
}
