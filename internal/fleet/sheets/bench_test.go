//go:build linux

package sheets

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"mcadmin/internal/files"
	"mcadmin/internal/sheet"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/reference"
	"mcadmin/internal/testkit/xdrive"
	"mcadmin/internal/workspace"
)

func TestMain(m *testing.M) { xdrive.Main(m) }

// writeLargeExport repeats the example organisation's full export under new IDs, each with its own stamp.
func writeLargeExport(b *testing.B, path string, size int) {
	w := fx.Workspace(b)
	fx.Put(b, w, fx.Example()...)
	small := users(b, w)
	last := len(small[0]) - 1
	legend := readLegend(small[0][last])
	fx.Check(b, files.Write(path, func(file io.Writer) error {
		return sheet.Write(file, sheet.CSV, func(out sheet.Writer) error {
			err := out.Row(small[0])
			for n := 0; err == nil && n < size; n++ {
				row := slices.Clone(small[1+n%(len(small)-1)])
				row[0] = fx.User(fmt.Sprint("Unit ", n)).ID
				s := fx.Must(legend.read(row[last]))
				s.subject = userSubject(row[0])
				row[last] = legend.write(s)
				err = out.Row(row)
			}
			return err
		})
	}))
	b.Logf("%d columns, %d MB", len(small[0]), fx.Must(os.Stat(path)).Size()/1e6)
}

// BenchmarkLargeExport runs the real program, which the system refuses more than a gigabyte. It imports an export of
// 100,000 rows that creates every user, exports them again, and imports that unedited.
func BenchmarkLargeExport(b *testing.B) {
	const size = 100_000
	binary, dir := xdrive.Build(b), b.TempDir()
	writeLargeExport(b, filepath.Join(dir, "users.csv"), size)
	for _, job := range []struct{ name, args, says string }{
		{"create-csv", "import users.csv", ""},
		{"unedited-csv", "import users.csv", "0 changed"},
		{"export-xlsx", "export users users.xlsx", ""},
		{"unedited-xlsx", "import users.xlsx", "0 changed"},
	} {
		capped := []string{"-o", "cost", "-f", "%e %U %S %M", reference.Tool(b, "prlimit"), "--data=1000000000", binary, "-w", "large.db", "sheet"}
		run := exec.Command(reference.Tool(b, "time"), append(capped, strings.Fields(job.args)...)...)
		run.Dir = dir
		output, err := run.CombinedOutput()
		if err != nil || job.says != "" && !slices.Contains(strings.Split(string(output), "\n"), job.says) {
			b.Fatalf("%s: %v\n%.2000s", job.name, err, output)
		}
		var elapsed, user, system, kilobytes float64
		fx.Must(fmt.Sscan(string(fx.Must(os.ReadFile(filepath.Join(dir, "cost")))), &elapsed, &user, &system, &kilobytes))
		b.Run(job.name, func(b *testing.B) {
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(elapsed, "s")
			b.ReportMetric(user+system, "cpu-s")
			b.ReportMetric(kilobytes/1024, "peak-MB")
		})
	}
	if got := fx.Must(fx.Open(b, filepath.Join(dir, "large.db")).Count(b.Context(), workspace.Filter{Kind: userKinds()[0]})); got != size {
		b.Fatalf("%d users were created", got)
	}
}
