//go:build linux

package bench

import (
	"bytes"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/reference"
	"mcadmin/internal/testkit/xdrive"
	"mcadmin/model"
)

func TestMain(m *testing.M) { xdrive.Main(m) }

// cost is what a process took.
type cost struct{ seconds, megabytes float64 }

func measure(b *testing.B, dir, program string, args ...string) cost {
	// GNU time gives the peak, since Linux would count this large process's memory towards a direct child's.
	cmd := exec.Command("time", append([]string{"-f", "\n%M", program}, args...)...)
	var problems bytes.Buffer
	cmd.Dir, cmd.Stderr = dir, &problems
	start := time.Now()
	if err := cmd.Run(); err != nil {
		b.Fatalf("%.200s: %v\n%.2000s", cmd, err, &problems)
	}
	seconds, words := time.Since(start).Seconds(), strings.Fields(problems.String())
	return cost{seconds, fx.Must(strconv.ParseFloat(words[len(words)-1], 64)) / 1024}
}

// on returns a function that runs mcadmin on a new workspace, or on a copy of one.
func on(b *testing.B, original ...string) (run func(...string) cost, path string) {
	binary, path := xdrive.Build(b), filepath.Join(b.TempDir(), "bench.db")
	for _, from := range original {
		measure(b, "", "cp", from, path)
	}
	return func(args ...string) cost { return measure(b, "", binary, append([]string{"-w", path}, args...)...) }, path
}

// compare runs two things in turn five times, and reports their median times and the first's share of the second's.
func compare(b *testing.B, ours, theirs func() cost) {
	var times [2][]float64
	for range 5 {
		times[0], times[1] = append(times[0], ours().seconds), append(times[1], theirs().seconds)
	}
	slices.Sort(times[0])
	slices.Sort(times[1])
	report(b, "s", times[0][2], times[1][2])
}

func report(b *testing.B, unit string, ours, against float64) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(ours, unit)
	b.ReportMetric(against, unit+"-against")
	b.ReportMetric(ours/against, "times")
}

func xmlFiles(dir string) []string {
	return slices.Concat(fx.Must(filepath.Glob(dir+"/users/*.xml")), fx.Must(filepath.Glob(dir+"/groups/*.xml")), []string{dir + "/service.xml"})
}

// xmllint runs two processes side by side, each on half of the files, since mcadmin uses two cores.
func xmllint(b *testing.B, paths []string) func() cost {
	list := filepath.Join(b.TempDir(), "files")
	fx.Check(b, os.WriteFile(list, []byte(strings.Join(paths, "\n")), 0o600))
	args := []string{"-a", list, "-P", "2", "-n", strconv.Itoa((len(paths) + 1) / 2), "-s", "2000000"}
	args = append(args, "xmllint", "--nonet", "--noout", "--schema", reference.Path(b, "schemas", "spec", "all.xsd"))
	return func() cost { return measure(b, "", "xargs", args...) }
}

func BenchmarkValidateFiles(b *testing.B) {
	paths := xmlFiles(Files(b, 10_000))[:5000]
	run, _ := on(b)
	b.Logf("a profile has %d bytes", len(profile(0, 10_000)))
	compare(b, func() cost { return run(append([]string{"validate"}, paths...)...) }, xmllint(b, paths))
}

func BenchmarkValidateWorkspace(b *testing.B) {
	run, _ := on(b, Workspace(b, 10_000))
	turn := 0
	compare(b, func() cost {
		turn++
		run("set", fx.User(UserName(0)).String(), fmt.Sprint("Priority=", turn))
		return run("validate")
	}, xmllint(b, xmlFiles(Files(b, 10_000))))
}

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

func BenchmarkPull(b *testing.B) {
	server, list, _ := serve(b, xmlFiles(Files(b, 1000))[:1000])
	server.Behave(func(w http.ResponseWriter, r *http.Request) {
		time.Sleep(50 * time.Millisecond)
		server.ServeHTTP(w, r)
	})
	pull := func(parallel string) float64 {
		run, _ := on(b)
		run("config", "cms", server.Root)
		run("config", "parallel", parallel)
		return run("pull", "--list", list).seconds
	}
	report(b, "s", pull(""), pull("1"))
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

func BenchmarkScale(b *testing.B) {
	jobs, costs := []string{"import", "bulk", "sheet", "report-html", "report-xlsx"}, map[string][]cost{}
	for _, size := range []int{100_000, 10_000} {
		dir, sheet := b.TempDir(), []byte("user,Priority,allow-regroup\n")
		for n := range size {
			sheet = fmt.Appendf(sheet, "%s,%d,no\n", fx.User(UserName(n)).ID, n%200)
		}
		fx.Check(b, os.WriteFile(dir+"/users.csv", sheet, 0o600))
		run, _ := on(b)
		for i, args := range [][]string{{"import", Files(b, size)}, {"bulk", "set", "ProfileName=Winter", "--all"}, {"sheet", "import", dir + "/users.csv"}, {"report", dir + "/report.html"}, {"report", dir + "/report.xlsx"}} {
			costs[jobs[i]] = append(costs[jobs[i]], run(args...))
		}
	}
	for _, job := range jobs {
		b.Run(job, func(b *testing.B) {
			report(b, "s", costs[job][0].seconds, costs[job][1].seconds)
			b.ReportMetric(costs[job][0].megabytes, "peak-MB")
		})
	}
}

// The window's times are measured in package ui, where it is known when a job has ended.
func BenchmarkWindowMemory(b *testing.B) {
	peak := func(size int) float64 {
		s := xdrive.Start(b)
		s.Open("-w", Workspace(b, size))
		s.Type("engine 5")
		s.Key("Return", "Down", "Down")
		return s.Quit()
	}
	report(b, "MB", peak(100_000), peak(1000))
}
