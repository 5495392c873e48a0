//go:build linux

package bench

import (
	"path/filepath"
	"testing"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/reference"
	"mcadmin/internal/testkit/xdrive"
	"mcadmin/internal/workspace"
)

// BenchmarkSheetRoundTrip exports every column of 100,000 users, and imports that where it changes nothing and where it creates
// them all. The system refuses each process more than a gigabyte.
func BenchmarkSheetRoundTrip(b *testing.B) {
	const size = 100_000
	binary, fleet, dir := xdrive.Build(b), Workspace(b, size), b.TempDir()
	same, empty := filepath.Join(dir, "same.db"), filepath.Join(dir, "empty.db")
	measure(b, "", "cp", fleet, same)
	for _, job := range []struct{ name, workspace, command, file string }{
		{"export-csv", same, "export", "users.csv"},
		{"export-xlsx", same, "export", "users.xlsx"},
		{"unedited-csv", same, "import", "users.csv"},
		{"unedited-xlsx", same, "import", "users.xlsx"},
		{"create-xlsx", empty, "import", "users.xlsx"},
	} {
		args := []string{"--data=1000000000", binary, "-w", job.workspace, "sheet", job.command}
		if job.command == "export" {
			args = append(args, "users")
		}
		took := measure(b, dir, reference.Tool(b, "prlimit"), append(args, job.file)...)
		b.Run(job.name, func(b *testing.B) {
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(took.seconds, "s")
			b.ReportMetric(took.megabytes, "peak-MB")
		})
	}
	drafts := fx.Must(fx.Open(b, same).Count(b.Context(), workspace.Filter{Pending: true}))
	created := fx.Must(fx.Open(b, empty).Count(b.Context(), workspace.Filter{Category: workspace.Users}))
	if drafts != 0 || created != size {
		b.Fatalf("%d drafts of an unedited export, and %d users created", drafts, created)
	}
}
