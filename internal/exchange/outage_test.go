package exchange_test

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"

	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/model"
)

func TestAKindThatKeepsFailingIsGivenUpAndTheOthersGoOn(t *testing.T) {
	server := fx.Serve(t, practice.Options{}, fx.New(west))
	var asked sync.Map
	server.Behave(func(w http.ResponseWriter, r *http.Request) {
		if !strings.Contains(r.URL.Path, "mcptt.user-profile") {
			server.ServeHTTP(w, r)
			return
		}
		asked.Store(r.URL.Path, true)
		w.WriteHeader(http.StatusBadGateway)
	})
	var refs []model.Ref
	for n := range 40 {
		refs = append(refs, fx.User(fmt.Sprint("Engine ", n+1)))
	}
	outcomes := newAdmin(t, server.Root, "parallel", "1").pull("40 failed, 1 fetched", append(refs, west)...)
	tried := 0
	for range asked.Range {
		tried++
	}
	if tried != 32 || !strings.Contains(outcomes[39].Detail, "not tried") {
		t.Errorf("%d users were tried, and the last: %s", tried, outcomes[39].Detail)
	}
}
