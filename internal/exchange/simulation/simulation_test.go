package simulation_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"mcadmin/internal/exchange"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/xcapclient"
)

const (
	users             = 3
	operationsForSeed = 500
)

// world is one run. Only one request is under way at a time, but for a colleague's race inside it.
type world struct {
	t                   *testing.T
	random              *rand.Rand
	server, emptyServer *fx.Server
	admins              []*admin
	oracle              *oracle

	// turn is held by whoever acts: the test, or while that waits for the network, the proxy.
	turn sync.Mutex

	calm, racing bool
	spell        int // how many more requests get 404
	serial       int
	counts       map[string]int
	trail        []string
}

func userRef(subject string) model.Ref {
	return model.Ref{Kind: model.KindProfile, ID: "sip:" + subject + "@x", Index: 1}
}

func (w *world) unique() string {
	w.serial++
	return strconv.Itoa(users + w.serial)
}

func (w *world) keeperOf(user model.Ref) *admin {
	return w.admins[fx.Must(strconv.Atoi(subjectOf(user.ID)[1:]))%len(w.admins)]
}

func (w *world) fail(format string, args ...any) {
	if !w.t.Failed() {
		w.t.Errorf("%s\n%s", fmt.Sprintf(format, args...), strings.Join(w.trail, "\n"))
	}
}

func newWorld(t *testing.T, seed uint64, counts map[string]int) *world {
	w := &world{t: t, random: rand.New(rand.NewPCG(seed, seed)), counts: counts, calm: true}
	w.turn.Lock()
	w.oracle = &oracle{fail: w.fail, server: map[model.Ref]cells{}, latest: cells{}, writer: map[cell]*mind{}, doubled: map[string]bool{}}
	docs := []*model.Document{fx.New(model.Ref{Kind: model.KindGroup, ID: "sip:north@x"}), fx.New(model.Ref{Kind: model.KindGroup, ID: "sip:south@x"})}
	for i := range users {
		docs = append(docs, fx.New(userRef(fmt.Sprint("u", i))))
	}
	for _, doc := range docs {
		ref := fx.Must(doc.Ref())
		w.oracle.server[ref] = cellsOf(ref, doc)
		maps.Copy(w.oracle.latest, w.oracle.server[ref])
	}
	w.server = fx.Serve(t, practice.Options{}, docs...)
	w.emptyServer = fx.Serve(t, practice.Options{})
	w.emptyServer.Behave(func(reply http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodGet {
			w.emptyServer.ServeHTTP(reply, r)
		} else {
			reply.WriteHeader(http.StatusMethodNotAllowed)
		}
	})
	for _, name := range []string{"A", "B", "C"} {
		w.addAdmin(name, docs)
	}
	w.calm = false
	return w
}

// addAdmin starts the last administrator from files that equal the server's documents, and the others from a pull.
func (w *world) addAdmin(name string, docs []*model.Document) {
	a := &admin{world: w, mind: newMind(), name: name, read: map[workspace.Version]cells{}}
	front := httptest.NewServer(proxy{w, a})
	w.t.Cleanup(front.Close)
	a.root = front.URL + practice.Root
	a.w = fx.Workspace(w.t, "parallel", "1")
	a.connect(a.root)
	w.t.Cleanup(func() { a.session.Close() })
	if name == "C" {
		fx.Put(w.t, a.w, docs...)
	}
	a.pull()
	w.admins = append(w.admins, a)
	w.oracle.minds = append(w.oracle.minds, a.mind)
}

func (a *admin) connect(root string) {
	a.note("cms %s", strings.TrimPrefix(root, a.root))
	if a.session != nil {
		a.session.Close()
	}
	fx.Check(a.t, a.w.Configure(a.t.Context(), map[workspace.Key]string{workspace.KeyCMS: root}))
	a.session = fx.Must(exchange.Connect(a.t.Context(), a.w, func(o *xcapclient.Options) { o.RetryDelay = time.Microsecond }))
}

// waiting gives the turn to the proxy during an exchange.
func waiting[T any](w *world, exchange func() (T, error)) (T, error) {
	w.turn.Unlock()
	defer w.turn.Lock()
	return exchange()
}

// race has a colleague push while somebody's write is on its way.
func (w *world) race(writer *admin) {
	colleague := w.admins[(slices.Index(w.admins, writer)+1)%len(w.admins)]
	w.counts["race"]++
	w.racing = true
	colleague.push()
	w.racing = false
}

func (w *world) operate() {
	a := w.admins[w.random.IntN(len(w.admins))]
	operations := []struct {
		weight int
		do     func()
	}{
		{18, a.set}, {10, a.joinOrLeave}, {4, a.addOrRemoveRule}, {5, a.rename}, {2, a.retire}, {3, a.create},
		{10, func() { a.step(workspace.Undo) }}, {5, func() { a.step(workspace.Redo) }}, {4, a.discard}, {9, a.resolve},
		{3, a.export}, {3, a.bringBack}, {14, func() { a.push() }}, {9, a.pull}, {1, a.goAstray},
	}
	roll := w.random.IntN(100)
	for _, operation := range operations {
		if roll < operation.weight {
			operation.do()
			break
		}
		roll -= operation.weight
	}
	a.astray--
	if a.astray == 0 {
		a.connect(a.root)
	}
	w.oracle.settle()
}

// drain has everybody settle their conflicts and push, and discard what the program says cannot go.
func (w *world) drain() {
	w.calm, w.spell = true, 0
	for _, a := range w.admins {
		a.connect(a.root)
		for round := 0; len(a.pending()) > 0; round++ {
			a.resolve()
			outcomes := a.push()
			if round > 3 && len(outcomes) > 0 && outcomes[0].Result == exchange.Blocked {
				a.discardDraft(outcomes[0].Ref)
			}
			if round > 20 {
				w.fail("%s cannot get rid of their drafts", a.name)
				return
			}
		}
	}
}

func (w *world) checkEnd() {
	for _, a := range w.admins {
		a.pull()
		if len(a.owed) > 0 {
			w.fail("%s meant %v, which never reached the server", a.name, a.owed)
		}
		records := a.records()
		if len(records) != len(w.oracle.server) {
			w.fail("%s has %d documents, and the server %d", a.name, len(records), len(w.oracle.server))
		}
		for _, r := range records {
			if differences := differing(a.cellsAt(r, r.Head), w.oracle.server[r.Ref]); len(differences) > 0 {
				w.fail("%s differs from the server in %v", a.name, differences)
			}
		}
	}
}

func TestTheServerChangesOnlyAsSomebodyMeant(t *testing.T) {
	first, last := uint64(1), fx.Seeds(4)
	if seeds := os.Getenv("MCADMIN_SIMULATION"); seeds != "" {
		fx.Must(fmt.Sscanf(seeds, "%d-%d", &first, &last))
	}
	counts := map[string]int{}
	for seed := first; seed <= last; seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			w := newWorld(t, seed, counts)
			for i := 0; i < operationsForSeed && !t.Failed(); i++ {
				w.operate()
			}
			w.drain()
			w.checkEnd()
		})
	}
	t.Log(counts)
	for _, event := range []string{"write", "fault", "404 in a spell", "race", "conflict"} {
		if counts[event] < 3*int(last-first+1) {
			t.Errorf("the run was too calm to show anything: %v", counts)
		}
	}
}
