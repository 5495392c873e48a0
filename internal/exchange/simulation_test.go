package exchange_test

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"mcadmin/internal/exchange"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// unreliable drops requests, loses replies, cuts bodies and answers 5xx, before and after the server has acted.
func unreliable(server *fx.Server, random *rand.Rand, faults *int) http.HandlerFunc {
	var mu sync.Mutex
	return func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		fault := random.IntN(14)
		if fault < 5 {
			*faults++
		}
		mu.Unlock()
		reply := httptest.NewRecorder()
		if fault >= 2 && fault < 5 {
			server.ServeHTTP(reply, r)
		}
		switch fault {
		case 0, 2:
			panic(http.ErrAbortHandler)
		case 1, 3:
			w.WriteHeader(http.StatusBadGateway)
		case 4:
			w.Header().Set("Content-Length", strconv.Itoa(reply.Body.Len()+1))
			w.WriteHeader(reply.Code)
			_, _ = w.Write(reply.Body.Bytes()[:reply.Body.Len()/2])
		default:
			server.ServeHTTP(w, r)
		}
	}
}

// Each administrator adds and removes members of their own, sets a field of their own, and fights over a shared one.
// Whatever a workspace has acknowledged must be on the server in the end, but for shared values given up in a conflict.
func TestThreeAdministratorsConvergeThroughFaults(t *testing.T) {
	groups := []model.Ref{fx.Group("North"), fx.Group("South"), fx.Group("Harbour")}
	ownFields := []string{"level-within-group-hierarchy", "level-within-user-hierarchy", "on-network-max-participant-count"}
	server, random := fx.Serve(t, practice.Options{}, fx.New(groups[0]), fx.New(groups[1]), fx.New(groups[2])), rand.New(rand.NewPCG(7, 7))
	var admins []admin
	var sessions []*exchange.Session
	for range 3 {
		a := newAdmin(t, server.Root, "parallel", "1")
		a.pull("3 fetched", groups...)
		admins, sessions = append(admins, a), append(sessions, a.session())
	}
	faults, conflicts := 0, 0
	server.Behave(unreliable(server, rand.New(rand.NewPCG(8, 8)), &faults))
	members, values := map[model.Ref][]string{}, map[model.Ref]map[string]string{groups[0]: {}, groups[1]: {}, groups[2]: {}}
	settle := func(a admin) {
		for _, r := range a.pending() {
			if !r.InConflict {
				continue
			}
			conflicts++
			c := fx.Must(exchange.ConflictOf(t.Context(), a.w, r.Ref))
			decisions := c.All(model.Mine)
			if _, shared := decisions["list-service/owner"]; shared && random.IntN(2) == 0 {
				decisions["list-service/owner"] = model.Decision{Side: model.Theirs}
			}
			fx.Must(exchange.Decide(t.Context(), a.w, c, decisions, true))
		}
	}
	for step := range 1000 {
		who, group := random.IntN(3), groups[random.IntN(3)]
		a, prefix := admins[who], fmt.Sprintf("sip:by-%d-", who)
		own := slices.IndexFunc(members[group], func(id string) bool { return strings.HasPrefix(id, prefix) })
		switch operation := random.IntN(10); {
		case operation < 2 && own >= 0:
			a.edit(group, "list-="+members[group][own])
			members[group] = slices.Delete(members[group], own, own+1)
		case operation < 3:
			members[group] = append(members[group], fmt.Sprint(prefix, step, "@x"))
			a.edit(group, "list+="+members[group][len(members[group])-1])
		case operation < 5:
			values[group][ownFields[who]] = strconv.Itoa(step)
			a.edit(group, ownFields[who]+"="+strconv.Itoa(step))
		case operation < 6:
			a.edit(group, "owner="+strconv.Itoa(step))
		case operation < 8:
			fx.Must(sessions[who].Push(t.Context(), a.pending(), exchange.PushOptions{}))
		case operation < 9:
			fx.Must(sessions[who].Refresh(t.Context()))
		default:
			settle(a)
		}
	}
	server.Behave(nil)
	for i, a := range admins {
		for len(a.pending()) > 0 {
			settle(a)
			fx.Must(sessions[i].Push(t.Context(), a.pending(), exchange.PushOptions{}))
		}
	}
	for i, a := range admins {
		fx.Must(sessions[i].Refresh(t.Context()))
		for _, group := range groups {
			fx.State(t, a.w, group, workspace.Synced)
			if !slices.Equal(fx.Must(a.w.Document(t.Context(), group)).Bytes(), server.Holds(group).Bytes()) {
				t.Errorf("administrator %d differs from the server on %s", i, group)
			}
		}
	}
	for _, group := range groups {
		if got := strings.Fields(fx.Value(server.Holds(group), "list")); !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(members[group]))) {
			t.Errorf("%s has %v, want %v", group, got, members[group])
		}
		for path, want := range values[group] {
			holds(t, server, group, path, want)
		}
	}
	t.Logf("%d faults, %d conflicts", faults, conflicts)
	if faults < 200 || conflicts < 10 {
		t.Error("the run was too calm to show anything")
	}
}
