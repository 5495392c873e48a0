package exchange_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"mcadmin/internal/exchange"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/webserver"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

var compressingProxies = map[string]func(t *testing.T, root string) string{
	"nginx":  func(t *testing.T, root string) string { return webserver.Nginx(t, root, "") },
	"Apache": func(t *testing.T, root string) string { return webserver.Apache(t, root, "", nil) },
	"nginx that always compresses": func(t *testing.T, root string) string {
		return webserver.Nginx(t, root, "proxy_set_header Accept-Encoding gzip;")
	},
	"Apache that always compresses": func(t *testing.T, root string) string {
		return webserver.Apache(t, root, "SetEnv force-gzip 1", nil)
	},
}

// storeCompressedETag leaves a record as release 1.0.0 did, which asked for compression.
func storeCompressedETag(a admin, root string, ref model.Ref) {
	reply, err := http.Get(root + "/" + ref.Selector(""))
	fx.Check(a.t, err)
	fx.Check(a.t, reply.Body.Close())
	etag := reply.Header.Get("ETag")
	if !strings.HasPrefix(etag, "W/") && !strings.HasSuffix(etag, `-gzip"`) {
		a.t.Fatalf("the proxy does not compress: the ETag is %s", etag)
	}
	fx.Check(a.t, a.w.Transact(a.t.Context(), workspace.ActionPull, "Pulled", "", func(tx *workspace.Tx) error {
		old := fx.Must(tx.Record(ref))
		altered := old
		altered.ETag = etag
		return tx.Save(old, altered, nil)
	}))
}

// In each round, the whole of B's push comes between A's look at the server and A's write.
func TestTwoAdministratorsRacingBehindACompressingProxyLoseNothing(t *testing.T) {
	for name, proxy := range compressingProxies {
		t.Run(name, func(t *testing.T) {
			server := fx.Serve(t, practice.Options{}, fx.New(engine), fx.New(west))
			root := proxy(t, server.Root)
			a, b := newAdmin(t, root), newAdmin(t, root)
			for _, each := range []admin{a, b} {
				each.pull("2 fetched", engine, west)
				storeCompressedETag(each, root, engine)
				storeCompressedETag(each, root, west)
			}
			b.pull("2 unchanged")
			var overtake atomic.Bool
			var unconditional atomic.Int32
			colleague := b.session()
			server.Behave(func(w http.ResponseWriter, r *http.Request) {
				if isWrite(r) && r.Header.Get("If-Match") == "" {
					unconditional.Add(1)
				}
				if isWrite(r) && overtake.Swap(false) {
					outcomes, err := colleague.Push(t.Context(), b.pending(), exchange.PushOptions{})
					if err != nil || exchange.Summarise(outcomes) != "1 pushed" {
						t.Errorf("B's push: %+v, %v", outcomes, err)
					}
				}
				server.ServeHTTP(w, r)
			})
			var added []string
			for round := range 10 {
				byA, byB := fmt.Sprintf("sip:a%d@example.org", round), fmt.Sprintf("sip:b%d@example.org", round)
				added = append(added, byA, byB)
				a.edit(west, "list+="+byA)
				b.edit(west, "list+="+byB)
				overtake.Store(true)
				a.push("1 pushed")
			}
			members := strings.Fields(fx.Value(server.Holds(west), "list"))
			lost := slices.DeleteFunc(added, func(id string) bool { return slices.Contains(members, id) })
			a.remove(engine)
			a.push("1 deleted")
			if len(lost) > 0 || unconditional.Load() > 0 {
				t.Errorf("%d of 20 edits were lost, and %d writes had no condition", len(lost), unconditional.Load())
			}
		})
	}
}
