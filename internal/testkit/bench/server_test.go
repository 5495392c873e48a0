//go:build linux

package bench

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/model"
)

// BenchmarkPush compares with one curl that does the same on one connection: it reads, writes and reads back each document.
func BenchmarkPush(b *testing.B) {
	const count = 300
	root := fx.Kamailio(b)
	paths := xmlFiles(Files(b, 1000))[:2*count]
	run, _ := on(b)
	run("config", "cms", root)
	run(append([]string{"import"}, paths[:count]...)...)
	run("push")
	var requests []string
	for n := count; n < 2*count; n++ {
		get := []string{"--next", "-sS", "-o", os.DevNull, root + "/" + fx.User(UserName(n)).Selector("")}
		put := []string{"-f", "-X", "PUT", "-H", "Content-Type: " + model.KindProfile.Info().MediaType, "--data-binary", "@" + paths[n]}
		requests = slices.Concat(requests, get, get, put, get)
	}
	curl := func() cost { return measure(b, "", "curl", requests[1:]...) }
	curl()
	turn := 0
	compare(b, func() cost {
		turn++
		run("bulk", "set", fmt.Sprint("Priority=", turn), "--all")
		return run("push")
	}, curl)
}

// serve starts a practice server that holds some files, and returns it with a list of them to pull.
func serve(b *testing.B, paths []string) (server *fx.Server, list string, size int) {
	server, list = fx.Serve(b, practice.Options{}), filepath.Join(b.TempDir(), "list.txt")
	var refs []string
	for _, path := range paths {
		doc := fx.Must(model.Parse(fx.Must(os.ReadFile(path))))
		fx.Check(b, server.Seed(b.Context(), doc))
		refs, size = append(refs, fx.Must(doc.Ref()).String()), size+len(doc.Bytes())
	}
	fx.Check(b, os.WriteFile(list, []byte(strings.Join(refs, "\n")), 0o600))
	return server, list, size
}

func BenchmarkWorkspaceSize(b *testing.B) {
	server, list, size := serve(b, xmlFiles(Files(b, 10_000)))
	run, path := on(b)
	run("config", "cms", server.Root)
	run("pull", "--list", list)
	for turn := range 10 {
		run("bulk", "set", fmt.Sprint("Priority=", turn+20), "--all")
	}
	report(b, "MB", float64(fx.Must(os.Stat(path)).Size())/1e6, float64(size)/1e6)
}

// BenchmarkPull compares with one curl that saves the same documents with as many requests at a time, from a server 50 ms away.
func BenchmarkPull(b *testing.B) {
	const count, parallel = 1000, "16"
	server, list, _ := serve(b, xmlFiles(Files(b, 1000))[:count])
	server.Behave(func(w http.ResponseWriter, r *http.Request) {
		time.Sleep(50 * time.Millisecond)
		server.ServeHTTP(w, r)
	})
	requests := []string{"-sS", "-f", "--parallel", "--parallel-immediate", "--parallel-max", parallel}
	for n := range count {
		requests = append(requests, "-o", strconv.Itoa(n), server.Root+"/"+fx.User(UserName(n)).Selector(""))
	}
	compare(b, func() cost {
		run, _ := on(b)
		run("config", "cms", server.Root)
		run("config", "parallel", parallel)
		return run("pull", "--list", list)
	}, func() cost { return measure(b, b.TempDir(), "curl", requests...) })
}

// BenchmarkRefresh refreshes 100,000 unchanged profiles, and reports the requests that it takes.
func BenchmarkRefresh(b *testing.B) {
	server, _, _ := serve(b, xmlFiles(Files(b, 100_000))[:100_000])
	run, _ := on(b)
	run("config", "cms", server.Root)
	pulled := run("pull", "--directory")
	var requests atomic.Int64
	server.Behave(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		server.ServeHTTP(w, r)
	})
	const turns = 3
	all := runs{}
	for range turns {
		all.add("refresh", run("pull"))
	}
	report(b, "s", all.median("refresh").seconds, pulled.seconds)
	b.ReportMetric(all.median("refresh").megabytes, "peak-MB")
	b.ReportMetric(float64(requests.Load())/turns, "requests")
}
