package exchange_test

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"mcadmin/internal/exchange"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Each test here is a behaviour of a server in service.

func isWrite(r *http.Request) bool { return r.Method != http.MethodGet }

func TestAServerThatIgnoresPreconditionsIsStillNotOverwritten(t *testing.T) {
	server, a := served(t)
	added := fx.User("Engine 5")
	var sawStar atomic.Bool
	server.Behave(func(w http.ResponseWriter, r *http.Request) {
		sawStar.CompareAndSwap(false, r.Header.Get("If-None-Match") == "*")
		r.Header.Del("If-Match")
		r.Header.Del("If-None-Match")
		server.ServeHTTP(w, r)
	})
	a.edit(engine, "Priority=1")
	fx.Put(t, a.w, fx.New(added, "Priority=1"), fx.New(fx.User("Engine 6")))
	fx.Check(t, server.Seed(t.Context(), fx.New(engine, "Priority=2"), fx.New(added, "Priority=2")))
	a.push("2 in conflict, 1 created")
	holds(t, server, engine, "Priority", "2")
	holds(t, server, added, "Priority", "2")
	if !sawStar.Load() {
		t.Error("a creation did not send If-None-Match: *")
	}
}

func TestAWriterWhoWinsTheRaceIsNoticed(t *testing.T) {
	for want, before := range map[string]bool{"1 pushed": true, "1 not kept by the server": false} {
		server, a := served(t)
		var once sync.Once
		server.Behave(func(w http.ResponseWriter, r *http.Request) {
			colleague := func() { once.Do(func() { fx.Check(t, server.Seed(t.Context(), fx.New(engine, "ProfileName=Day"))) }) }
			if isWrite(r) && before {
				colleague()
			}
			server.ServeHTTP(w, r)
			if isWrite(r) {
				colleague() // before the reply leaves, which is buffered
			}
		})
		a.edit(engine, "Priority=1")
		a.push(want)
		fx.Want(t, a.w, engine, "Priority", "1")
		fx.Want(t, a.w, engine, "ProfileName", "Day")
	}
}

func TestAServerThatServesItsOwnDocumentKeepsTheDraft(t *testing.T) {
	server, a := served(t)
	server.Behave(func(w http.ResponseWriter, r *http.Request) {
		if !isWrite(r) {
			server.ServeHTTP(w, r)
		}
	})
	a.edit(engine, "Priority=1")
	if o := a.push("1 not kept by the server")[0]; len(o.Changes) != 1 || o.Changes[0].Label != "User priority" {
		t.Errorf("%+v", o)
	}
	fx.State(t, a.w, engine, workspace.Edited)
}

func TestALostReplyIsReadBackAndNotRepeated(t *testing.T) {
	server, a := served(t)
	var writes atomic.Int32
	server.Behave(func(w http.ResponseWriter, r *http.Request) {
		server.ServeHTTP(w, r)
		if isWrite(r) {
			writes.Add(1)
			panic(http.ErrAbortHandler)
		}
	})
	a.edit(engine, "Priority=1")
	a.remove(west)
	a.push("1 pushed, 1 deleted")
	if writes.Load() != 2 {
		t.Errorf("%d writes", writes.Load())
	}
}

func TestAnInterruptedPushResumes(t *testing.T) {
	server, a := served(t)
	ctx, cancel := context.WithCancel(t.Context())
	server.Behave(func(w http.ResponseWriter, r *http.Request) {
		server.ServeHTTP(w, r)
		if isWrite(r) {
			cancel()
			panic(http.ErrAbortHandler)
		}
	})
	a.edit(west, "list+=sip:a@x")
	a.edit(engine, "Priority=1")
	if _, err := a.session().Push(ctx, a.pending(), exchange.PushOptions{}); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	server.Behave(nil)
	// The member did reach the server. Taking it out again must not look like having no draft.
	a.edit(west, "list-=sip:a@x")
	fx.Check(t, server.Edit(t.Context(), west, fx.Edits(west.Kind, "list+=sip:colleague@x")))
	a.push("2 pushed")
	holds(t, server, west, "list", "sip:colleague@x")
}

// rewriting answers as the server does, with other headers.
func rewriting(server *fx.Server, change func(http.Header, int)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		reply := httptest.NewRecorder()
		server.ServeHTTP(reply, r)
		for name, values := range reply.Header() {
			w.Header()[name] = values
		}
		change(w.Header(), reply.Code)
		w.WriteHeader(reply.Code)
		_, _ = io.Copy(w, reply.Body)
	}
}

func TestMissingETagsAndWrongContentTypes(t *testing.T) {
	for _, change := range []func(http.Header, int){
		func(h http.Header, _ int) { h.Del("ETag") },
		func(h http.Header, _ int) { h.Set("Content-Type", "text/html; charset=iso-8859-1") },
		func(h http.Header, status int) {
			if status == http.StatusNotModified {
				h.Del("ETag")
			}
		},
	} {
		server, _ := served(t)
		server.Behave(rewriting(server, change))
		a := newAdmin(t, server.Root)
		a.pull("1 fetched", engine)
		a.pull("1 unchanged")
		a.edit(engine, "ProfileName=Löschzug")
		fx.Check(t, server.Edit(t.Context(), engine, fx.Edits(engine.Kind, "Priority=2")))
		a.push("1 pushed")
		holds(t, server, engine, "Priority", "2")
		holds(t, server, engine, "ProfileName", "Löschzug")
	}
}

func TestRefreshSendsIfNoneMatch(t *testing.T) {
	server, a := served(t)
	var unmodified atomic.Int32
	server.Behave(rewriting(server, func(_ http.Header, status int) {
		if status == http.StatusNotModified {
			unmodified.Add(1)
		}
	}))
	a.pull("2 unchanged")
	if unmodified.Load() != 2 {
		t.Errorf("%d answers of 304", unmodified.Load())
	}
}

func TestA500ToADeleteIsSettledByLooking(t *testing.T) {
	server, a := served(t)
	server.Behave(func(w http.ResponseWriter, r *http.Request) {
		if !isWrite(r) {
			server.ServeHTTP(w, r)
			return
		}
		server.ServeHTTP(httptest.NewRecorder(), r)
		w.WriteHeader(http.StatusInternalServerError)
	})
	a.remove(west)
	a.push("1 deleted")
}

func TestRefusalsAreSaidPlainlyAndKeepTheDraft(t *testing.T) {
	for status, words := range map[int]string{405: "export the draft", 413: "larger than the server takes", 422: "quota used up", 403: "ask for the right"} {
		server, a := served(t)
		server.Behave(func(w http.ResponseWriter, r *http.Request) {
			if isWrite(r) && strings.Contains(r.URL.Path, "groups") {
				http.Error(w, `{"detail": "quota used up"}`, status)
			} else {
				server.ServeHTTP(w, r)
			}
		})
		a.edit(west, "owner=Fire")
		a.edit(engine, "Priority=1")
		if o := a.push("1 failed, 1 pushed")[0]; !strings.Contains(o.Detail, words) {
			t.Errorf("%d: %s", status, o.Detail)
		}
		fx.State(t, a.w, west, workspace.Edited)
	}
}

func TestAPageInPlaceOfADocumentChangesNothing(t *testing.T) {
	for _, page := range []string{"<html><body>Sign in</body></html>", "<group", ""} {
		server, a := served(t)
		a.edit(engine, "Priority=1")
		server.Behave(func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, page) })
		a.pull("2 failed")
		a.push("1 failed")
		fx.Want(t, a.w, engine, "Priority", "1")
		fx.State(t, a.w, west, workspace.Synced)
	}
}

func TestGroupsGoBeforeTheProfilesThatNameThem(t *testing.T) {
	server, a := served(t)
	var order []string
	var mu sync.Mutex
	server.Behave(func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		if isWrite(r) {
			order = append(order, r.Method+" "+strings.Split(r.URL.Path, "/")[2])
		}
		mu.Unlock()
		server.ServeHTTP(w, r)
	})
	a.remove(west)
	a.edit(engine, "OnNetwork/MCPTTGroupInfo+=sip:zulu@example.org")
	fx.Put(t, a.w, fx.New(fx.Group("Zulu")))
	a.push("1 created, 1 pushed, 1 deleted")
	if groups := model.KindGroup.Info().AUID; !slices.Equal(order, []string{"PUT " + groups, "PUT " + model.KindProfile.Info().AUID, "DELETE " + groups}) {
		t.Errorf("%v", order)
	}
}

func TestBareIDsOnAServerWithoutProfileNumbers(t *testing.T) {
	server, _ := served(t)
	fx.Check(t, server.Seed(t.Context(), fx.New(west)))
	a := newAdmin(t, server.Root, "path-profile", "users/{id}/user-profile")
	a.expect(fx.Must(a.session().PullList(t.Context(), west.ID, false)), "1 fetched")
	const nobody = "sip:engine-99@example.org"
	missing := a.expect(fx.Must(a.session().PullList(t.Context(), nobody, false)), "1 not on the server")[0]
	if missing.Name != nobody || missing.Ref.Kind != model.KindProfile {
		t.Errorf("the user is called %s, at %s", missing.Name, missing.Ref)
	}
}
