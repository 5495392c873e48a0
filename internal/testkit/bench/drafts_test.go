//go:build linux

package bench

import "testing"

// BenchmarkPlan takes a right from each of 100,000 users, and compares the plan of that with the edit.
func BenchmarkPlan(b *testing.B) {
	run, _ := on(b, Workspace(b, 100_000))
	all := runs{}
	for _, right := range []string{"allow-regroup", "allow-emergency-group-call", "allow-private-call"} {
		all.add("edit", run("bulk", "set", right+"=false", "--all"))
		all.add("plan", run("plan"))
		all.add("undo", run("undo"))
	}
	all.reportTimes(b, "plan", "edit")
	all.reportTimes(b, "undo", "edit")
}

// BenchmarkDiff compares 50,000 drafts with 5,000.
func BenchmarkDiff(b *testing.B) {
	all := runs{}
	for name, size := range map[string]int{"many": 50_000, "few": 5000} {
		run, _ := on(b, Workspace(b, size))
		run("bulk", "set", "ProfileName=Winter", "--all")
		for range 3 {
			all.add(name, run("diff"))
		}
	}
	many, few := all.median("many"), all.median("few")
	b.Run("time", func(b *testing.B) { report(b, "s", many.seconds, few.seconds) })
	b.Run("memory", func(b *testing.B) { report(b, "MB", many.megabytes, few.megabytes) })
}
