package reference

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// Schemas names the folder of each release's schemas.
var Schemas = map[int]string{18: "spec", 19: "rel19"}

// Validate runs xmllint over documents with a release's schemas. It returns what xmllint says against each, or "".
// A kind of which that release has no schema is judged by Release 19's.
func Validate(t testing.TB, release int, documents ...[]byte) []string {
	t.Helper()
	complaints := lint(t, release, documents)
	var positions []int
	var undeclared [][]byte
	for i, complaint := range complaints {
		if release != newest && strings.Contains(complaint, "No matching global declaration available for the validation root") {
			positions = append(positions, i)
			undeclared = append(undeclared, documents[i])
		}
	}
	if positions != nil {
		for i, complaint := range lint(t, newest, undeclared) {
			complaints[positions[i]] = complaint
		}
	}
	return complaints
}

const newest = 19

func lint(t testing.TB, release int, documents [][]byte) []string {
	t.Helper()
	args := []string{"--nonet", "--noout", "--schema", Path(t, "schemas", Schemas[release], "all.xsd")}
	args[3], _ = filepath.Abs(args[3])
	dir := t.TempDir()
	for i, data := range documents {
		name := fmt.Sprintf("%d.xml", i)
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
		args = append(args, name)
	}
	cmd := exec.Command(Tool(t, "xmllint"), args...)
	cmd.Dir = dir
	out, _ := cmd.CombinedOutput() // the verdicts are in the output
	complaints, judged := make([]string, len(documents)), 0
	for line := range strings.Lines(string(out)) {
		name, rest, _ := strings.Cut(line, ".xml")
		i, err := strconv.Atoi(name)
		if err != nil {
			continue
		}
		if rest == " validates\n" || rest == " fails to validate\n" {
			judged++
		}
		if rest != " validates\n" {
			complaints[i] += line
		}
	}
	if judged != len(documents) {
		t.Fatalf("xmllint judged %d of %d documents:\n%.2000s", judged, len(documents), out)
	}
	return complaints
}
