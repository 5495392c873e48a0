//go:build linux

package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/reference"
)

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

// BenchmarkImport compares importing with xmllint's checking, and then a bulk edit of all and its undo with the import.
func BenchmarkImport(b *testing.B) {
	paths := xmlFiles(Files(b, 10_000))[:5000]
	lint := xmllint(b, paths)
	all := runs{}
	for range 5 {
		run, _ := on(b)
		all.add("xmllint", lint())
		all.add("import", run(append([]string{"import"}, paths...)...))
		all.add("bulk", run("bulk", "set", "ProfileName=Winter", "--all"))
		all.add("undo", run("undo"))
	}
	all.reportTimes(b, "import", "xmllint")
	all.reportTimes(b, "bulk", "import")
	all.reportTimes(b, "undo", "import")
}
