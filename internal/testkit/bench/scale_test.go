//go:build linux

package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	fx "mcadmin/internal/testkit/fixture"
)

// sheetFor writes a sheet that changes two settings of each user of a fleet.
func sheetFor(b *testing.B, size int) string {
	path, text := filepath.Join(b.TempDir(), "users.csv"), []byte("user,Priority,allow-regroup\n")
	for n := range size {
		text = fmt.Appendf(text, "%s,%d,no\n", fx.User(UserName(n)).ID, n%200)
	}
	fx.Check(b, os.WriteFile(path, text, 0o600))
	return path
}

type job struct {
	name string
	args []string
}

// BenchmarkScale compares 100,000 profiles with 10,000.
func BenchmarkScale(b *testing.B) {
	dir := b.TempDir()
	jobsFor := func(size int) []job {
		return []job{
			{"import", []string{"import", Files(b, size)}},
			{"bulk", []string{"bulk", "set", "ProfileName=Winter", "--all"}},
			{"sheet", []string{"sheet", "import", sheetFor(b, size)}},
			{"report-html", []string{"report", dir + "/report.html"}},
			{"report-xlsx", []string{"report", dir + "/report.xlsx"}},
		}
	}
	all := runs{}
	for range 3 {
		for suffix, size := range map[string]int{"": 100_000, "-small": 10_000} {
			run, path := on(b)
			for _, j := range jobsFor(size) {
				all.add(j.name+suffix, run(j.args...))
			}
			fx.Check(b, os.Remove(path))
		}
	}
	for _, j := range jobsFor(10_000) {
		all.reportTimes(b, j.name, j.name+"-small")
	}
}

// BenchmarkMillion runs each job once. It needs some 20 GB of disk and half an hour, so it runs only if MCADMIN_MILLION is set.
func BenchmarkMillion(b *testing.B) {
	const size = 1_000_000
	if os.Getenv("MCADMIN_MILLION") == "" {
		b.Skip("MCADMIN_MILLION=1 runs this")
	}
	run, path := on(b)
	once := func(name string, took cost) {
		b.Run(name, func(b *testing.B) {
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(took.seconds, "s")
			b.ReportMetric(took.megabytes, "peak-MB")
		})
	}
	once("import", run("import", Files(b, size)))
	markPulled(b, path)
	b.Logf("the workspace has %d MB", fx.Must(os.Stat(path)).Size()/1e6)
	user := fx.User(UserName(size / 2)).String()
	once("set", run("set", user, "Priority=3"))
	once("plan-of-one", run("plan"))
	once("validate", run("validate"))
	for step, took := range timeWindow(b, path, 1) {
		once("window-"+step, took[0])
	}
	once("bulk", run("bulk", "set", "allow-regroup=false", "--all"))
	once("plan", run("plan"))
}
