//go:build linux

package bench

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/xdrive"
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
	all := runs{}
	for range 5 {
		all.add("ours", ours())
		all.add("theirs", theirs())
	}
	report(b, "s", all.median("ours").seconds, all.median("theirs").seconds)
}

// runs holds what each job took, in each of its turns.
type runs map[string][]cost

func (r runs) add(job string, took cost) { r[job] = append(r[job], took) }

func (r runs) median(job string) cost {
	var seconds, megabytes []float64
	for _, took := range r[job] {
		seconds = append(seconds, took.seconds)
		megabytes = append(megabytes, took.megabytes)
	}
	slices.Sort(seconds)
	slices.Sort(megabytes)
	return cost{seconds[len(seconds)/2], megabytes[len(megabytes)/2]}
}

// reportTimes reports one job's median time against another's, and its memory.
func (r runs) reportTimes(b *testing.B, job, against string) {
	b.Run(job, func(b *testing.B) {
		report(b, "s", r.median(job).seconds, r.median(against).seconds)
		b.ReportMetric(r.median(job).megabytes, "peak-MB")
	})
}

func report(b *testing.B, unit string, ours, against float64) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(ours, unit)
	b.ReportMetric(against, unit+"-against")
	b.ReportMetric(ours/against, "times")
}
