//go:build linux

package bench

import "testing"

// withDrafts returns a workspace in which every profile has a draft, and what it took to make them.
func withDrafts(b *testing.B, size int) (run func(...string) cost, edit cost) {
	run, _ = on(b, Workspace(b, size))
	return run, run("bulk", "set", "ProfileName=Winter", "--all")
}

func BenchmarkDrafts(b *testing.B) {
	many, edit := withDrafts(b, 50_000)
	few, _ := withDrafts(b, 5000)
	planned, manyDiffs, fewDiffs := many("plan"), many("diff"), few("diff")
	undone := many("undo")
	b.Run("plan-against-edit", func(b *testing.B) {
		report(b, "s", planned.seconds, edit.seconds)
		b.ReportMetric(planned.megabytes, "peak-MB")
	})
	b.Run("undo-against-edit", func(b *testing.B) { report(b, "s", undone.seconds, edit.seconds) })
	b.Run("diff-time", func(b *testing.B) { report(b, "s", manyDiffs.seconds, fewDiffs.seconds) })
	b.Run("diff-memory", func(b *testing.B) { report(b, "MB", manyDiffs.megabytes, fewDiffs.megabytes) })
}
